//! The parameter `CLK_HZ`. The tick's prescaler follows it. So do the periods that must keep time, since
//! a tick is 1 µs only at whole megahertz.

use std::ops::RangeInclusive;

use super::Printer;
use crate::config::Frequency;
use crate::hdl::description::RealTime;
use crate::hdl::flat::Expr;

pub(super) const PARAMETER: &str = "CLK_HZ";

/// With two clocks or more in it, a tick is 1 µs rounded up, and its logic is the same.
pub(crate) const ADJUSTABLE_HZ: RangeInclusive<u64> = 2_000_000..=500_000_000;

/// The parameter's declaration, and what refuses a value out of its range.
pub(super) fn parameter(clock: Frequency) -> (String, String) {
    let hz = clock.hz();
    let (test, rule) = match (ADJUSTABLE_HZ.contains(&hz), ADJUSTABLE_HZ.into_inner()) {
        (true, (lowest, highest)) => (
            format!("{PARAMETER} < {lowest} || {PARAMETER} > {highest}"),
            format!(
                "from {} MHz to {} MHz",
                lowest / 1_000_000,
                highest / 1_000_000
            ),
        ),
        (false, _) => (format!("{PARAMETER} != {hz}"), format!("{hz} in this file")),
    };
    let declaration = format!("#(\n    parameter {PARAMETER} = {hz}  // must be {rule}\n) ");
    let message = format!("{PARAMETER}_must_be_{}", rule.replace(' ', "_"));
    let check = format!(
        "// No module has this name, so a rate out of range stops every tool.\n\
         generate if ({test}) begin : bad_clock_rate\n    {message} stop ();\nend endgenerate\n"
    );
    (declaration, check)
}

impl Printer<'_> {
    /// The parameter behind the net `name`, and that net's value.
    pub(super) fn span(&mut self, name: &str, time: RealTime, width: usize) -> (String, String) {
        let RealTime { microseconds, less } = time;
        let [tick, ticks] = ["DIVISOR", "VALUE"]
            .map(|it| self.names.claim(&format!("{}_{it}", name.to_uppercase())));
        let text = format!(
            "localparam [63:0] {tick} = 64'd1000000 * (({PARAMETER} + 999999) / 1000000);\n\
             localparam [63:0] {ticks} = (64'd{microseconds} * {PARAMETER} + {tick} - 1) / {tick} - {less};\n"
        );
        (text, format!("{ticks}[{}:0]", width - 1))
    }

    /// The counter behind the net `done`, and that net's value. It is only as wide as its limit.
    pub(super) fn prescaler(&mut self, done: &str, clock: &Expr, clear: &Expr) -> (String, String) {
        let count = self.names.claim(done.trim_end_matches("_done"));
        let [limit, bits] = ["TICK_LIMIT", "TICK_BITS"].map(|name| self.names.claim(name));
        let widest = (ADJUSTABLE_HZ.end() / 1_000_000).ilog2() + 1;
        let widths = (1..widest).map(|width| format!("{limit} < {} ? {width} : ", 1 << width));
        let text = format!(
            "localparam {limit} = ({PARAMETER} + 999999) / 1000000 - 2;\n\
             localparam {bits} = {}{widest};\n\
             reg [{bits}-1:0] {count} = 0;\n\
             always @(posedge {})\n    if ({}) {count} <= 0;\n    else {count} <= {count} + 1'b1;\n",
            String::from_iter(widths),
            self.text(clock),
            self.text(clear),
        );
        (text, format!("&({count} | ~{limit}[{bits}-1:0])"))
    }
}
