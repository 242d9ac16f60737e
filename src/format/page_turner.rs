use rust_hdl::prelude::*;

use crate::blocks::constant;
use crate::config::template::Template;
use crate::hdl::leaves::{FieldSelect, Tap};
use crate::hdl::{Fields, Register, Rom};

/// Finds a cell of the display among a template's pages, on the one that the field `page` names.
///
/// The page turns only between laps, so that no field is half of one page and half of another.
#[derive(DocumentedBlock, Defaults)]
pub(crate) struct PageTurner {
    pub clock: Signal<In, Clock>,
    pub fields: Fields,
    /// These three come from a [`Panel`](crate::lcd::Panel).
    pub starting: Signal<In, Bit>,
    pub asking: Signal<In, Bit>,
    pub position: Signal<In, Bits<16>>,
    pub cell: Signal<Out, Bits<16>>,
    wanted: FieldSelect,
    shown: Register<Bits<16>>,
    /// Each page's first cell. A number past the last page means the last.
    starts: Rom<Bits<16>>,
    last_position: Constant<Bits<16>>,
}

impl PageTurner {
    /// `None` for a template of one page.
    pub fn of(template: &Template) -> Option<Self> {
        let field = template.page_field?;
        let starts = (0..template.cells.len()).step_by(template.page_stride());
        let whole = Tap {
            field,
            low: 0,
            width: template.fields[field].1.bits,
            signed: false,
        };
        Some(with_defaults!(PageTurner {
            fields: Fields::inputs(&template.shapes()),
            wanted: FieldSelect::new(&template.shapes(), vec![whole]),
            shown: Register::up_to(starts.len() as u64 - 1),
            starts: Rom::new(starts.map(ToBits::to_bits)),
            last_position: constant(template.config.size.cells() - 1),
        }))
    }
}

impl Logic for PageTurner {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, shown);
        for i in 0..self.fields.len() {
            self.wanted.fields[i].next = self.fields[i].val();
        }
        self.wanted.tap.next = 0.into();
        if self.starting.val()
            || (self.position.val() == self.last_position.val() && !self.asking.val())
        {
            self.shown.d.next = bit_cast::<16, 32>(self.wanted.low_half.val());
        }
        self.starts.address.next = self.shown.q.val();
        self.cell.next = self.starts.data.val() | self.position.val();
    }
}
