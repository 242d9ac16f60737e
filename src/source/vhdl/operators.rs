//! Operators that GHDL lacks or gets wrong. A function in an architecture or a package's body hides
//! the usual one, and is there only if the source has its name.

use super::repair::{added, architectures};
use super::synopsys::NUMERIC;
use crate::source::project::Project;
use crate::source::scan::token::{Edit, Token};

const LOGIC: &str = "ieee.std_logic_1164";

/// Packages that make numbers of plain vectors.
const ARITHMETIC_ON_VECTORS: [&str; 3] = [
    "std_logic_unsigned",
    "std_logic_signed",
    "numeric_std_unsigned",
];

/// Names, and what each of them declares. In these `$F` is the function's name, `$V` the type of
/// vector, `$S` is `unsigned` or `signed`, and `$N` and `$L` are IEEE's packages.
type Table = &'static [(&'static str, &'static str)];

/// For each type of vector that is a number. GHDL cuts an integer to the vector's width in a
/// comparison, so that `byte < 256` never holds, and does not in a product. A rotation by more than a
/// turn loses bits.
const NUMBERS: Table = &[
    (
        "< <= > >= = /=",
        "function $F (v : $V; n : integer) return boolean is begin
           if v'length < 32 then return $N.$F($N.resize($N.$S(v), 32), n); end if;
           return $N.$F($N.$S(v), n);
         end;
         function $F (n : integer; v : $V) return boolean is begin
           if v'length < 32 then return $N.$F(n, $N.resize($N.$S(v), 32)); end if;
           return $N.$F(n, $N.$S(v));
         end;",
    ),
    (
        "*",
        "function $F (v : $V; n : integer) return $V is
         begin return $V($N.$F($N.$S(v), $N.to_$S(n, v'length))); end;
         function $F (n : integer; v : $V) return $V is
         begin return $V($N.$F($N.to_$S(n, v'length), $N.$S(v))); end;",
    ),
    (
        "rotate_left rotate_right",
        "function $F (arg : $V; count : natural) return $V is
         begin return $V($N.$F($N.unsigned(arg), count mod arg'length)); end;",
    ),
];

/// GHDL loses the sign when it cuts a `signed`, has the operands of `integer - signed` the wrong way
/// round, and takes the top bit of an `unsigned` for a sign.
const NUMERIC_STD: Table = &[
    (
        "resize / mod",
        "function lcdgen_resize (arg : $N.signed; size : natural) return $N.signed is
           variable cut : $N.signed(size - 1 downto 0);
         begin
           cut := $N.resize(arg, size);
           if size > 0 and size < arg'length then cut(size - 1) := arg(arg'left); end if;
           return cut;
         end;",
    ),
    (
        "resize",
        "function $F (arg : $N.signed; new_size : natural) return $N.signed is
         begin return lcdgen_resize(arg, new_size); end;
         function $F (arg, size_res : $N.signed) return $N.signed is
         begin return lcdgen_resize(arg, size_res'length); end;",
    ),
    (
        "-",
        "function $F (n : integer; v : $N.signed) return $N.signed is
         begin return $N.$F($N.to_signed(n, v'length), v); end;",
    ),
    (
        "/",
        "function $F (n : integer; v : $N.signed) return $N.signed is
         begin return lcdgen_resize($N.$F($N.to_signed(n, 32), v), v'length); end;",
    ),
    (
        "mod",
        "function $F (v : $N.signed; n : integer) return $N.signed is
         begin return lcdgen_resize($N.$F(v, $N.to_signed(n, 32)), v'length); end;",
    ),
    (
        "rol",
        "function $F (v : $N.unsigned; n : integer) return $N.unsigned is
         begin return $N.rotate_left(v, n mod v'length); end;
         function $F (v : $N.signed; n : integer) return $N.signed is
         begin return $N.signed($N.rotate_left($N.unsigned(v), n mod v'length)); end;",
    ),
    (
        "ror",
        "function $F (v : $N.unsigned; n : integer) return $N.unsigned is
         begin return $N.rotate_right(v, n mod v'length); end;
         function $F (v : $N.signed; n : integer) return $N.signed is
         begin return $N.signed($N.rotate_right($N.unsigned(v), n mod v'length)); end;",
    ),
    (
        "sra",
        "function $F (v : $N.unsigned; n : integer) return $N.unsigned is
         begin return $N.\"srl\"(v, n); end;",
    ),
];

/// Plain vectors are ordered as words are, and GHDL fails on two of different lengths.
const WORDS: Table = &[(
    "< <= > >=",
    "function $F (l, r : $L.std_logic_vector) return boolean is
       alias a : $L.std_logic_vector(1 to l'length) is l;
       alias b : $L.std_logic_vector(1 to r'length) is r;
     begin
       if a'length = b'length then return $L.$F(a, b);
       elsif a'length < b'length then
         if $L.\"/=\"(a, b(a'range)) then return $L.$F(a, b(a'range)); end if;
       elsif $L.\"/=\"(a(b'range), b) then return $L.$F(a(b'range), b); end if;
       return std.standard.$F(integer'(a'length), integer'(b'length));
     end;",
)];

const BITS: Table = &[(
    "sll srl rol ror",
    "function $F (l : bit_vector; r : integer) return bit_vector is begin
       return $L.to_bitvector($L.std_logic_vector($N.$F($N.unsigned($L.to_stdlogicvector(l)), r)));
     end;",
)];

const INTEGERS: Table = &[(
    "abs",
    "function $F (l : integer) return integer is
     begin if l < 0 then return -l; end if; return l; end;",
)];

pub(super) fn hidden_operators(tokens: &[Token], project: &Project) -> Vec<Edit> {
    let has = |word: &str| tokens.iter().any(|it| it.text.eq_ignore_ascii_case(word));
    let packages = project.library.packages().flat_map(|it| &it.tokens);
    let users_own: Vec<_> = (packages.chain(tokens))
        .filter(|it| it.is_any("\"<\" \"<=\" \">\" \">=\""))
        .collect();
    let has_plain_order = has("std_logic_1164")
        && users_own.is_empty()
        && !ARITHMETIC_ON_VECTORS.into_iter().any(has);
    let tables = [
        (has("numeric_std"), NUMBERS, "$N.unsigned", "unsigned"),
        (has("numeric_std"), NUMBERS, "$N.signed", "signed"),
        (has("numeric_std"), NUMERIC_STD, "", ""),
        (
            has("numeric_std_unsigned"),
            NUMBERS,
            "$L.std_ulogic_vector",
            "unsigned",
        ),
        (has_plain_order, WORDS, "", ""),
        (has("bit_vector") || has("to_bitvector"), BITS, "", ""),
        (true, INTEGERS, "", ""),
    ];

    let mut text = String::new();
    for (_, table, vector, sign) in tables.into_iter().filter(|it| it.0) {
        for (names, declaration) in table {
            let used = names.split(' ').filter(|it| has(it));
            let mut functions = Vec::from_iter(used.map(|name| match name.len() {
                ..=3 => declaration.replace("$F", &format!("\"{name}\"")),
                _ => declaration.replace("$F", name),
            }));
            functions.dedup();
            text += &functions.concat().replace("$V", vector).replace("$S", sign);
        }
    }
    let text = text.replace("$N", NUMERIC).replace("$L", LOGIC);
    let is_body = |near: &[Token]| near[0].text == "body" && near[2].text == "is";
    let bodies = (tokens.windows(3).zip(3..)).filter_map(|(near, at)| is_body(near).then_some(at));
    let regions = architectures(tokens).chain(bodies);
    let declared = regions.map(|at| (at..at, added(&text, &tokens[at - 1])));
    // A design made of `bit`s may name no library.
    let library = tokens.first().map(|it| (0..0, added("library ieee;", it)));
    library.into_iter().chain(declared).collect()
}
