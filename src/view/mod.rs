//! What people look at. Everything here returns text, bytes or state, and leaves printing to `cli`.

pub mod board;
mod canvas;
mod causes;
pub mod expectation;
pub mod inside;
pub mod live;
pub mod message;
pub mod picture;
pub mod report;
pub mod settled;
pub mod text;
pub mod waveform;
pub mod wiring;

/// A virtual LCD for the tests of this folder.
#[cfg(test)]
pub(crate) mod fixture {
    use firmware_sim::{DataWires, Lcd, Pins, Screen, Setup, Time};

    /// An 8x2 display that was started and then sent `text`, with `gap` between the characters.
    pub fn lcd(text: &[u8], gap: Time) -> Lcd {
        let mut setup = Setup::default();
        setup.glass = "8x2".parse().unwrap();
        setup.data_wires = DataWires::Eight;
        setup.keep_log = true;
        let mut lcd = Lcd::new(setup);

        let start_up = [0x38, 0x0c].map(|byte| (false, byte, Time::from_ms(1)));
        let text = text.iter().map(|&byte| (true, byte, gap));
        let mut now = Time::from_ms(50);
        for (rs, byte, wait) in start_up.into_iter().chain(text) {
            for (us, e) in [(0, false), (1, true), (2, false)] {
                let (rw, data) = (false, Some(byte));
                lcd.set_pins(now + Time::from_us(us), Pins { rs, rw, e, data });
            }
            now += wait;
        }
        lcd
    }

    pub fn screen(text: &[u8]) -> Screen {
        lcd(text, Time::from_ms(1)).screen(Time::ZERO)
    }
}
