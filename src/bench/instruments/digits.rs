//! Seven-segment digits as an eye sees them: each segment's light is added up over a glance.

use firmware_sim::Time;

use super::Lead;
use crate::bench::{BenchError, Device};

/// A scan that is slower than this flickers.
const GLANCE: Time = Time::from_ms(25);
/// A fast scan has shown all that it will by then, so the rest of the glance is skipped.
const MOST_CHANGES: usize = 512;
/// A segment that has less than this share of the brightest one's light is a ghost of its neighbour.
const FAINTEST: u64 = 8;
/// The bit of a digit's tap that switches it on. Those below are the segments a to g, and the point.
const COMMON: u64 = 1 << 8;

/// Segments a to g from bit 0, and what they read as.
const SHAPES: [(u8, char); 36] = [
    (0x00, ' '),
    (0x3f, '0'),
    (0x06, '1'),
    (0x30, '1'),
    (0x5b, '2'),
    (0x4f, '3'),
    (0x66, '4'),
    (0x6d, '5'),
    (0x7d, '6'),
    (0x07, '7'),
    (0x27, '7'),
    (0x7f, '8'),
    (0x6f, '9'),
    (0x67, '9'),
    (0x77, 'A'),
    (0x7c, 'b'),
    (0x39, 'C'),
    (0x58, 'c'),
    (0x5e, 'd'),
    (0x79, 'E'),
    (0x71, 'F'),
    (0x3d, 'G'),
    (0x76, 'H'),
    (0x74, 'h'),
    (0x1e, 'J'),
    (0x38, 'L'),
    (0x54, 'n'),
    (0x5c, 'o'),
    (0x73, 'P'),
    (0x50, 'r'),
    (0x78, 't'),
    (0x3e, 'U'),
    (0x1c, 'u'),
    (0x6e, 'y'),
    (0x40, '-'),
    (0x08, '_'),
];

#[derive(Default)]
pub struct Digits {
    /// From the left, each with the bits of its tap that are active low.
    leads: Vec<(Lead, u64)>,
    /// The design's ports that drive them.
    pub ports: Vec<String>,
    /// The segments that are on just now, and since when.
    lit: Vec<u8>,
    since: Time,
    /// While anything moves.
    glance: Option<Glance>,
    /// What the last glance saw, and whether that was what the one before it did.
    last_seen: (Vec<u8>, bool),
    /// Each digit's segments, as they look.
    pub shown: Vec<u8>,
}

struct Glance {
    end: Time,
    changes: usize,
    /// In picoseconds, for each segment of each digit.
    light: Vec<[u64; 8]>,
}

impl Digits {
    pub fn new(leads: Vec<(Lead, u64)>, ports: Vec<String>) -> Self {
        let dark = vec![0; leads.len()];
        Self {
            lit: dark.clone(),
            last_seen: (dark.clone(), false),
            shown: dark,
            leads,
            ports,
            ..Self::default()
        }
    }

    /// From left to right, with `?` for a shape that is no character. `None` if there are no digits.
    pub fn reading(&self) -> Option<String> {
        let digit = |&segments: &u8| {
            let shape = SHAPES
                .iter()
                .find(|it| it.0 == segments & 0x7f)
                .map_or('?', |it| it.1);
            [shape].into_iter().chain((segments > 0x7f).then_some('.'))
        };
        (!self.leads.is_empty()).then(|| self.shown.iter().flat_map(digit).collect())
    }

    /// When it must look again, though no pin may change.
    pub fn next_look(&self) -> Option<Time> {
        self.glance.as_ref().map(|it| it.end)
    }

    pub(super) fn look(&mut self, device: &mut dyn Device, now: Time) -> Result<(), BenchError> {
        let lasted = (now - std::mem::replace(&mut self.since, now)).as_ps();
        if let Some(glance) = self.glance.as_mut().filter(|it| it.changes < MOST_CHANGES) {
            for (light, lit) in glance.light.iter_mut().zip(&self.lit) {
                (0..8).for_each(|segment| light[segment] += u64::from(lit >> segment & 1) * lasted);
            }
        }
        if let Some(glance) = self.glance.take_if(|it| now >= it.end) {
            self.take_in(&glance);
            self.glance = (glance.changes > 0).then(|| self.new_glance(now));
            if glance.changes >= MOST_CHANGES {
                self.mute(device, false)?;
            }
        }
        if self
            .glance
            .as_ref()
            .is_some_and(|it| it.changes >= MOST_CHANGES)
        {
            return Ok(());
        }
        let mut has_changed = false;
        for ((lead, low), lit) in self.leads.iter().zip(&mut self.lit) {
            let on = device.get(lead.0.start).unwrap_or(0) ^ low;
            let segments = if on & COMMON == 0 { 0 } else { on as u8 };
            has_changed |= std::mem::replace(lit, segments) != segments;
        }
        match &mut self.glance {
            Some(glance) if has_changed => glance.changes += 1,
            None if has_changed => self.glance = Some(self.new_glance(now)),
            _ => return Ok(()),
        }
        match self
            .glance
            .as_ref()
            .is_some_and(|it| it.changes == MOST_CHANGES)
        {
            true => self.mute(device, true),
            false => Ok(()),
        }
    }

    fn new_glance(&self, now: Time) -> Glance {
        Glance {
            end: now + GLANCE,
            changes: 0,
            light: vec![[0; 8]; self.leads.len()],
        }
    }

    fn mute(&self, device: &mut dyn Device, is_muted: bool) -> Result<(), BenchError> {
        self.leads
            .iter()
            .try_for_each(|it| it.0.mute(device, is_muted))
    }

    /// A lone glance that differs has caught two numbers at once, which nobody reads.
    fn take_in(&mut self, glance: &Glance) {
        let brightest = glance.light.iter().flatten().max().copied().unwrap_or(0);
        let segments = |light: &[u64; 8]| {
            (light.iter().rev()).fold(0, |bits, &it| {
                bits << 1 | u8::from(it > brightest / FAINTEST)
            })
        };
        let seen = Vec::from_iter(glance.light.iter().map(segments));
        let is_steady = seen == self.last_seen.0 || glance.changes == 0;
        if is_steady || !self.last_seen.1 {
            self.shown.clone_from(&seen);
        }
        self.last_seen = (seen, is_steady);
    }
}
