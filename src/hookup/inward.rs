//! A display on a header's bus, such as `GPIO[35:0]`, has its names further in.

use super::Wire;
use super::display::Display;
use crate::hdl::{PortDirection, Role};
use crate::netlist::{Bit, Netlist, UserPort};
use crate::source::project::typed;

/// The options that connect the outputs which carry a whole display's signals, if some do.
pub(super) fn advice(netlist: &Netlist) -> Option<String> {
    let (mut inner, mut seen) = (Vec::new(), Vec::new());
    for (path, bits) in netlist.signals_on_outputs() {
        let name = path.rsplit('.').next()?;
        // A wire has a name in each module that it passes through.
        if let Some(found) = Wire::named(name).map(|(wire, _)| (wire, bits))
            && !seen.contains(&found)
        {
            inner.push(UserPort {
                name: name.to_owned(),
                direction: PortDirection::Output,
                low: 0,
                width: found.1.len(),
                ascending: false,
                is_nameless: false,
            });
            seen.push(found);
        }
    }
    let display = Display::by_name(&inner, &[], false).ok()?;
    display.lack().is_none().then_some(())?;

    let (ports, outer) = (netlist.ports(), |bit: Bit| seen[bit.port].1[bit.rank]);
    let option = |role: &str, bits: &str| format!(" --signal {}", typed(&format!("{role}={bits}")));
    let data: Vec<_> = (0..8)
        .filter_map(|it| display.bit(Wire::Db(it)))
        .map(outer)
        .collect();
    let is_a_run = data
        .windows(2)
        .all(|it| (it[0].port, it[0].rank + 1) == (it[1].port, it[1].rank));
    let mut options = String::new();
    for &(wire, bit) in &display.wires {
        options += &match wire {
            Wire::Whole(role) => option(role.name(), &outer(bit?).name(ports)),
            Wire::Db(_) if is_a_run => continue,
            Wire::Db(number) => option(&format!("db{number}"), &outer(bit?).name(ports)),
        };
    }
    if let ([lowest, .., highest], true) = (&data[..], is_a_run) {
        let UserPort { name, low, .. } = &ports[lowest.port];
        let [left, right] = [highest, lowest].map(|bit| low + bit.rank as i32);
        options += &option(Role::Data.name(), &format!("{name}[{left}:{right}]"));
    }
    let options = options.replace(char::is_control, "?");
    Some(format!(
        "By the names of the signals that drive them, it is:\n {options}"
    ))
}
