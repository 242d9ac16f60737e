//! `$readmemh` and `$readmemb`.

use super::frame::Timing;
use super::location::{Index, Location};
use super::tree::Node;
use super::{Elaborator, Result, literal};
use crate::config::quoted;
use crate::source::cells;

impl<'a> Elaborator<'a> {
    /// `bounds` are the first and the last address, as far as they are given.
    pub(super) fn read_memory_file(
        &mut self,
        is_hex: bool,
        name: Node<'a>,
        array: Node<'a>,
        bounds: &[Node<'a>],
    ) -> Result<()> {
        let name =
            literal::text(&self.evaluate(name)?).filter(|_| self.frame.timing == Timing::Initial);
        let Some(name) = name else {
            return self.refuse(
                "hardware can only fill a memory in `initial`, from a file with a constant name",
            );
        };
        let (variable, outer) = match self.locate(array)? {
            Location::Words(it, outer)
                if self.variables[it].dimensions.len() == outer.len() + 1 =>
            {
                (it, outer)
            }
            _ => return self.unsupported("a file for anything but an array of one dimension"),
        };
        let Some(text) = self.memory_text(&name)? else {
            return Ok(());
        };
        let range = self.variables[variable].dimensions[outer.len()];
        let width = self.variables[variable].word.width;
        let mut ends = [range.low(), range.high()];
        for (end, &bound) in ends.iter_mut().zip(bounds) {
            *end = self.count(bound)?;
        }
        let (mut address, step) = (ends[0], if ends[0] <= ends[1] { 1 } else { -1 });
        ends.sort();

        for word in without_comments(&text).split_ascii_whitespace() {
            let jump = word.strip_prefix('@').map(|it| u32::from_str_radix(it, 16));
            match (
                jump,
                literal::of_digits(word, if is_hex { 4 } else { 1 }, width),
            ) {
                (Some(Ok(next)), _) => address = next.into(),
                (_, Some(value)) => {
                    if (ends[0].max(range.low())..=ends[1]).contains(&address) {
                        let index = Index::at((address - range.low()) as usize);
                        let target = Location::Words(variable, [&outer[..], &[index]].concat());
                        self.assign(&target, &value, false);
                    }
                    address += step;
                }
                _ => {
                    let kind = if is_hex { "hexadecimal" } else { "binary" };
                    let (name, word) = (quoted(&name), quoted(word));
                    return self.refuse(format!("{name} holds {word}, which is no {kind} number"));
                }
            }
        }
        Ok(())
    }

    fn memory_text(&mut self, name: &str) -> Result<Option<String>> {
        let Some(file) = self.files.find(name, &self.place().file) else {
            let (name, bounds) = (quoted(name), self.files.bounds());
            let message =
                format!("the memory file {name} is missing{bounds}, so the memory starts empty.");
            self.findings
                .push(self.place().finding("missing-file", message));
            return Ok(None);
        };
        let text = self
            .files
            .text(&file)
            .and_then(|text| match cells::as_hex(&text) {
                Some(converted) => converted.map_err(str::to_owned),
                None => Ok(text),
            });
        let text = text.or_else(|cause| self.refuse(format!("{}: {cause}", file.name)))?;
        Ok(Some(text))
    }
}

fn without_comments(mut text: &str) -> String {
    let mut kept = String::new();
    while let Some(at) = text.find('/') {
        let closer = if text[at..].starts_with("/*") {
            "*/"
        } else {
            "\n"
        };
        kept.extend([&text[..at], " "]);
        text = text[at..].split_once(closer).map_or("", |(_, rest)| rest);
    }
    kept + text
}
