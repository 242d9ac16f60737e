use rust_hdl::prelude::*;

use crate::hdl::Register;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub(super) enum Game {
    /// For all the switches to be up. Raising them now is not cheating.
    Waiting,
    Ready,
    Spinning,
    Cheated,
    Jackpot,
    FreeGame,
    Loser,
}

/// The rules of the game. A result or an error stays until `reset`.
#[derive(LogicBlock, Default)]
pub(super) struct Referee {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// The debounced switches. SW0 starts the game.
    pub up: [Signal<In, Bit>; 4],
    pub rising: [Signal<In, Bit>; 4],
    /// SW0 has been seen down once. It may have moved first, and only have bounced for longer.
    pub start_may_follow: Signal<In, Bit>,
    pub left: Signal<In, Bits<4>>,
    pub middle: Signal<In, Bits<4>>,
    pub right: Signal<In, Bits<4>>,
    pub game: Signal<Out, Game>,
    state: Register<Game>,
    all_free: Signal<Local, Bit>,
    all_stopped: Signal<Local, Bit>,
    raised: Signal<Local, Bit>,
}

impl Logic for Referee {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state);
        self.game.next = self.state.q.val();
        self.all_free.next = self.up[1].val() && self.up[2].val() && self.up[3].val();
        self.all_stopped.next = !self.up[1].val() && !self.up[2].val() && !self.up[3].val();
        self.raised.next = self.rising[0].val()
            || self.rising[1].val()
            || self.rising[2].val()
            || self.rising[3].val();

        match self.state.q.val() {
            Game::Waiting => {
                if self.up[0].val() && self.all_free.val() {
                    self.state.d.next = Game::Ready;
                }
            }
            Game::Ready => {
                if !self.up[0].val() {
                    self.state.d.next = Game::Spinning;
                } else if !self.all_free.val() && !self.start_may_follow.val() {
                    self.state.d.next = Game::Cheated;
                }
            }
            Game::Spinning => {
                if self.raised.val() {
                    self.state.d.next = Game::Cheated;
                } else if self.all_stopped.val() {
                    if self.left.val() == self.middle.val() && self.left.val() == self.right.val() {
                        self.state.d.next = Game::Jackpot;
                    } else if self.left.val() == self.middle.val()
                        || self.left.val() == self.right.val()
                        || self.middle.val() == self.right.val()
                    {
                        self.state.d.next = Game::FreeGame;
                    } else {
                        self.state.d.next = Game::Loser;
                    }
                }
            }
            _ => {}
        }
        if self.reset.val() {
            self.state.d.next = Game::Waiting;
        }
    }
}
