//! Operators that GHDL lacks or gets wrong. A function in the architecture hides the usual one.

use super::repair::{added, architectures};
use super::synopsys::NUMERIC;
use crate::import::project::Project;
use crate::import::token::{Edit, Token};

pub(super) fn hidden_operators(tokens: &[Token], _: &Project) -> Vec<Edit> {
    let has = |word: &str| tokens.iter().any(|it| it.text.eq_ignore_ascii_case(word));
    let mut functions = Vec::new();
    if has("abs") {
        functions.push(ABS.to_owned());
    }
    if has("numeric_std") {
        functions.push(signed_resize());
        for kind in ["unsigned", "signed"] {
            functions.extend(["<", "<=", ">", ">=", "=", "/="].map(|it| comparisons(kind, it)));
            functions.extend(
                ROTATIONS
                    .iter()
                    .filter(|it| has(it.0))
                    .map(|it| rotation(kind, it)),
            );
        }
    }
    if has("bit_vector") || has("to_bitvector") {
        let shifts = ["sll", "srl", "rol", "ror"].into_iter();
        functions.extend(shifts.filter(|it| has(it)).map(shift_of_bits));
    }
    let text = functions.concat();
    let declared = architectures(tokens).map(|at| (at..at, added(&text, &tokens[at - 1])));
    // A design made of `bit`s may name no library.
    let library = tokens.first().map(|it| (0..0, added("library ieee;", it)));
    library.into_iter().chain(declared).collect()
}

const ABS: &str = "function \"abs\" (l : integer) return integer is
    begin if l < 0 then return -l; end if; return l; end;";

/// GHDL would cut the integer to the vector's width, so that `byte < 256` never held.
fn comparisons(kind: &str, operator: &str) -> String {
    let vector = format!("{NUMERIC}.{kind}");
    let function = |parameters: &str, operands: &str| {
        let call = |it| {
            format!(
                "return {NUMERIC}.\"{operator}\"({});",
                operands.replace('%', it)
            )
        };
        format!(
            "function \"{operator}\" ({parameters}) return boolean is
             begin if v'length < 32 then {} end if; {} end;",
            call(&format!("{NUMERIC}.resize(v, 32)")),
            call("v")
        )
    };
    function(&format!("v : {vector}; n : integer"), "%, n")
        + &function(&format!("n : integer; v : {vector}"), "n, %")
}

/// The word in the source, the function's name, and the type of its count.
const ROTATIONS: [(&str, &str, &str); 4] = [
    ("rotate_left", "rotate_left", "natural"),
    ("rotate_right", "rotate_right", "natural"),
    ("rol", "\"rol\"", "integer"),
    ("ror", "\"ror\"", "integer"),
];

/// GHDL would lose bits in more than one turn.
fn rotation(kind: &str, (_, name, count): &(&str, &str, &str)) -> String {
    format!(
        "function {name} (arg : {NUMERIC}.{kind}; count : {count}) return {NUMERIC}.{kind} is
         begin return {NUMERIC}.{name}(arg, count mod arg'length); end;"
    )
}

/// GHDL would lose the sign when it cuts.
fn signed_resize() -> String {
    format!(
        "function resize (arg : {NUMERIC}.signed; new_size : natural) return {NUMERIC}.signed is
           variable cut : {NUMERIC}.signed(new_size - 1 downto 0);
         begin
           cut := {NUMERIC}.resize(arg, new_size);
           if new_size > 0 and new_size < arg'length then cut(new_size - 1) := arg(arg'left); end if;
           return cut;
         end;"
    )
}

fn shift_of_bits(operator: &str) -> String {
    const LOGIC: &str = "ieee.std_logic_1164";
    format!(
        "function \"{operator}\" (l : bit_vector; r : integer) return bit_vector is begin
           return {LOGIC}.to_bitvector({LOGIC}.std_logic_vector(
             {NUMERIC}.\"{operator}\"({NUMERIC}.unsigned({LOGIC}.to_stdlogicvector(l)), r)));
         end;"
    )
}
