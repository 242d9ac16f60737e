//! The names that a user may give to a top or a port.

/// The reserved words of Verilog and SystemVerilog: tools often read a `.v` file as either.
/// Icarus adds the last two.
const VERILOG_KEYWORDS: &str = "\
accept_on alias always always_comb always_ff always_latch and assert assign assume automatic \
before begin bind bins binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle \
checker class clocking cmos config const constraint context continue cover covergroup coverpoint \
cross deassign default defparam design disable dist do edge else end endcase endchecker endclass \
endclocking endconfig endfunction endgenerate endgroup endinterface endmodule endpackage \
endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually \
expect export extends extern final first_match for force foreach forever fork forkjoin function \
generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies \
import incdir include initial inout input inside instance int integer interconnect interface \
intersect join join_any join_none large let liblist library local localparam logic longint \
macromodule mailbox matches medium modport module nand negedge nettype new nexttime nmos nor \
noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive \
priority process program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect \
pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg reject_on \
release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually \
s_nexttime s_until s_until_with scalared semaphore sequence shortint shortreal showcancelled \
signed small soft solve specify specparam static string strong strong0 strong1 struct super \
supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout time \
timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union \
unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait \
wait_order wand weak weak0 weak1 while wildcard wire with within wor wreal xnor xor bool wone";

/// Longer names reach the limits of file systems and of some tools.
const LONGEST_NAME: usize = 64;

/// Why a name that the user chose cannot stand in Verilog.
#[derive(Debug, thiserror::Error)]
pub(crate) enum NameError {
    #[error("`{0}` is a Verilog keyword")]
    Keyword(String),
    #[error(
        "{0:?} is not a Verilog name: use a letter, then letters, digits and underscores, \
         {LONGEST_NAME} at most"
    )]
    Illegal(String),
}

pub(crate) fn check_name(name: &str) -> Result<(), NameError> {
    if !is_identifier(name) || name.len() > LONGEST_NAME {
        Err(NameError::Illegal(
            name.chars().take(2 * LONGEST_NAME).collect(),
        ))
    } else if is_keyword(name) {
        Err(NameError::Keyword(name.to_owned()))
    } else {
        Ok(())
    }
}

/// Whether it is letters, digits and `_`, with no digit first, and so safe in any script.
pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

pub(crate) fn is_keyword(name: &str) -> bool {
    VERILOG_KEYWORDS.split(' ').any(|keyword| keyword == name)
}
