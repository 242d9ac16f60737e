//! Each way in which rust-hdl's simulation and its own Verilog part: ours agrees, or refuses.

use std::fs;
use std::path::Path;

use lcdgen::bench::{Device, Simulator};
use lcdgen::hdl::{Port, Ram, Register, Rom, Shell, Top};
use rust_hdl::prelude::*;

use crate::support::evidence::assert_lints_clean;
use crate::support::replay::Replay;
use crate::support::rig::design;

/// A block with inputs `a` and `b`, the given outputs and parts, and the given `update`.
macro_rules! block {
    ($name:ident { $($output:ident: $kind:ty),* } { $($part:ident: $part_kind:ty = $value:expr),* } $($update:tt)*) => {
        #[derive(LogicBlock)]
        struct $name {
            clock: Signal<In, Clock>,
            a: Signal<In, Bits<8>>,
            b: Signal<In, Bits<8>>,
            $($output: Signal<Out, $kind>,)*
            $($part: $part_kind,)*
        }

        impl Logic for $name {
            $($update)*
        }

        impl $name {
            fn top() -> Top {
                let block = Self {
                    clock: Signal::default(),
                    a: Signal::default(),
                    b: Signal::default(),
                    $($output: Signal::default(),)*
                    $($part: $value,)*
                };
                Shell::new(block, Port::new("clk", 1, ""), |block| &mut block.clock)
                    .input(Port::new("a", 8, ""), |block| &mut block.a)
                    .input(Port::new("b", 8, ""), |block| &mut block.b)
                    $(.output(Port::new(stringify!($output), <$kind>::BITS, ""), |block| &mut block.$output))*
                    .finish()
            }
        }
    };
}

fn every_input(top: Top) -> Replay {
    let inputs = (0..=0xffff_u64).map(|both| vec![0, both & 0xff, both >> 8]);
    Replay::of_inputs(Simulator::without_skipping(top).unwrap(), inputs)
}

fn assert_agrees(top: Top) {
    let dir = tempfile::tempdir().unwrap();
    fs::write(
        dir.path().join("printed.v"),
        top.verilog("printed").unwrap(),
    )
    .unwrap();
    assert_lints_clean(dir.path(), "printed.v");
    every_input(top)
        .under_icarus(dir.path(), &["printed.v"], "printed", u64::MAX)
        .unwrap();
}

#[track_caller]
fn assert_refused(top: Top, words: &str) {
    let error = top.verilog("printed").unwrap_err().to_string();
    assert!(error.contains(words), "{error}");
}

block! {
    Arithmetic {
        carry: Bit, inverse: Bit, borrow: Bit, even: Bit, mean: Bits<8>, widened: Bits<16>,
        replaced: Bits<8>, negative: Bit, middle: Bits<4>, past_the_top: Bits<4>, picked: Bit,
        moved: Bits<8>, product: Bits<32>, extended: Bits<16>, nested: Bits<8>, reduced: Bit
    } {
        index: Signal<Local, Bits<3>> = Signal::default(),
        wide: Signal<Local, Signed<16>> = Signal::default()
    }
    #[hdl_gen]
    fn update(&mut self) {
        self.carry.next = self.a.val() + 1 == 0;
        self.inverse.next = !self.a.val() == 0;
        self.borrow.next = self.a.val() - 1 == 255;
        self.even.next = self.a.val() & 1 == 0;
        self.mean.next = (self.a.val() + self.b.val() + 1) >> 1;
        self.widened.next = bit_cast::<16, 8>(self.a.val() + self.b.val());
        self.replaced.next = self.b.val().replace_bit(0, !self.a.val().get_bit(0));
        self.negative.next = signed_cast(self.a.val()) < 0.into();
        self.middle.next = (self.a.val() + self.b.val()).get_bits::<4>(2);
        self.past_the_top.next = self.a.val().get_bits::<4>(6);
        self.index.next = bit_cast::<3, 8>(self.b.val());
        self.picked.next = self.a.val().get_bit(self.index.val().index());
        self.moved.next = (self.a.val() << self.index.val()).replace_bit(self.index.val().index(), false);
        self.product.next = self.widened.val() * bit_cast::<16, 8>(self.b.val());
        self.wide.next = signed_bit_cast::<16, 8>(signed_cast(self.a.val() | 1));
        self.extended.next = unsigned_cast(self.wide.val());
        self.nested.next = self.a.val() - (self.b.val() - (self.a.val() ^ self.b.val() & 3));
        self.reduced.next = self.a.val().xor() & (self.b.val().all() | !(!self.a.val()).any());
    }
}

#[test]
#[ignore = "needs verilator and iverilog"]
fn arithmetic_precedence_casts_and_signs_agree_on_every_input() {
    assert_agrees(Arithmetic::top());
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Low,
    Middle,
    High,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Pair {
    low: Bits<4>,
    high: Bits<4>,
}

block! {
    Statements { fixed: Bits<8>, matched: Bits<8>, parity: Bit, early: Bits<8>, swapped: Bits<4> } {
        time: Signal<Local, Bits<8>> = Signal::default(),
        end: Signal<Local, Phase> = Signal::default(),
        pair: Signal<Local, Pair> = Signal::default(),
        zeros: Constant<Pair> = Constant::new(Pair::default())
    }
    #[hdl_gen]
    fn update(&mut self) {
        self.fixed.next = 42.into();
        match self.a.val().index() {
            0x1f => self.end.next = Phase::High,
            0b11 => self.end.next = Phase::Middle,
            _ => self.end.next = Phase::Low,
        }
        self.time.next = self.a.val();
        self.early.next = self.time.val();
        if self.b.val().get_bit(0) {
            self.time.next = self.time.val() + self.b.val();
        }
        if self.b.val() > 9 {
            match self.end.val() {
                Phase::Low => {}
                Phase::Middle => self.time.next = 1.into(),
                Phase::High => self.time.next = !self.time.val(),
            }
        }
        self.matched.next = self.time.val();
        self.parity.next = false;
        for i in 0..4 {
            self.parity.next = self.parity.val() ^ self.a.val().get_bit(2 * i + 1);
        }
        self.pair.next = self.zeros.val();
        self.pair.next.high = bit_cast::<4, 8>(self.a.val());
        self.swapped.next = self.pair.val().high | self.pair.val().low;
    }
}

#[test]
#[ignore = "needs verilator and iverilog"]
fn patterns_loops_keywords_and_reassignment_agree_on_every_input() {
    assert_agrees(Statements::top());
}

block! {
    Memories { seven: Bits<8>, narrow: Bits<8>, stock: Bits<8>, looked_up: Bits<8>, stored: Bits<8> } {
        initialised: Register<Bits<8>> = Register::new(7.into()),
        three_bits: Register<Bits<8>> = Register::up_to(5),
        dff: DFF<Bits<8>> = DFF::default(),
        rom: Rom<Bits<8>> = Rom::new([3, 1, 4, 1, 5].map(bits)),
        ram: Ram<Bits<8>> = Ram::new(20, 9.into())
    }
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, initialised, three_bits, dff, ram);
        self.initialised.d.next = self.a.val();
        self.three_bits.d.next = self.a.val();
        self.dff.d.next = self.a.val();
        self.rom.address.next = bit_cast::<16, 8>(self.a.val());
        self.ram.write.next = self.b.val().get_bit(0);
        self.ram.write_address.next = bit_cast::<16, 8>(self.a.val() + self.b.val());
        self.ram.write_data.next = self.b.val();
        self.ram.read_address.next = bit_cast::<16, 8>(self.a.val());
        self.seven.next = self.initialised.q.val();
        self.narrow.next = self.three_bits.q.val();
        self.stock.next = self.dff.q.val();
        self.looked_up.next = self.rom.data.val();
        self.stored.next = self.ram.read_data.val();
    }
}

#[test]
#[ignore = "needs verilator and iverilog"]
fn initial_values_and_unfilled_words_agree() {
    assert_agrees(Memories::top());
}

#[test]
#[ignore = "needs iverilog"]
fn the_comparison_notices_wrong_verilog_and_an_x() {
    let dir = tempfile::tempdir().unwrap();
    let verilog = Memories::top().verilog("printed").unwrap();
    let replay = every_input(Memories::top());
    for (right, wrong, complaint) in [
        ("8'd7", "8'd0", "seven is 00000000"),
        (" = 8'd7", "", "is xxxx"),
    ] {
        fs::write(dir.path().join("printed.v"), verilog.replace(right, wrong)).unwrap();
        let mismatch = replay
            .under_icarus(dir.path(), &["printed.v"], "printed", 9)
            .unwrap_err();
        assert!(mismatch.contains(complaint), "{mismatch}");
    }
}

block! {
    Latching { y: Bits<8> } {}
    #[hdl_gen]
    fn update(&mut self) {
        if self.a.val() == 1 {
            self.y.next = self.b.val();
        }
    }
}

block! {
    Backwards { y: Bits<8> } { later: Signal<Local, Bits<8>> = Signal::default() }
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = self.later.val();
        self.later.next = self.a.val();
    }
}

const LIMIT: u64 = 5;

block! {
    RustConstant { y: Bit } {}
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = self.a.val() == LIMIT;
    }
}

block! {
    RunTimeIndex { y: Bit } { flags: Vec<Constant<Bit>> = vec![Constant::new(true); 256] }
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = self.flags[self.a.val().index()].val();
    }
}

block! {
    ComputedOffset { y: Bit } {}
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = self.a.val().get_bit(self.b.val().index() + 1);
    }
}

block! {
    Unconnected { y: Bit } { flop: Register<Bit> = Register::default() }
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, flop);
        self.y.next = self.flop.q.val();
    }
}

fn dff_starting_at(value: u64) -> DFF<Bits<8>> {
    DFF {
        q: Signal::new_with_default(value.into()),
        ..DFF::default()
    }
}

block! {
    StockDefault { y: Bits<8> } { dff: DFF<Bits<8>> = dff_starting_at(7) }
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, dff);
        self.y.next = self.dff.q.val();
    }
}

block! {
    StockRom { y: Bits<8> } { rom: SyncROM<Bits<8>, 8> = SyncROM::new([(bits(0), bits(1))].into()) }
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, rom);
        self.rom.address.next = self.a.val();
        self.y.next = self.rom.data.val();
    }
}

block! {
    StockRam {} { ram: RAM<Bits<8>, 8> = RAM::default() }
    #[hdl_gen]
    fn update(&mut self) {
        self.ram.read_address.next = self.a.val();
    }
}

#[test]
fn what_has_no_faithful_verilog_is_refused_by_name() {
    assert_refused(Latching::top(), "`y` is not assigned on every path");
    assert_refused(Backwards::top(), "`later` is read before it is assigned");
    assert_refused(RustConstant::top(), "`LIMIT` is not a signal");
    assert_refused(
        RunTimeIndex::top(),
        "`flags[a.val().index()]` is known only at run time",
    );
    assert_refused(ComputedOffset::top(), "arithmetic in a bit offset");
    assert_refused(Unconnected::top(), "nothing drives `flop.d`");
    assert_refused(
        StockDefault::top(),
        "`printed.dff` as Verilog: `q` has an initial value",
    );
    assert_refused(StockRom::top(), "`printed.rom` as Verilog: a stock memory");
    assert_refused(StockRam::top(), "`printed.ram` as Verilog: a stock memory");
}

#[test]
fn a_stock_dff_turns_skipping_off_and_says_so() {
    let reason = Simulator::new(Memories::top()).unwrap().why_slow().unwrap();
    assert!(reason.contains("`core.dff`"), "{reason}");
    assert_eq!(
        Simulator::new(design("hello").top).unwrap().why_slow(),
        None
    );
}

#[test]
fn a_design_is_one_module_as_a_person_would_write_it() {
    let hello = design("hello --text Hi").project(None).unwrap().verilog;
    for line in [
        "// SPDX-License-Identifier: 0BSD",
        "// Shows fixed text after the start-up",
        "    // controller.link.bus: Puts one word on the pins",
        "    localparam [2:0] WAIT_POWER_ON = 3'd4;",
        "        if (ticker_pulsing) begin",
        "            bus_e <= bus_armed;",
    ] {
        assert!(hello.contains(&format!("\n{line}")), "{line}\n{hello}");
    }
    assert!(hello.contains("\"H\"};") && hello.contains("8'h01};  // Clear Display"));
    assert_eq!(hello.matches("endmodule").count(), 1);
    let is_code = |line: &&str| !line.trim_start().starts_with("//");
    for option in ["heal", "poll", "_rw", "eight", "was_slow", "i2c"] {
        let traces = hello
            .lines()
            .filter(is_code)
            .filter(|it| it.contains(option));
        assert_eq!(Vec::from_iter(traces), [""; 0]);
    }
}

#[test]
fn a_repeated_block_and_a_larger_design_s_controller_are_modules() {
    let verilog = design("slot-machine").project(None).unwrap().verilog;
    for (module, instances) in [
        ("debouncer", 5),
        ("reel", 2),
        ("reel_2", 1),
        ("controller", 1),
    ] {
        assert_eq!(
            verilog
                .matches(&format!("module slot_machine__{module} "))
                .count(),
            1
        );
        assert_eq!(
            verilog
                .matches(&format!("slot_machine__{module} u_"))
                .count(),
            instances
        );
    }
    assert_eq!(
        verilog
            .matches("(* ASYNC_REG = \"TRUE\", altera_attribute")
            .count(),
        2
    );
}

#[test]
fn the_constraints_name_the_inputs_that_only_synchronisers_read() {
    for (options, file, untimed) in [
        (
            "slot-machine",
            "slot_machine.vivado.xdc",
            "btn[*] reset_n sw[*]",
        ),
        ("hello --bus i2c", "hello.vivado.xdc", "btn[*] lcd_sda"),
        ("terminal --board de2-115", "terminal.sdc", "btn[*] uart_rx"),
    ] {
        let dir = tempfile::tempdir().unwrap();
        design(options)
            .project(None)
            .unwrap()
            .write(dir.path())
            .unwrap();
        let text = fs::read_to_string(dir.path().join(file)).unwrap();
        let ports = text.lines().filter_map(|it| {
            it.strip_prefix("set_false_path -from [get_ports {")?
                .strip_suffix("}]")
        });
        assert_eq!(Vec::from_iter(ports).join(" "), untimed);
    }
}

#[test]
fn the_files_that_people_review_are_short() {
    for (command, most_lines) in [
        ("hello", 250),
        ("screen --text 'A={a:u8:02X} B={b:u8:02X}'", 500),
    ] {
        let verilog = design(command).project(None).unwrap().verilog;
        assert!(verilog.lines().count() <= most_lines, "{command}");
        assert!(verilog.lines().all(|line| line.len() <= 100), "{command}");
    }
}

block! {
    Folding { low: Bit, masked: Bits<8>, stuck: Bits<8>, wired: Bits<8>, upper: Bits<8>, beyond: Bit } {
        off: Constant<Bit> = Constant::new(false),
        limit: Constant<Bits<8>> = Constant::new(64.into()),
        small: Signal<Local, Bits<8>> = Signal::default(),
        never: Register<Bits<8>> = Register::new(5.into()),
        wires: Rom<Bits<8>> = Rom::new([8, 10, 9, 11].map(bits)),
        halves: Rom<Bits<8>> = Rom::new([3, 1, 4, 1, 5, 9, 2, 6].map(bits))
    }
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, never);
        self.small.next = self.a.val() >> 5;
        self.low.next = (self.small.val() + 1 < self.b.val()) ^ (self.b.val() >> 7 != 1);
        self.beyond.next = self.small.val() >= self.limit.val() || self.small.val() == 7;
        self.masked.next = (self.small.val() | 16) - self.limit.val() + (self.b.val() << 7);
        if self.off.val() || self.never.q.val() != 5 {
            self.never.d.next = self.a.val();
        }
        self.stuck.next = self.never.q.val();
        self.wires.address.next = bit_cast::<16, 8>(self.b.val());
        self.wired.next = self.wires.data.val();
        self.halves.address.next = bit_cast::<16, 8>(self.a.val()).replace_bit(1, true);
        self.upper.next = self.halves.data.val();
    }
}

#[test]
#[ignore = "needs verilator and iverilog"]
fn what_the_passes_fold_away_agrees_on_every_input() {
    let verilog = Folding::top().verilog("printed").unwrap();
    assert!(!verilog.contains("always") && verilog.matches("endfunction").count() == 1);
    assert_agrees(Folding::top());
}

/// The lines of `source`'s `#[hdl_gen]` functions that the macro would silently change.
fn inclusive_ranges_and_guards(source: &str) -> Vec<&str> {
    let bodies = source.split("#[hdl_gen]\n").skip(1);
    let lines = bodies.flat_map(|body| body.lines().take_while(|&line| line != "    }"));
    let (mut found, mut before) = (Vec::new(), "");
    for line in lines.map(|line| line.split("//").next().unwrap().trim()) {
        // rustfmt starts a statement's `if` on a new line, after a brace or a semicolon.
        let wrapped_guard = line.starts_with("if ") && !before.ends_with(['{', '}', ';']);
        let guard = line
            .split_once("=>")
            .is_some_and(|(pattern, _)| pattern.contains(" if "));
        if line.contains("..=") || guard || wrapped_guard {
            found.push(line);
        }
        before = if line.is_empty() { before } else { line };
    }
    found
}

fn rust_files(folder: &Path) -> Vec<String> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let read = |path: std::path::PathBuf| match path.extension() {
        _ if path.is_dir() => rust_files(&path),
        Some(extension) if extension == "rs" => vec![fs::read_to_string(path).unwrap()],
        _ => Vec::new(),
    };
    paths.flat_map(read).collect()
}

#[test]
fn no_block_uses_an_inclusive_range_or_a_guard() {
    let bad = "#[hdl_gen]\n    fn f() {\nfor i in 0..=3 {\nA if b => {}\nLong\nif c =>\n{\n    }\n";
    assert_eq!(
        inclusive_ranges_and_guards(bad),
        ["for i in 0..=3 {", "A if b => {}", "if c =>"]
    );

    let sources = rust_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    assert!(sources.iter().any(|source| source.contains("#[hdl_gen]\n")));
    for source in &sources {
        assert_eq!(inclusive_ranges_and_guards(source), [""; 0]);
    }
}
