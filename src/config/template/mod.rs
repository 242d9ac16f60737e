//! Templates: rows of text with fields in braces, as in `T={temp:i12:+6.1}°C`.

mod form;
mod parser;

pub(crate) use form::{BAR_COLUMNS, Form, Number, Type};

use super::{ConfigError, Glyph, LcdConfig};
use crate::hd44780::Charset;

const MOST_PAGES: usize = 16;

/// The most cells that fields may fill, in all the pages together.
const MOST_FIELD_CELLS: usize = 256;

/// A checked template, laid out on the screen.
pub(crate) struct Template {
    /// The display, with any glyphs that bars need.
    pub config: LcdConfig,
    /// The inputs, in the order in which they first appear.
    pub fields: Vec<(String, Type)>,
    /// Each appearance of a field.
    pub slots: Vec<Slot>,
    /// Each page starts at a multiple of [`Template::page_stride`].
    pub cells: Vec<Cell>,
    /// The field that chooses the page, if there are several.
    pub page_field: Option<usize>,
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
        Self::parse_pages(config, &[rows])
    }

    pub fn parse_pages(
        config: &LcdConfig,
        pages: &[&[impl AsRef<str>]],
    ) -> Result<Self, ConfigError> {
        if pages.len() > MOST_PAGES {
            return Err(ConfigError::new(
                "--page",
                format!("there may be {MOST_PAGES} pages at most"),
            ));
        }
        let mut template = Self {
            config: config.clone(),
            fields: Vec::new(),
            slots: Vec::new(),
            cells: Vec::new(),
            page_field: None,
            bar_codes: Vec::new(),
        };
        for (page, rows) in pages.iter().enumerate() {
            config.check_row_count(rows.len())?;
            let start = page * template.page_stride();
            template.cells.resize(start, Cell::Literal(b' '));
            for number in 1..=config.size.rows() {
                let place = match pages.len() {
                    1 => format!("text row {number}"),
                    _ => format!("page {page}, text row {number}"),
                };
                let end = start + number * config.size.columns();
                let text = rows.get(number - 1).map_or("", AsRef::as_ref);
                parser::add_row(&mut template, &place, end, text)?;
                template.cells.resize(end, Cell::Literal(b' '));
            }
        }
        if pages.len() > 1 {
            let field = template.declare_page(pages.len());
            template.page_field = Some(field.map_err(|cause| ConfigError::new("--page", cause))?);
        }
        Ok(template)
    }

    pub fn page_stride(&self) -> usize {
        self.config.size.cells().next_power_of_two()
    }

    /// The number of the field `page`, which the text may show too.
    fn declare_page(&mut self, pages: usize) -> Result<usize, String> {
        let filled = self
            .slots
            .iter()
            .map(|slot| slot.form.width())
            .sum::<usize>();
        if filled > MOST_FIELD_CELLS {
            return Err(format!(
                "the pages' fields fill {filled} cells, and only {MOST_FIELD_CELLS} may be filled"
            ));
        }
        let kind = Type::unsigned(pages.next_power_of_two().ilog2() as usize);
        match self.fields.iter().position(|(name, _)| name == "page") {
            Some(field) if self.fields[field].1 == kind => Ok(field),
            Some(_) => Err(format!(
                "`page` chooses among {pages} pages, so its type is u{}",
                kind.bits
            )),
            None => {
                self.fields.push(("page".to_owned(), kind));
                Ok(self.fields.len() - 1)
            }
        }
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
