//! The Yosys commands that take an elaborated top to a [`Netlist`].

use crate::netlist::Netlist;

/// The name and the text of a file that both scripts need in Yosys's working folder.
pub(crate) const FIRST_VALUES_MAP: (&str, &str) =
    ("lcdgen_first_values.v", include_str!("first_values.v"));

/// `proc`, which with `has_tables` turns a dense `case` into one.
///
/// When Yosys infers a latch it takes each Z that can reach it for an X, and removes it. So those
/// become tristate buffers first.
pub(crate) fn processes(has_tables: bool) -> String {
    let tables = if has_tables { "proc_rom\n" } else { "" };
    format!(
        "proc_clean\nproc_rmdead\nproc_prune\nproc_init\nproc_arst\n{tables}proc_mux\ntribuf\nproc -norom\n"
    )
}

/// After [`processes`], starts each register with no first value at its reset value, if it has one.
///
/// To Yosys any `if` that loads a constant is a synchronous reset. Here it is one only if its
/// condition comes through plain gates from an input of the top, or from a signal named as resets
/// are. The second `opt_dff` finds the flags that are set and never cleared, which start at
/// 0, and the third the bits that only a reset loads, which start at what it loads.
pub(crate) const FIRST_VALUES: &str = "\
opt_clean
techmap -max_iter 1 -map lcdgen_first_values.v t:$adff
opt_clean
opt_dff -keepdc -nodffe
opt_dff -keepdc -nodffe
select -set named w:*[Rr][Ss][Tt]* w:*[Rr][Ee][Ss][Ee][Tt]*
select -set resets @named A:top i:* %i w:*[Cc][Ll][Rr]* w:*[Cc][Ll][Ee][Aa][Rr]*
select -set resets @resets %co*:+$not,$logic_not,$and,$logic_and,$reduce_and,$or,$logic_or,$reduce_or,$reduce_bool
techmap -max_iter 1 -map lcdgen_first_values.v @resets %co1:+$sdff[SRST] t:$sdff %i
opt_clean
opt_dff -keepdc -nosdff
techmap -max_iter 1 -map lcdgen_first_values.v @named %co2:+$not,$logic_not %co1:+$dffe[EN] t:$dffe %i
";

/// The file that [`script`] writes.
pub(crate) const NETLIST: &str = "lcdgen_netlist.json";

/// What is to follow `hierarchy -check -top`.
///
/// Nothing is optimised, so that nothing is made of an X, but a dense `case` becomes a table, which
/// is read in one step, and a memory loses its spare address bits, as in a build. The first values
/// are found on a copy, since finding resets cuts registers up, and a counter must stay whole.
pub(crate) fn script() -> String {
    let (design, first_values) = (Netlist::DESIGN, Netlist::FIRST_VALUES);
    let processes = processes(true);
    format!(
        "\
setattr -mod -unset keep_hierarchy
setattr -unset keep_hierarchy
{processes}\
opt_clean
wreduce t:$mem*
memory_collect
design -push-copy
{FIRST_VALUES}\
delete t:$* t:$paramod* %d
flatten
rename -top {first_values}
design -stash first_values
design -pop
flatten
rename -top {design}
design -copy-from first_values {first_values}
write_json {NETLIST}
"
    )
}
