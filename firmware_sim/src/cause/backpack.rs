//! Faults of a backpack that its pins do not show.

use super::repairs::Case;
use super::{Cause, listed};
use crate::lcd::SILENCE;
use crate::pins::LIGHT;
use crate::{Backpack, Lcd, PinMap, Report};

/// The sender calls an address at which nothing answers.
pub(super) fn wrong_address(lcd: &Lcd, case: &Case, report: &Report) -> Option<Cause> {
    let (calls, last_call) = lcd.expander()?.unanswered.as_ref()?;
    let (&address, &count) = calls.iter().max_by_key(|&(_, count)| count)?;
    // A sender that is still looking for the backpack calls each address in turn.
    if count < 3 && report.end - *last_call < SILENCE
        || case.trial.tape.stopped.is_some() && case.trial.strobes.is_empty()
    {
        return None;
    }
    let called = match calls.len() {
        ..=3 => listed(calls.keys().map(|address| format!("0x{address:02X}"))),
        many => format!("{many} addresses"),
    };
    let own = case
        .trial
        .setup
        .backpack?
        .address
        .filter(|own| !calls.contains_key(own));
    let message = match own {
        Some(own) => format!(
            "The sender calls the wrong address: {called}, and the backpack is at 0x{own:02X}."
        ),
        None => format!("The sender calls the wrong address: nothing answers at {called}."),
    };
    let halved = Some(address >> 1).filter(|&half| address % 2 == 0 && Backpack::can_have(half));
    let fix = match (halved, own) {
        (Some(half), _) => format!("Call 0x{half:02X}: 0x{address:02X} is that address with the write bit already added."),
        (_, Some(own)) if Backpack::can_have(address) => {
            format!("Call 0x{own:02X}. If your backpack is at 0x{address:02X}, say --i2c-address 0x{address:02X}.")
        }
        (_, Some(own)) => format!("Call 0x{own:02X}."),
        (_, None) => "A PCF8574 is at 0x20 to 0x27 and a PCF8574A at 0x38 to 0x3F: with open jumpers, at the last of these. Check its power too.".into(),
    };
    let reader = &case.as_it_was.reader;
    Some(Cause {
        rows: reader
            .shows_text(&case.trial)
            .then(|| case.as_it_was.picture.rows()),
        explains: vec![crate::Rule::NoEnable],
        ..Cause::new("wrong-address", message, fix)
    })
}

/// A backlight that was off for all the text, or between its writes. One that goes off later is meant to.
pub(super) fn backlight_off(lcd: &Lcd, case: &Case, report: &Report) -> Option<Cause> {
    let map = lcd.setup().backpack?.map;
    let first_text = case
        .trial
        .strobes
        .iter()
        .find(|strobe| strobe.pulse.rs)?
        .pulse
        .fall;
    let changes = lcd.tape().changes.iter();
    let since_text = changes.filter(|&&(time, _)| time >= first_text);
    let mut lit = Vec::from_iter(since_text.map(|&(_, levels)| map.is_lit(levels)));
    lit.dedup();
    let strobes = case.trial.strobes.iter();
    let characters = strobes.filter(|strobe| strobe.pulse.rs).count() / 2;
    let message = match lit.iter().filter(|&&it| it).count() {
        _ if report.screen.is_lit() || !case.as_it_was.reader.shows_text(&case.trial) => {
            return None;
        }
        0 => "The backlight is left off, so the text can hardly be seen.",
        flashes if flashes > 2 && flashes >= characters => {
            "The backlight is on only during writes, so the text can hardly be seen."
        }
        _ => return None,
    };
    let (pin, level) = (
        map.port(LIGHT).ilog2(),
        if map.lit_by? { "high" } else { "low" },
    );
    let twin = PinMap::ALL
        .iter()
        .find(|other| other.pins == map.pins && **other != map);
    let twin = twin.map(|twin| {
        format!(" If the backpack is a {twin}, which has it the other way, say --backpack {twin}.")
    });
    let fix = format!(
        "Keep P{pin} {level} in every byte.{}",
        twin.unwrap_or_default()
    );
    Some(Cause::new("backlight-off", message, fix))
}
