//! The screens that a person would read, without those that were only being written.

use firmware_sim::{Screen, Time};

use crate::bench::is_blank;

/// A sender that takes longer than this over a character means it to be seen arriving.
const SLOWEST_WRITING: Time = Time::from_ms(100);

/// Leaves out each frame that soon gives way to more of the same rewriting: no cell changes twice
/// in one, except that a cleared one is filled.
pub fn settled(frames: &[(Time, Screen)]) -> Vec<(Time, Screen)> {
    let cells: Vec<_> = frames.iter().map(|(_, it)| it.codes().concat()).collect();
    let (mut kept, mut before) = (Vec::<(Time, Screen)>::new(), None::<&Vec<u8>>);
    for (index, frame) in frames.iter().enumerate() {
        let now = &cells[index];
        let is_passing = frames.get(index + 1).is_some_and(|(time, _)| {
            let is_rewritten = |cell: usize| {
                let was = before.map_or(b' ', |before| before[cell]);
                now[cell] != was && now[cell] != b' ' && now[cell] != cells[index + 1][cell]
            };
            *time < frame.0 + SLOWEST_WRITING && !(0..now.len()).any(is_rewritten)
        });
        if !is_passing {
            // The blocks of a display that has yet to start are no screen of their own.
            let blocks = kept.pop_if(|(_, last)| is_blank(last) && is_blank(&frame.1));
            kept.push((blocks.map_or(frame.0, |(time, _)| time), frame.1.clone()));
            before = Some(now);
        }
    }
    kept
}

/// Whether the display has only been filled so far, and has not been left alone since `time`.
pub fn is_filling_since(frames: &[(Time, Screen)], time: Time) -> bool {
    let only_adds = |pair: &[(Time, Screen)]| {
        let [one, next] = [0, 1].map(|index| pair[index].1.codes().concat());
        (one.iter().zip(next)).all(|(&one, next)| one == b' ' || one == next)
    };
    let mut changes = frames
        .windows(2)
        .filter(|it| it[0].1.codes() != it[1].1.codes());
    frames.windows(2).all(only_adds) && changes.next_back().is_some_and(|it| it[1].0 > time)
}
