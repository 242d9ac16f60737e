//! An XML file as a list of its elements.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

pub(super) struct Element {
    /// This and the attributes' names have no prefix.
    pub name: String,
    attributes: Vec<(String, String)>,
    pub text: String,
    depth: usize,
}

impl Element {
    fn new(tag: &BytesStart, depth: usize) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let attributes = tag.attributes().flatten().filter_map(|it| {
            Some((
                text(it.key.local_name().as_ref()),
                it.unescape_value().ok()?.into_owned(),
            ))
        });
        Self {
            name: text(tag.local_name().as_ref()),
            attributes: attributes.collect(),
            text: String::new(),
            depth,
        }
    }

    /// The value of an attribute, in any letter case, or else nothing.
    pub fn get(&self, name: &str) -> &str {
        let found = self
            .attributes
            .iter()
            .find(|it| it.0.eq_ignore_ascii_case(name));
        found.map_or("", |it| &it.1)
    }
}

/// In the file's order, as far as it can be read.
pub(super) fn elements(xml: &str) -> Vec<Element> {
    let (mut reader, mut all, mut depth) = (Reader::from_str(xml), Vec::new(), 0);
    loop {
        match reader.read_event() {
            Ok(Event::Empty(tag)) => all.push(Element::new(&tag, depth)),
            Ok(Event::Start(tag)) => {
                all.push(Element::new(&tag, depth));
                depth += 1;
            }
            Ok(Event::End(_)) => depth -= 1,
            Ok(Event::Text(text)) => {
                if let Some(last) = all.last_mut() {
                    last.text += String::from_utf8_lossy(&text).trim();
                }
            }
            Ok(Event::Eof) | Err(_) => return all,
            Ok(_) => {}
        }
    }
}

/// Those that are within the one at `index`.
pub(super) fn within(all: &[Element], index: usize) -> impl Iterator<Item = &Element> + Clone {
    all[index + 1..]
        .iter()
        .take_while(move |it| it.depth > all[index].depth)
}
