//! Templates: rows of text with fields in braces, as in `T={temp:i12:+6.1}°C`.

mod form;
mod parser;

pub(crate) use form::{BAR_COLUMNS, Form, Number, Type};

use super::{ConfigError, Glyph, LcdConfig};
use crate::hd44780::Charset;

/// A checked template, laid out on the glass.
pub(crate) struct Template {
    /// The display, with any glyphs that bars need.
    pub config: LcdConfig,
    /// The inputs, in the order in which they first appear.
    pub fields: Vec<(String, Type)>,
    /// Each appearance of a field.
    pub slots: Vec<Slot>,
    pub cells: Vec<Cell>,
    /// The codes that light 0 to 5 columns of a cell, if there is a bar.
    pub bar_codes: Vec<u8>,
}

pub(crate) struct Slot {
    pub field: usize,
    pub kind: Type,
    pub form: Form,
}

#[derive(Clone, Copy)]
pub(crate) enum Cell {
    Literal(u8),
    /// A slot's cell, counted from its left.
    Of {
        slot: usize,
        offset: usize,
    },
}

impl Template {
    pub fn parse(config: &LcdConfig, rows: &[impl AsRef<str>]) -> Result<Self, ConfigError> {
        config.check_row_count(rows.len())?;
        let mut template = Self {
            config: config.clone(),
            fields: Vec::new(),
            slots: Vec::new(),
            cells: Vec::new(),
            bar_codes: Vec::new(),
        };
        for number in 1..=config.size.rows() {
            parser::add_row(
                &mut template,
                number,
                rows.get(number - 1).map_or("", AsRef::as_ref),
            )?;
            template
                .cells
                .resize(number * config.size.columns(), Cell::Literal(b' '));
        }
        Ok(template)
    }

    /// Each field's name and width.
    pub fn shapes(&self) -> Vec<(String, usize)> {
        self.fields
            .iter()
            .map(|(name, kind)| (name.clone(), kind.bits))
            .collect()
    }

    fn define_bar_glyphs(&mut self) -> Result<(), String> {
        if !self.bar_codes.is_empty() {
            return Ok(());
        }
        // A00 has a full block of its own.
        let has_block = self.config.charset == Charset::A00;
        let needed = BAR_COLUMNS - usize::from(has_block);
        self.bar_codes.push(b' ');
        for (lit, character) in (1..=needed).zip('\u{f8f1}'..) {
            self.bar_codes.push(self.config.glyphs.len() as u8);
            let glyph = Glyph {
                character,
                rows: [0x1f & !(0x1f >> lit); 8],
            };
            let no_room = |_| format!("a bar needs {needed} of the display's eight glyphs");
            self.config.define(glyph).map_err(no_room)?;
        }
        self.bar_codes.extend(has_block.then_some(0xff));
        Ok(())
    }
}
