//! Stand-ins for Xilinx's LUTs, flip-flops and RAMs, whose names say what they are.

/// The Verilog of the cell `name`, if it is one of those.
pub(super) fn primitive(name: &str) -> Option<String> {
    let (parameters, ports, body) = (lut(name).or_else(|| flip_flop(name)))
        .or_else(|| lut_ram(name))
        .or_else(|| block_ram(name))?;
    Some(format!(
        "module {name} #({parameters}) ({ports}); {body} endmodule"
    ))
}

/// A module's parameters, ports and body.
type Parts = (String, String, String);

/// Such as `A0, A1, A2`.
fn numbered(stem: &str, numbers: impl Iterator<Item = u32>) -> String {
    Vec::from_iter(numbers.map(|it| format!("{stem}{it}"))).join(", ")
}

/// `LUT1` to `LUT6`, and with `_L` or `_D` a local output.
fn lut(name: &str) -> Option<Parts> {
    let (size, kind) = name.strip_prefix("LUT")?.split_at_checked(1)?;
    let size = size.parse().ok().filter(|it| (1..=6).contains(it))?;
    let outputs = match kind {
        "" => &["O"][..],
        "_L" => &["LO"],
        "_D" => &["LO", "O"],
        _ => return None,
    };
    let address = numbered("I", (0..size).rev());
    Some((
        format!("parameter [{}:0] INIT = 0", (1 << size) - 1),
        format!(
            "output {}, input {}",
            outputs.join(", "),
            numbered("I", 0..size)
        ),
        outputs.iter().fold(String::new(), |body, it| {
            body + &format!("assign {it} = INIT[{{{address}}}];")
        }),
    ))
}

/// `FD`, then `C`lear, `P`reset, `R`eset, `S`et and `E`nable, and `_1` for the falling edge.
fn flip_flop(name: &str) -> Option<Parts> {
    let letters = name.strip_prefix("FD")?;
    let (letters, edge) = letters
        .strip_suffix("_1")
        .map_or((letters, ""), |it| (it, "!"));
    ["", "C", "P", "CP", "R", "S", "RS"]
        .contains(&letters.strip_suffix('E').unwrap_or(letters))
        .then_some(())?;
    let inputs = [
        ("C", None),
        ("CE", Some('E')),
        ("CLR", Some('C')),
        ("D", None),
        ("PRE", Some('P')),
        ("R", Some('R')),
        ("S", Some('S')),
    ];
    let has = |letter: Option<char>| letter.is_none_or(|it| letters.contains(it));
    let names = Vec::from_iter(inputs.iter().filter(|it| has(it.1)).map(|it| it.0));
    let connections = inputs.map(|(port, letter)| match port {
        "C" => format!("{edge}C ^ IS_C_INVERTED"),
        "CE" if has(letter) => port.to_owned(),
        _ if has(letter) => format!("{port} ^ IS_{port}_INVERTED"),
        _ => u8::from(port == "CE").to_string(),
    });
    let initial = u8::from(letters.starts_with(['P', 'S']));
    let inversions = names.iter().fold(String::new(), |all, it| {
        all + &format!(", IS_{it}_INVERTED = 0")
    });
    Some((
        format!("parameter [0:0] INIT = {initial}{inversions}"),
        format!("output Q, input {}", names.join(", ")),
        format!(
            "lcdgen_flip_flop #(INIT) inner ({}, Q);",
            connections.join(", ")
        ),
    ))
}

/// `ROM16X1` to `ROM256X1`, and `RAM16X1S` to `RAM64X1D`, with a single port or dual ones.
fn lut_ram(name: &str) -> Option<Parts> {
    let (words, kind) = name.get(3..)?.split_once("X1")?;
    let words = words
        .parse()
        .ok()
        .filter(|it: &u32| it.is_power_of_two() && (16..=256).contains(it))?;
    let [address, other] = ["A", "DPRA"].map(|stem| numbered(stem, (0..words.ilog2()).rev()));
    let [inputs, others] = ["A", "DPRA"].map(|stem| numbered(stem, 0..words.ilog2()));
    let ram = format!(
        "reg [{words}-1:0] bits = INIT; always @(posedge WCLK) if (WE) bits[{{{address}}}] <= D;"
    );
    let (ports, body) = match (&name[..3], kind) {
        ("ROM", "") => (
            format!("output O, input {inputs}"),
            format!("assign O = INIT[{{{address}}}];"),
        ),
        ("RAM", "S") if words <= 128 => (
            format!("output O, input {inputs}, D, WCLK, WE"),
            format!("{ram} assign O = bits[{{{address}}}];"),
        ),
        ("RAM", "D") if words <= 64 => (
            format!("output DPO, SPO, input {inputs}, D, {others}, WCLK, WE"),
            format!("{ram} assign SPO = bits[{{{address}}}], DPO = bits[{{{other}}}];"),
        ),
        _ => return None,
    };
    Some((format!("parameter [{words}-1:0] INIT = 0"), ports, body))
}

/// `RAMB16_S9`, or with two ports such as `RAMB16_S9_S36`. From 9 bits on, each ninth is parity.
fn block_ram(name: &str) -> Option<Parts> {
    let widths = name.strip_prefix("RAMB16_S")?.split("_S");
    let widths = widths.map(|it| {
        it.parse()
            .ok()
            .filter(|it| [1, 2, 4, 9, 18, 36].contains(it))
    });
    let widths: Vec<u32> = widths.collect::<Option<_>>()?;
    let sides = match widths[..] {
        [only] => vec![("", only)],
        [a, b] => vec![("A", a), ("B", b)],
        _ => return None,
    };
    let rows = |stem: &str, count: u32| {
        Vec::from_iter((0..count).rev().map(|it| format!("{stem}_{it:02X}")))
    };
    let all_rows = [rows("INIT", 64), rows("INITP", 8)].concat();
    let mut parameters = format!("parameter [255:0] {} = 0", all_rows.join(" = 0, "));
    let (mut outputs, mut inputs) = (Vec::new(), Vec::new());
    // The data and the parity are two memories, each with its parameters and its connections.
    let mut halves = [("", 16384, rows("INIT", 64)), ("P", 2048, rows("INITP", 8))].map(
        |(suffix, size, rows)| {
            (
                suffix,
                format!(".SIZE({size}), .CONTENTS({{{}}})", rows.join(", ")),
                Vec::new(),
            )
        },
    );
    for (&(side, width), port) in sides.iter().zip(["A", "B"]) {
        let (parity, own) = (
            width / 9,
            if side.is_empty() {
                String::new()
            } else {
                format!("_{side}")
            },
        );
        let data = width - parity;
        parameters += &format!(
            ", parameter [{width}-1:0] INIT{own} = 0, SRVAL{own} = 0, parameter WRITE_MODE{own} = \"WRITE_FIRST\""
        );
        inputs.push(format!(
            "input [{}:0] ADDR{side}, input CLK{side}, EN{side}, SSR{side}, WE{side}",
            13 - data.ilog2()
        ));
        for ((suffix, settings, connections), (bits, shift)) in
            halves.iter_mut().zip([(data, 0), (parity, data)])
        {
            if bits > 0 {
                outputs.push(format!("output [{bits}-1:0] DO{suffix}{side}"));
                inputs.push(format!("input [{bits}-1:0] DI{suffix}{side}"));
                *settings += &format!(
                    ", .{port}({bits}), .MODE_{port}(WRITE_MODE{own}), .INIT_{port}(INIT{own} >> {shift}), .SRVAL_{port}(SRVAL{own} >> {shift})"
                );
                connections.extend(
                    ["CLK", "EN", "WE", "SSR", "ADDR"].map(|it| format!(".{it}{port}({it}{side})")),
                );
                connections
                    .extend(["DI", "DO"].map(|it| format!(".{it}{port}({it}{suffix}{side})")));
            }
        }
    }
    let halves = halves.iter().filter(|it| !it.2.is_empty());
    let halves = halves.map(|(suffix, settings, ports)| {
        format!(
            "lcdgen_block_ram #({settings}) half{suffix} ({});",
            ports.join(", ")
        )
    });
    Some((
        parameters,
        [outputs, inputs].concat().join(", "),
        halves.collect(),
    ))
}
