//! Adding nets on behalf of the block that is being lowered.

use num_bigint::BigUint;

use crate::hdl::flat::{Driver, Expr, Flat, Net, NetId, Node, Standing};

#[derive(Default)]
pub(super) struct Nets {
    pub flat: Flat,
    /// The path of the block.
    pub path: Vec<String>,
}

impl Nets {
    /// A net of the block. Until it is driven, it is the outside's.
    pub fn add(&mut self, names: &[&str], width: usize, standing: Standing) -> Expr {
        let names = names.iter().map(|name| name.to_string());
        self.flat.nets.push(Net {
            path: self.path.iter().cloned().chain(names).collect(),
            width,
            driver: Driver::Outside,
            section: 0,
            standing,
            remark: None,
        });
        Expr::read(self.flat.nets.len() - 1, width)
    }

    pub fn named(&mut self, name: &str, width: usize) -> Expr {
        self.add(&[name], width, Standing::Named)
    }

    /// Blocks share the constant for a state, whose name begins with its type's.
    pub fn constant(&mut self, name: &str, width: usize, value: &BigUint) -> Expr {
        let driver = Driver::Constant(value.clone());
        let same = (self.flat.nets.iter()).position(|net| {
            net.width == width && net.driver == driver && net.path[net.path.len() - 1] == name
        });
        let same = same.filter(|_| name.starts_with(char::is_uppercase));
        same.map(|net| Expr::read(net, width)).unwrap_or_else(|| {
            let net = self.named(name, width);
            self.drive(&net, driver);
            net
        })
    }

    pub fn id(net: &Expr) -> NetId {
        let Node::Read { net, .. } = *net.node else {
            unreachable!("only a net is driven");
        };
        net
    }

    /// A block's section is added once it is lowered, so the next one is this block's.
    pub fn drive(&mut self, net: &Expr, driver: Driver) {
        let net = &mut self.flat.nets[Self::id(net)];
        (net.driver, net.section) = (driver, self.flat.sections.len());
    }

    pub fn stand(&mut self, net: &Expr, standing: Standing) {
        self.flat.nets[Self::id(net)].standing = standing;
    }

    pub fn remark(&mut self, net: &Expr, remark: Option<&'static str>) {
        self.flat.nets[Self::id(net)].remark = remark;
    }

    /// `value` itself if it is simple, or else a new wire that carries it.
    pub fn simplify(&mut self, name: &str, value: Expr) -> Expr {
        if value.is_simple() {
            return value;
        }
        let wire = self.add(&[name], value.width, Standing::Incidental);
        self.drive(&wire, Driver::Logic(value));
        wire
    }

    /// As [`Expr::slice`], with a wire if it takes one.
    pub fn slice(&mut self, value: Expr, low: usize, width: usize) -> Expr {
        value.slice(low, width).unwrap_or_else(|| {
            let wire = self.simplify("whole", value);
            self.slice(wire, low, width)
        })
    }
}
