//! System tasks that only a simulator obeys.

use super::{Edit, filled};
use crate::import::token::{Token, Tokens};

/// How the names start of those that act outside the design.
const OUTWARD: &str = "$display $write $strobe $monitor $finish $stop $dump $system $fopen $fclose \
    $fdisplay $fwrite $fstrobe $fmonitor $fflush $timeformat $printtimescale $info $warning";

/// Synthesis ignores them. Returns the edits that do the same.
pub(in crate::import::verilog) fn drop_simulation_tasks(module: &[Token]) -> Vec<Edit> {
    let is_outward = |token: &Token| {
        let mut starts = OUTWARD.split_ascii_whitespace();
        token.text.starts_with('$') && starts.any(|start| token.text.starts_with(start))
    };
    let calls = (1..module.len()).filter(|&at| is_outward(&module[at]));
    let edit = |at: usize| {
        let end = module.past(at + usize::from(module.word(at + 1) == "("));
        let is_statement = module.word(end) == ";" && !module[at - 1].is_any("= <=");
        let rest = if is_statement { "" } else { "0" };
        (at..end, filled(rest, &[], &module[at]))
    };
    calls.map(edit).collect()
}
