//! The ports of a user's top, as Verilator's C++ header declares them.

use crate::hdl::PortDirection;
use crate::netlist::UserPort;

/// Reads lines such as `VL_INOUT8(&lcd_d,7,4);`. The error is the name of a port that is an array.
pub(super) fn in_header(header: &str) -> Result<Vec<UserPort>, String> {
    let mut ports = Vec::new();
    for (kind, arguments) in header
        .lines()
        .filter_map(|line| line.trim().split_once('('))
    {
        let direction = match kind.trim_end_matches(|c: char| c.is_ascii_digit() || c == 'W') {
            "VL_IN" => PortDirection::Input,
            "VL_OUT" => PortDirection::Output,
            "VL_INOUT" => PortDirection::Bidirectional,
            _ => continue,
        };
        let mut fields = arguments.trim_start_matches(['(', '&']).split([',', ')']);
        let name = verilog_name(fields.next().unwrap_or_default());
        let mut index = || fields.next()?.parse::<i32>().ok();
        let (high, low) = index().zip(index()).ok_or_else(|| name.clone())?;
        ports.push(UserPort {
            name,
            direction,
            low,
            width: high.abs_diff(low) as usize + 1,
            ascending: false,
            is_nameless: false,
        });
    }
    Ok(ports)
}

/// Undoes what Verilator does to a C++ keyword, and to characters that C++ does not allow.
fn verilog_name(mangled: &str) -> String {
    let mut rest = mangled.trim_start_matches("__SYM__");
    let mut name = String::new();
    while let Some(first) = rest.chars().next() {
        let code = rest
            .strip_prefix("__0")
            .and_then(|code| u8::from_str_radix(code.get(..2)?, 16).ok());
        name.push(code.filter(u8::is_ascii_graphic).map_or(first, char::from));
        rest = &rest[code.map_or(first.len_utf8(), |_| "__0xx".len())..];
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::netlist::Bit;

    #[test]
    fn names_and_ranges_are_the_verilog_s() {
        let header = "void eval();\n VL_IN8(&a___05Fb,0,0);\n VL_INOUT8(&__SYM__new,7,4);\n VL_OUTW(&row,127,0,4);";
        let ports = in_header(header).unwrap();
        let tops = (0..3).map(|port| Bit::all_of(&ports, port).last().unwrap().name(&ports));
        assert_eq!(tops.collect::<Vec<_>>(), ["a__b", "new[7]", "row[127]"]);
        assert_eq!(ports[1].direction, PortDirection::Bidirectional);
        assert_eq!(
            in_header("VL_IN8((&text)[32],7,0);"),
            Err("text".to_owned())
        );
    }
}
