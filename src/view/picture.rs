//! The screen as a PNG, and a run as an animated GIF.

use std::ops::Range;

use firmware_sim::{Screen, Time};

use super::canvas::{Canvas, PALETTE};

const CANNOT_FAIL: &str = "a well-formed picture is written to memory";

/// A GIF counts time in hundredths of a second.
const GIF_TICK: Time = Time::from_ms(10);

/// Browsers stretch any shorter frame to a tenth of a second.
const SHORTEST_FRAME_TICKS: u64 = 2;

/// Whether a file that opens with `head` is one of these pictures. Their colours come first.
pub fn is_ours(head: &[u8]) -> bool {
    let colours = PALETTE.as_flattened();
    head.windows(colours.len()).any(|it| it == colours)
}

/// A PNG file of the module showing `screen`.
pub fn png(screen: &Screen) -> Vec<u8> {
    let canvas = Canvas::of(screen, screen.cell_height());
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, canvas.width as u32, canvas.height as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(PALETTE.as_flattened());
    let mut writer = encoder.write_header().expect(CANNOT_FAIL);
    writer.write_image_data(&canvas.inks).expect(CANNOT_FAIL);
    writer.finish().expect(CANNOT_FAIL);
    file
}

/// A looping GIF file that shows each screen from its time to the next, and the last until `end`.
///
/// # Panics
/// If there are no screens.
pub fn gif(screens: &[(Time, Screen)], end: Time) -> Vec<u8> {
    let heights = screens.iter().map(|(_, screen)| screen.cell_height());
    let cell_height = heights.max().expect("an animation has a first screen");
    let size = Canvas::of(&screens[0].1, cell_height);
    let (width, height) = (size.width as u16, size.height as u16);
    let mut encoder =
        gif::Encoder::new(Vec::new(), width, height, PALETTE.as_flattened()).expect(CANNOT_FAIL);
    encoder
        .set_repeat(gif::Repeat::Infinite)
        .expect(CANNOT_FAIL);

    let mut shown: Option<Canvas> = None;
    for (screen, ticks) in frames(screens, end) {
        let canvas = Canvas::of(screen, cell_height);
        let rows = shown.map_or(0..canvas.height, |shown| changed_rows(&shown, &canvas));
        let frame = gif::Frame {
            top: rows.start as u16,
            width,
            height: rows.len() as u16,
            buffer: canvas.inks[rows.start * canvas.width..rows.end * canvas.width].into(),
            delay: u16::try_from(ticks).unwrap_or(u16::MAX),
            dispose: gif::DisposalMethod::Keep,
            ..gif::Frame::default()
        };
        encoder.write_frame(&frame).expect(CANNOT_FAIL);
        shown = Some(canvas);
    }
    encoder.into_inner().expect(CANNOT_FAIL)
}

/// The screens to show, each with its length in ticks. Of several that fall within one shortest
/// frame the last is shown, so the animation keeps time and always ends on the final screen.
fn frames(screens: &[(Time, Screen)], end: Time) -> Vec<(&Screen, u64)> {
    let tick_of = |time: Time| time.as_ps() / GIF_TICK.as_ps();
    let mut starts: Vec<(u64, &Screen)> = Vec::new();
    for (time, screen) in screens {
        match starts.last_mut() {
            Some((_, last)) if *last == screen => {}
            Some((start, last)) if tick_of(*time) < *start + SHORTEST_FRAME_TICKS => *last = screen,
            _ => starts.push((tick_of(*time), screen)),
        }
    }
    let stops = starts.iter().skip(1).map(|&(start, _)| start);
    std::iter::zip(&starts, stops.chain([tick_of(end)]))
        .map(|(&(start, screen), stop)| {
            (screen, stop.saturating_sub(start).max(SHORTEST_FRAME_TICKS))
        })
        .collect()
}

/// The band of rows in which two pictures differ. It is never empty, since a frame cannot be.
fn changed_rows(before: &Canvas, after: &Canvas) -> Range<usize> {
    let differs = || std::iter::zip(before.rows(), after.rows()).map(|(a, b)| a != b);
    let first = differs().position(|differs| differs).unwrap_or(0);
    let last = differs().rposition(|differs| differs).unwrap_or(0);
    first..last + 1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::view::canvas::{Ink, left_of, top_of};
    use crate::view::fixture::screen;

    #[test]
    fn the_png_is_dark_exactly_where_the_screen_is() {
        let screen = screen(b"Hi\xff");
        let file = png(&screen);
        let mut reader = png::Decoder::new(file.as_slice()).read_info().unwrap();
        let mut inks = vec![0; reader.output_buffer_size()];
        let width = reader.next_frame(&mut inks).unwrap().width as usize;

        let is_dark = |x, y| inks[top_of(y, 8) * width + left_of(x)] == Ink::DarkDot as u8;
        let dots: Vec<Vec<bool>> = (0..16)
            .map(|y| (0..40).map(|x| is_dark(x, y)).collect())
            .collect();
        assert_eq!(dots, screen.pixels());
    }

    #[test]
    fn the_gif_keeps_time_and_skips_screens_too_brief_to_see() {
        let screens = [(0, "a"), (500, "b"), (501, "bc"), (700, "bc"), (800, "d")]
            .map(|(ms, text)| (Time::from_ms(ms), screen(text.as_bytes())));
        let file = gif(&screens, Time::from_ms(2000));

        let mut decoder = gif::DecodeOptions::new()
            .read_info(file.as_slice())
            .unwrap();
        let width = usize::from(decoder.width());
        let mut inks = vec![0; width * usize::from(decoder.height())];
        for (text, delay) in [("a", 50), ("bc", 30), ("d", 120)] {
            let frame = decoder.read_next_frame().unwrap().unwrap();
            inks[usize::from(frame.top) * width..][..frame.buffer.len()]
                .copy_from_slice(&frame.buffer);
            assert_eq!(frame.delay, delay);
            assert!(
                inks == Canvas::of(&screen(text.as_bytes()), 8).inks,
                "{text}"
            );
        }
        assert!(decoder.read_next_frame().unwrap().is_none());
    }
}
