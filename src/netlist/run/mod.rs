//! Running a circuit, as it is or with its free-running registers in orbits, whichever is quicker.

mod atlas;
mod course;
mod evaluate;
mod guard;
mod history;
mod memo;
mod packing;
mod step;
mod unrest;

use std::collections::HashMap;
use std::rc::Rc;

use self::course::Course;
pub(super) use self::step::MOST_ROUNDS;
use super::circuit::{Circuit, NodeId};
use super::orbit::Orbit;

/// The effort, in nanoseconds, between two looks at how the run is going. It grows while none helps.
const SHORTEST_SPELL: u64 = 2_000_000;
const LONGEST_SPELL: u64 = 500_000_000;
/// The effort for a tick below which nothing is changed: ten times real time at 100 MHz.
const QUICK_TICK: f64 = 1.0;

/// The logic oscillates with no clock. This has where, if that is in a user's source.
#[derive(Debug)]
pub struct NeverSettles(pub Option<String>);

/// A circuit with its power on.
pub struct Machine {
    plain: Course,
    /// While there is one, it has the state.
    orbiting: Option<Course>,
    /// That of the courses in orbit which are over.
    past_effort: u64,
    spell: Spell,
    /// The effort for a tick when the plain circuit last ran.
    plain_cost: f64,
    patience: u64,
    /// Whether the last orbits were quicker than none.
    has_gained: bool,
}

/// The effort and the tick at which one began, and the effort that it lasts.
struct Spell {
    effort: u64,
    tick: u64,
    length: u64,
}

impl Machine {
    pub fn new(circuit: Rc<Circuit>) -> Result<Self, NeverSettles> {
        let mut plain = Course::new(circuit);
        plain.power_on()?;
        Ok(Self {
            plain,
            orbiting: None,
            past_effort: 0,
            spell: Spell {
                effort: 0,
                tick: 0,
                length: SHORTEST_SPELL,
            },
            plain_cost: 0.0,
            patience: SHORTEST_SPELL,
            has_gained: false,
        })
    }

    /// From now on, works out every tick afresh. The result is the same.
    #[cfg(test)]
    pub fn stop_skipping(&mut self) {
        (self.plain.skips, self.spell.length) = (false, u64::MAX);
    }

    pub fn circuit(&self) -> &Circuit {
        &self.plain.circuit
    }

    #[inline]
    fn course(&mut self) -> &mut Course {
        self.orbiting.as_mut().unwrap_or(&mut self.plain)
    }

    /// Drives a port with `words`, the lowest first. Any that are missing are 0.
    pub fn set(
        &mut self,
        port: usize,
        words: impl Iterator<Item = u64>,
    ) -> Result<(), NeverSettles> {
        self.course().set(port, words)
    }

    /// What the circuit drives on a port, if anything.
    #[inline]
    pub fn get(&mut self, port: usize) -> Option<u64> {
        self.course().get(port)
    }

    /// Runs from one to `cycles` cycles of the board's clock, and returns how many. It stops after
    /// any that changes a watched output.
    pub fn run(&mut self, cycles: u64) -> Result<u64, NeverSettles> {
        let done = self.course().run(cycles)?;
        if self.effort() - self.spell.effort >= self.spell.length {
            let length = self.change_course();
            self.spell = Spell {
                effort: self.effort(),
                tick: self.course().tick(),
                length,
            };
        }
        Ok(done)
    }

    /// Returns the length of the next spell.
    fn change_course(&mut self) -> u64 {
        let cost = (self.effort() - self.spell.effort) as f64
            / (self.course().tick() - self.spell.tick) as f64;
        if cost < QUICK_TICK {
            self.patience = SHORTEST_SPELL;
            return SHORTEST_SPELL;
        }
        let patience = self.patience;
        let more_patience = LONGEST_SPELL.min(2 * patience);
        let Some(course) = &self.orbiting else {
            self.plain_cost = cost;
            let orbits = self.plain.find_orbits();
            if orbits.is_empty() {
                self.patience = more_patience;
                return patience;
            }
            self.launch(orbits);
            return if self.has_gained {
                patience
            } else {
                SHORTEST_SPELL
            };
        };
        let (unread, all) = (course.seldom_read_orbits(), course.circuit.orbits.len());
        self.land();
        if (1..all).contains(&unread.len()) {
            self.launch(unread);
            return patience;
        }
        (self.has_gained, self.patience) = (2.0 * cost < self.plain_cost, more_patience);
        if self.has_gained {
            SHORTEST_SPELL
        } else {
            patience
        }
    }

    fn launch(&mut self, orbits: Vec<Orbit>) {
        let mut course = Course::new(self.plain.circuit.with_orbits(orbits).into());
        course.take_over(&mut self.plain);
        self.past_effort += 50 * course.circuit.nodes.len() as u64;
        self.orbiting = Some(course);
    }

    fn land(&mut self) {
        if let Some(mut course) = self.orbiting.take() {
            self.plain.take_over(&mut course);
            self.past_effort += course.effort();
        }
    }

    /// How many ticks and changes of an input were new to it.
    pub fn steps_worked_out(&self) -> u64 {
        self.plain.steps_worked_out + self.orbiting.as_ref().map_or(0, |it| it.steps_worked_out)
    }

    /// Roughly how many nanoseconds of a processor the run has taken. It is counted and not timed,
    /// so what is decided by it is the same in every run.
    #[inline]
    pub fn effort(&self) -> u64 {
        self.past_effort + self.plain.effort() + self.orbiting.as_ref().map_or(0, Course::effort)
    }

    /// The registers that have done most to keep time from being skipped, the worst first.
    pub fn busiest(&self) -> Vec<&str> {
        self.plain.busiest()
    }

    /// Each register's value, and the words of the memories.
    pub(super) fn contents(&mut self) -> (HashMap<NodeId, u64>, Vec<u64>) {
        self.land();
        (self.plain.registers(), self.plain.cells().to_vec())
    }
}

#[inline]
fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
