//! `std_logic_arith` and its kin, which most older VHDL uses and Debian's GHDL may not ship.
//!
//! Each function converts its operands, and calls its namesake in `numeric_std`.

pub(super) const PACKAGES: [&str; 4] = [
    "std_logic_arith",
    "std_logic_unsigned",
    "std_logic_signed",
    "std_logic_misc",
];

pub(super) const NUMERIC: &str = "ieee.numeric_std";
const VECTOR: &str = "std_logic_vector";
const BIT: &str = "std_ulogic";
const INTEGER: &str = "integer";

/// Its declaration, and what follows `is` in its body.
type Function = (String, String);

/// The text of one of [`PACKAGES`].
pub(super) fn package(name: &str) -> String {
    let (types, functions) = match name {
        "std_logic_arith" => (
            "type unsigned is array (natural range <>) of std_logic;
             type signed is array (natural range <>) of std_logic;
             subtype small_int is integer range 0 to 1;",
            arith(),
        ),
        "std_logic_misc" => ("", reductions()),
        _ => ("", on_vectors(name == "std_logic_signed")),
    };
    let (mut heads, mut bodies) = (String::new(), String::new());
    for (head, body) in functions {
        heads += &format!("function {head};\n");
        bodies += &format!("function {head} is {body} end;\n");
    }
    format!(
        "library ieee; use ieee.std_logic_1164.all;
         package {name} is {types}\n{heads} end; package body {name} is\n{bodies} end;"
    )
}

/// `name`, of the type `kind`, as `numeric_std` takes it. A plain vector has the package's sign.
fn operand(name: &str, kind: &str, is_signed: bool) -> String {
    match (kind, is_signed) {
        (INTEGER, _) => name.to_owned(),
        (BIT, true) => format!("{NUMERIC}.signed'('0', {name})"),
        (BIT, false) => format!("{NUMERIC}.unsigned'(0 => {name})"),
        ("unsigned", true) => format!("{NUMERIC}.signed({VECTOR}'('0' & {VECTOR}({name})))"),
        (_, true) => format!("{NUMERIC}.signed({name})"),
        (_, false) => format!("{NUMERIC}.unsigned({name})"),
    }
}

/// The operators between two types, whose sums may be had as each of `results`.
fn operators(left: &str, right: &str, is_signed: bool, results: &[&str]) -> Vec<Function> {
    let has = |kind| left == kind || right == kind;
    // An integer is cut to the vector's width, which for an unsigned one has a sign added.
    let operand = |name: &str, kind: &str, other: &str| match (kind, is_signed) {
        (INTEGER, true) => format!("{NUMERIC}.to_signed({name}, {other}'length)"),
        (INTEGER, false) => format!("{NUMERIC}.to_signed({name}, {other}'length + 1)"),
        (_, false) if has(INTEGER) => operand(name, "unsigned", true),
        _ => operand(name, kind, is_signed),
    };
    let (l, r) = (operand("l", left, "r"), operand("r", right, "l"));
    let function = |operator: &str, result: &str| {
        let mut value = format!("{NUMERIC}.\"{operator}\"({l}, {r})");
        if has(INTEGER) && !is_signed && result != "boolean" {
            let vector = if left == INTEGER { "r" } else { "l" };
            value = format!("{NUMERIC}.resize({NUMERIC}.unsigned({value}), {vector}'length)");
        }
        (
            format!("\"{operator}\" (l : {left}; r : {right}) return {result}"),
            format!("begin return {result}({value});"),
        )
    };
    let sums = ["+", "-", "*"].into_iter();
    let sums = sums.filter(|&operator| operator != "*" || !(has(BIT) || has(INTEGER)));
    let comparisons = ["<", "<=", ">", ">=", "=", "/="].into_iter();
    (sums.flat_map(|operator| results.iter().map(move |result| (operator, *result))))
        .chain(comparisons.filter(|_| !has(BIT)).map(|it| (it, "boolean")))
        .map(|(operator, result)| function(operator, result))
        .collect()
}

/// All that a package has for one type of vector by itself, and beside an integer or a bit.
fn family(kind: &str, count: &str, is_signed: bool, results: &[&str]) -> Vec<Function> {
    let pairs = [
        (kind, kind),
        (kind, INTEGER),
        (INTEGER, kind),
        (kind, BIT),
        (BIT, kind),
    ];
    let mut functions = pairs
        .map(|(l, r)| operators(l, r, is_signed, results))
        .concat();
    let arg = operand("arg", kind, is_signed);
    for operator in ["-", "abs"].into_iter().filter(|_| is_signed) {
        functions.push((
            format!("\"{operator}\" (arg : {kind}) return {kind}"),
            format!("begin return {kind}({NUMERIC}.\"{operator}\"({arg}));"),
        ));
    }
    for (name, way) in [("shl", "left"), ("shr", "right")] {
        let places = format!("{NUMERIC}.to_integer({NUMERIC}.unsigned(count))");
        functions.push((
            format!("{name} (arg : {kind}; count : {count}) return {kind}"),
            format!("begin return {kind}({NUMERIC}.shift_{way}({arg}, {places}));"),
        ));
    }
    functions.push((
        format!("conv_integer (arg : {kind}) return integer"),
        format!("begin return {NUMERIC}.to_integer({arg});"),
    ));
    functions
}

fn on_vectors(is_signed: bool) -> Vec<Function> {
    family(VECTOR, VECTOR, is_signed, &[VECTOR])
}

fn arith() -> Vec<Function> {
    let mut functions = [
        family("unsigned", "unsigned", false, &["unsigned", VECTOR]),
        family("signed", "unsigned", true, &["signed", VECTOR]),
        operators("unsigned", "signed", true, &["signed", VECTOR]),
        operators("signed", "unsigned", true, &["signed", VECTOR]),
    ]
    .concat();
    for (kind, body) in [
        (INTEGER, "begin return arg;"),
        (
            BIT,
            "begin if arg = '1' then return 1; else return 0; end if;",
        ),
    ] {
        let head = format!("conv_integer (arg : {kind}) return integer");
        functions.push((head, body.to_owned()));
    }
    for result in ["unsigned", "signed", VECTOR] {
        let kinds = [INTEGER, "unsigned", "signed", BIT].into_iter();
        let name = format!("conv_{result}");
        functions.extend(kinds.map(|kind| resizer(&name, kind, kind == "signed", result)));
    }
    functions.extend(
        [("ext", false), ("sxt", true)]
            .map(|(name, is_signed)| resizer(name, VECTOR, is_signed, VECTOR)),
    );
    functions
}

/// Extends or cuts its argument to `size` bits. Unlike `resize`, cutting keeps no sign.
fn resizer(name: &str, kind: &str, is_signed: bool, result: &str) -> Function {
    let (resize, width) = match kind {
        INTEGER => ("to_signed", "size + 32"),
        BIT => ("resize", "size + 1"),
        _ => ("resize", "size + arg'length"),
    };
    let arg = operand("arg", kind, is_signed);
    (
        format!("{name} (arg : {kind}; size : integer) return {result}"),
        format!(
            "variable wide : {VECTOR}({width} - 1 downto 0); \
             begin wide := {VECTOR}({NUMERIC}.{resize}({arg}, {width})); \
             return {result}(wide(size - 1 downto 0));"
        ),
    )
}

fn reductions() -> Vec<Function> {
    let each = [
        ("and", "nand", '1'),
        ("or", "nor", '0'),
        ("xor", "xnor", '0'),
    ];
    let functions = each.map(|(operator, opposite, start)| {
        [(operator, ""), (opposite, "not")].map(|(name, not)| {
            (
                format!("{name}_reduce (arg : {VECTOR}) return {BIT}"),
                format!(
                    "variable sum : {BIT} := '{start}'; begin for i in arg'range loop \
                     sum := sum {operator} arg(i); end loop; return {not} sum;"
                ),
            )
        })
    });
    functions.concat()
}
