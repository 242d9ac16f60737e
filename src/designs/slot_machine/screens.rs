use rust_hdl::prelude::*;

use super::referee::Game;
use crate::hd44780::Size;
use crate::hdl::Rom;

/// The reels' frame. Each digit is put into the low bits of a `0`.
const REELS: &str = "     |0|0|0|    ";

/// What each cell shows at each stage of the game.
#[derive(LogicBlock)]
pub(super) struct Screens {
    pub game: Signal<In, Game>,
    pub current: [Signal<In, Bits<4>>; 3],
    pub coming: [Signal<In, Bits<4>>; 3],
    pub position: Signal<In, Bits<16>>,
    pub character: Signal<Out, Bits<8>>,
    reels: Rom<Bits<8>>,
    cheated: Rom<Bits<8>>,
    jackpot: Rom<Bits<8>>,
    free_game: Rom<Bits<8>>,
    loser: Rom<Bits<8>>,
    /// Which reel a cell shows, one bit for each, and in bit 3 whether it is in the top row.
    windows: Rom<Bits<4>>,
    digit: Signal<Local, Bits<4>>,
}

/// Every cell of the glass, with `rows` centred in its first two rows, an odd space on the right.
fn centred(size: Size, rows: [&str; 2]) -> Vec<u8> {
    let row = |number: usize| format!("{:^1$}", rows.get(number).unwrap_or(&""), size.columns());
    (0..size.rows())
        .flat_map(|number| row(number).into_bytes())
        .collect()
}

impl Screens {
    pub fn new(size: Size) -> Self {
        let rom = |rows| Rom::new(centred(size, rows).into_iter().map(ToBits::to_bits));
        let mut windows = vec![0_u8; size.cells()];
        let frame = centred(size, [REELS, REELS]);
        for (number, cell) in (0..size.cells())
            .filter(|&cell| frame[cell] == b'0')
            .enumerate()
        {
            windows[cell] = u8::from(number < 3) << 3 | 1 << (number % 3);
        }
        Self {
            game: Signal::default(),
            current: Default::default(),
            coming: Default::default(),
            position: Signal::default(),
            character: Signal::default(),
            reels: rom([REELS, REELS]),
            cheated: rom(["ERROR", "game stopped"]),
            jackpot: rom(["Jackpots!", "Game over"]),
            free_game: rom(["Free Game!", "Game over"]),
            loser: rom(["Loser!", "Game over"]),
            windows: Rom::new(windows.into_iter().map(ToBits::to_bits)),
            digit: Signal::default(),
        }
    }
}

impl Logic for Screens {
    #[hdl_gen]
    fn update(&mut self) {
        self.reels.address.next = self.position.val();
        self.cheated.address.next = self.position.val();
        self.jackpot.address.next = self.position.val();
        self.free_game.address.next = self.position.val();
        self.loser.address.next = self.position.val();
        self.windows.address.next = self.position.val();

        self.digit.next = 0.into();
        for i in 0..3 {
            if self.windows.data.val().get_bit(i) {
                if self.windows.data.val().get_bit(3) {
                    self.digit.next = self.coming[i].val();
                } else {
                    self.digit.next = self.current[i].val();
                }
            }
        }
        match self.game.val() {
            Game::Cheated => self.character.next = self.cheated.data.val(),
            Game::Jackpot => self.character.next = self.jackpot.data.val(),
            Game::FreeGame => self.character.next = self.free_game.data.val(),
            Game::Loser => self.character.next = self.loser.data.val(),
            _ => self.character.next = self.reels.data.val() | bit_cast::<8, 4>(self.digit.val()),
        }
    }
}
