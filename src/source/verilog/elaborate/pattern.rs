//! Values that are put together from parts: assignment patterns and streams.

use super::literal::joined;
use super::logic::{Bits, resized};
use super::tree::Node;
use super::types::{Shape, Type};
use super::{Elaborator, Result};

impl<'a> Elaborator<'a> {
    pub(super) fn pattern(&mut self, node: Node<'a>, ty: &Type) -> Result<Bits> {
        match node.kind() {
            "SimpleAssignmentPattern" => self.evaluate_all(node.list("elements")),
            "ReplicatedAssignmentPattern" => {
                let once = self.evaluate_all(node.list("elements"))?;
                Ok(once.repeat(ty.width / once.len().max(1)))
            }
            "Streaming"
                if node
                    .list("streams")
                    .all(|it| it.0.as_object().is_some_and(|it| it.len() == 1)) =>
            {
                let stream = self.evaluate_all(node.list("streams").map(|it| it.get("operand")))?;
                Ok(match node.number("sliceSize") {
                    0 => stream,
                    size => joined(stream.chunks(size as usize).map(Bits::from).collect()),
                })
            }
            "StructuredAssignmentPattern" if node.optional("typeSetters").is_none() => {
                self.keyed_pattern(node, ty)
            }
            _ => self.unsupported("this pattern"),
        }
    }

    fn keyed_pattern(&mut self, node: Node<'a>, ty: &Type) -> Result<Bits> {
        let mut value = match node.optional("defaultSetter") {
            Some(default) => self.filled_with(default, ty, true)?,
            None => vec![ty.blank(); ty.width],
        };
        for setter in node.list("memberSetters").chain(node.list("indexSetters")) {
            let offset = match (&ty.shape, setter.link("member")) {
                (Shape::Record(fields), Some((_, name))) => fields
                    .iter()
                    .find(|it| it.name == name)
                    .map_or(0, |it| it.offset),
                _ => {
                    let ((range, stride), index) =
                        (ty.elements(), self.count(setter.get("index"))?);
                    index.abs_diff(range.right) as usize * stride
                }
            };
            let part = self.evaluate(setter.get("expr"))?;
            (value.iter_mut().skip(offset).zip(part)).for_each(|(bit, given)| *bit = given);
        }
        Ok(value)
    }

    /// A value of the type `ty`, each of whose parts is `default`.
    fn filled_with(&mut self, default: Node<'a>, ty: &Type, is_whole: bool) -> Result<Bits> {
        let own = self.type_of(default)?;
        let is_aggregate = |ty: &Type| matches!(ty.shape, Shape::Record(_) | Shape::Unpacked(..));
        match &ty.shape {
            _ if is_aggregate(&own) && own.width == ty.width && !is_whole => self.evaluate(default),
            Shape::Record(fields) => {
                let parts = fields
                    .iter()
                    .map(|it| self.filled_with(default, &it.ty, false));
                Ok(joined(parts.collect::<Result<_>>()?))
            }
            Shape::Unpacked(range, element) => Ok(self
                .filled_with(default, element, false)?
                .repeat(range.count())),
            Shape::Packed(range, element) if is_whole => Ok(self
                .filled_with(default, element, false)?
                .repeat(range.count())),
            _ if is_whole => Ok(self.evaluate(default)?[..1].repeat(ty.width)),
            // slang has not sized it for this place, which matters to a sum and the like.
            _ if own.is_real() || (own.width < ty.width && default.kind().ends_with("Op")) => {
                self.unsupported("a default that is narrower than what it fills")
            }
            _ => {
                let repeats_top = own.is_signed || default.kind() == "UnbasedUnsizedIntegerLiteral";
                Ok(resized(&self.evaluate(default)?, ty.width, repeats_top))
            }
        }
    }
}
