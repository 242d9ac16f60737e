//! What each leaf is, in nets.

use super::nets::Nets;
use crate::hdl::bits_for;
use crate::hdl::description::{Leaf, Tap};
use crate::hdl::flat::Operator;
use crate::hdl::flat::{Driver, Expr, Node, Standing};
use crate::hdl::hierarchy::Instance;

/// Drives the outputs among `ports`, if `block` is a leaf. `doc` is what its parent says of it.
pub(super) fn lower(
    nets: &mut Nets,
    block: &Instance,
    ports: &[Expr],
    doc: Option<&'static str>,
    is_adjustable: bool,
) {
    let Some(leaf) = &block.leaf else { return };
    let mut lowering = Lowering {
        nets,
        block,
        ports,
        doc,
    };
    let port = |name: &str| lowering.port(name);
    match leaf {
        Leaf::Register {
            width,
            first,
            synchronizes,
        } => {
            let (clock, next) = (port("clock"), lowering.low("d", *width));
            let first = (*first).into();
            let held = lowering.net("", *width);
            if *synchronizes {
                lowering.nets.stand(&held, Standing::Synchronizing);
            }
            lowering
                .nets
                .drive(&held, Driver::Register { clock, first, next });
            lowering.show("q", held);
        }
        Leaf::Counter { is_prescaler, .. } if *is_prescaler && is_adjustable => {
            let (clock, clear) = (port("clock"), port("clear"));
            lowering.output("done", "$done", 1, Driver::Prescaler { clock, clear });
        }
        Leaf::Counter { width, .. } => lowering.counter(*width),
        Leaf::Span {
            time: Some(time), ..
        } if is_adjustable => {
            let width = bits_for((time.microseconds - time.less).into());
            lowering.output("ticks", "", width, Driver::Span(*time));
        }
        Leaf::Span { ticks, .. } => lowering.show("ticks", Expr::number(*ticks, 32)),
        Leaf::Rom(table) => {
            let address = lowering.low("address", bits_for(table.words.len() as u64 - 1));
            let (width, table) = (port("data").width, table.clone());
            lowering.output("data", "", width, Driver::Rom { address, table });
        }
        Leaf::Ram { depth, first } => {
            let address = |name| lowering.low(name, bits_for(*depth as u64 - 1));
            let ram = Driver::Ram {
                first: (*first).into(),
                clock: port("clock"),
                write: port("write"),
                write_address: address("write_address"),
                write_data: port("write_data"),
                read_address: address("read_address"),
            };
            lowering.output("read_data", "", port("read_data").width, ram);
        }
        Leaf::FieldRegister { fields } => (0..*fields).for_each(|it| lowering.field_register(it)),
        Leaf::FieldSelect { taps } => lowering.field_select(taps),
        Leaf::ByteSelect => lowering.byte_select(),
    }
}

struct Lowering<'a> {
    nets: &'a mut Nets,
    block: &'a Instance,
    ports: &'a [Expr],
    doc: Option<&'static str>,
}

impl Lowering<'_> {
    fn port(&self, name: &str) -> Expr {
        let place = self.block.ports().position(|port| port.name == name);
        self.ports[place.expect("a leaf has its own ports")].clone()
    }

    fn low(&self, port: &str, width: usize) -> Expr {
        part(&self.port(port), 0, width)
    }

    /// A net that is named after the leaf. The first carries its doc.
    fn net(&mut self, suffix: &str, width: usize) -> Expr {
        let net = (self.nets).named(&format!("{}{suffix}", self.block.short_name), width);
        self.nets.remark(&net, self.doc.take());
        net
    }

    fn show(&mut self, port: &str, value: Expr) {
        let port = self.port(port);
        (self.nets).drive(&port, Driver::Logic(value.zero_extended(port.width)));
    }

    fn output(&mut self, port: &str, suffix: &str, width: usize, driver: Driver) {
        let net = self.net(suffix, width);
        self.nets.drive(&net, driver);
        self.show(port, net);
    }

    fn counter(&mut self, width: usize) {
        let count = self.net("", width);
        let one_more = Expr::binary(
            width,
            count.clone(),
            Operator::Add,
            Expr::number(1u8, width),
        );
        let counted = Expr::choice(self.port("enable"), one_more, count.clone());
        let register = Driver::Register {
            clock: self.port("clock"),
            first: 0u8.into(),
            next: Expr::choice(self.port("clear"), Expr::number(0u8, width), counted),
        };
        self.nets.drive(&count, register);
        // Counting up, the first count that has all of the limit's ones is the limit.
        let lacks_none = Expr::binary(width, count, Operator::Or, self.low("limit", width).not());
        let done = Expr::new(1, Node::Unary(Operator::All, lacks_none));
        self.output("done", "$done", 1, Driver::Logic(done));
    }

    fn field_register(&mut self, field: usize) {
        let data = self.port(&format!("d${field}"));
        let held = self.net(&format!("${field}"), data.width);
        let register = Driver::Register {
            clock: self.port("clock"),
            first: 0u8.into(),
            next: Expr::choice(self.port("enable"), data, held.clone()),
        };
        self.nets.drive(&held, register);
        self.show(&format!("q${field}"), held);
    }

    fn field_select(&mut self, taps: &[Tap]) {
        let values = taps.iter().enumerate().rev().map(|(number, tap)| {
            let bits = part(
                &self.port(&format!("fields${}", tap.field)),
                tap.low,
                tap.width,
            );
            let fill = match tap.signed {
                true => part(&bits, tap.width - 1, 1),
                false => Expr::number(0u8, 1),
            };
            let value = Expr::concat(std::iter::repeat_n(fill, 64 - tap.width).chain([bits]));
            (number, value)
        });
        let chosen = values.reduce(|(_, otherwise), (number, value)| {
            let is_it = Expr::binary(
                1,
                self.port("tap"),
                Operator::Equal,
                Expr::number(number, 8),
            );
            (number, Expr::choice(is_it, value, otherwise))
        });
        let chosen = chosen.map_or(Expr::number(0u8, 64), |(_, value)| value);
        self.show("low_half", part(&chosen, 0, 32));
        self.show("high_half", part(&chosen, 32, 32));
    }

    /// A 4:1 multiplexer fills one six-input LUT exactly. Left alone, synthesis trades that for
    /// depth and takes a third more, so the stages are kept.
    fn byte_select(&mut self) {
        let (bytes, index) = (self.port("bytes"), self.port("index"));
        let mut stage = |name: &str, four: [Expr; 4], low: usize| {
            let [a, b, c, d] = four;
            let pair = |first, second| Expr::choice(part(&index, low, 1), second, first);
            let chosen = Expr::choice(part(&index, low + 1, 1), pair(c, d), pair(a, b));
            let name = format!("{}${name}", self.block.short_name);
            let net = self.nets.add(&[&name], 8, Standing::Kept);
            self.nets.drive(&net, Driver::Logic(chosen));
            net
        };
        let quarters = [0, 1, 2, 3].map(|quarter| {
            let four = [0, 1, 2, 3].map(|byte| part(&bytes, 120 - 32 * quarter - 8 * byte, 8));
            stage(&format!("quarter${quarter}"), four, 0)
        });
        let chosen = stage("byte", quarters, 2);
        self.show("chosen", chosen);
    }
}

fn part(value: &Expr, low: usize, width: usize) -> Expr {
    (value.slice(low, width)).expect("nets, and choices among them, can be sliced")
}
