use num_bigint::BigUint;

use super::memo::Memo;
use super::skipper::Skipper;
use super::{BenchError, Device};
use crate::hdl::{Port, Top};

/// Runs a [`Top`]'s own Rust blocks, and jumps over the stretches that only repeat.
pub struct Simulator {
    top: Top,
    outputs: Vec<Option<u64>>,
    shortcuts: Option<(Memo, Skipper)>,
    stepped: u64,
}

impl Simulator {
    pub fn new(top: Top) -> Result<Self, BenchError> {
        let mut simulator = Self::without_skipping(top)?;
        if let Ok(state) = simulator.top.state() {
            let memo = Memo::new(state.clone(), &mut simulator.top)?;
            simulator.shortcuts = Some((memo, Skipper::new(state)));
        }
        Ok(simulator)
    }

    /// One whose blocks work out every cycle. The result is the same, thousands of times later.
    pub fn without_skipping(mut top: Top) -> Result<Self, BenchError> {
        top.settle().ok_or(BenchError::LogicLoop)?;
        Ok(Self {
            outputs: top.outputs(),
            shortcuts: None,
            stepped: 0,
            top,
        })
    }

    /// How many cycles the blocks have worked out.
    pub fn cycles_stepped(&self) -> u64 {
        self.stepped
    }

    /// Reads the outputs, and says whether they have changed.
    fn update_outputs(&mut self) -> bool {
        let outputs = match &mut self.shortcuts {
            Some((memo, _)) if memo.outputs() == self.outputs => return false,
            Some((memo, skipper)) => {
                skipper.forget();
                memo.outputs().to_vec()
            }
            None => self.top.outputs(),
        };
        std::mem::replace(&mut self.outputs, outputs) != self.outputs
    }
}

impl Device for Simulator {
    fn ports(&self) -> &[Port] {
        self.top.ports()
    }

    fn set(&mut self, port: usize, value: &BigUint) -> Result<(), BenchError> {
        self.top.set(port, value);
        match &mut self.shortcuts {
            Some((memo, skipper)) => {
                skipper.forget();
                memo.input_changed(&mut self.top, port, value)?;
            }
            None => self.top.settle().ok_or(BenchError::LogicLoop)?,
        }
        self.update_outputs();
        Ok(())
    }

    fn why_slow(&self) -> Option<String> {
        let block = self.top.state().err()?;
        Some(format!(
            "`{block}` keeps state that the bench cannot see, so every cycle is simulated; \
             lcdgen's `Register`, `Counter` and `Ram` let it skip time"
        ))
    }

    fn get(&self, port: usize) -> Option<u64> {
        self.outputs[port]
    }

    fn run(&mut self, cycles: u64) -> Result<u64, BenchError> {
        let mut done = 0;
        while done < cycles {
            self.stepped += u64::from(match &mut self.shortcuts {
                Some((memo, _)) => memo.step(&mut self.top)?,
                None => self
                    .top
                    .clock_edge()
                    .map(|()| true)
                    .ok_or(BenchError::LogicLoop)?,
            });
            done += 1;
            if self.update_outputs() {
                break;
            }
            if let Some((_, skipper)) = &mut self.shortcuts {
                done += skipper.after_cycle(cycles - done);
            }
        }
        Ok(done)
    }
}
