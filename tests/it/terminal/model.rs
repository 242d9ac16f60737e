//! What docs/terminal.md says of the ANSI protocol, in plain Rust.

/// A token of the stream. The model never sees bytes, so it shares no parser with the hardware.
#[derive(Clone, Debug)]
pub enum Token {
    /// These bytes show as this character.
    Shown(Vec<u8>, char),
    /// These bytes change nothing.
    Swallowed(&'static str),
    LineFeed,
    Return,
    Backspace(u8),
    Clear(&'static str),
    MoveTo(usize, usize),
    EraseInRow(usize),
    EraseInPage(usize),
}

impl Token {
    pub fn bytes(&self) -> Vec<u8> {
        // A zero may be left out.
        let number = |n: &usize| {
            if *n == 0 {
                String::new()
            } else {
                n.to_string()
            }
        };
        match self {
            Self::Shown(bytes, _) => bytes.clone(),
            Self::Swallowed(text) | Self::Clear(text) => text.as_bytes().to_vec(),
            Self::LineFeed => vec![b'\n'],
            Self::Return => vec![b'\r'],
            Self::Backspace(byte) => vec![*byte],
            Self::MoveTo(row, 0) => format!("\x1b[{}H", number(row)).into(),
            Self::MoveTo(row, column) => format!("\x1b[{};{column:03}f", number(row)).into(),
            Self::EraseInRow(part) => format!("\x1b[{}K", number(part)).into(),
            Self::EraseInPage(part) => format!("\x1b[{part}J").into(),
        }
    }

    pub fn random(random: &mut fastrand::Rng) -> Self {
        let shown = |text: &str, character| Self::Shown(text.into(), character);
        match random.u8(..100) {
            0..62 => {
                let character = random.char(' '..='[');
                shown(&character.to_string(), character)
            }
            62..70 => {
                let odd = [("°", '°'), ("→", '→'), ("μ", 'µ'), ("\t", ' '), ("~", '?')];
                let lacking = [("é", '?'), ("€", '?'), ("↑", '?'), ("🙂", '?')];
                let (text, character) = random.choice([&odd[..], &lacking].concat()).unwrap();
                shown(text, character)
            }
            70..73 => {
                let broken: [&[u8]; 4] = [b"\xc2", b"\xe2\x86", b"\xf0\x9f\x99", b"\xff"];
                Self::Shown(random.choice(broken).unwrap().to_vec(), '?')
            }
            73..79 => Self::Swallowed(random.choice(SWALLOWED).unwrap()),
            79..86 => Self::LineFeed,
            86..89 => Self::Return,
            89..92 => Self::Backspace(random.choice([0x08, 0x7f]).unwrap()),
            92..95 => {
                let column = [random.usize(..45), random.usize(..1000)];
                Self::MoveTo(random.usize(..6), random.choice(column).unwrap())
            }
            95..98 => Self::EraseInRow(random.usize(..4)),
            98 => Self::EraseInPage(random.usize(..4)),
            _ => Self::Clear(random.choice(["\x0c", "\x1bc"]).unwrap()),
        }
    }
}

const SWALLOWED: [&str; 13] = [
    "\0",
    "\x07",
    "\x1b[m",
    "\x1b[38;5;208m",
    "\x1b[38:2::1:2:3m",
    "\x1b[?25l",
    "\x1b[?2J",
    "\x1b[1;1;1H",
    "\x1b[2 q",
    "\x1b(B",
    "\x1b7",
    "\x1b]0;a [2J titlé\x07",
    "\x1bPq#0\x1b\\",
];

pub struct Model {
    cells: Vec<Vec<char>>,
    /// One past the last row, or the last column, until something more comes.
    row: usize,
    column: usize,
}

impl Model {
    pub fn new(columns: usize, rows: usize) -> Self {
        Self {
            cells: vec![vec![' '; columns]; rows],
            row: 0,
            column: 0,
        }
    }

    pub fn rows(&self) -> Vec<String> {
        let text = |row| String::from_iter(row).trim_end().to_owned();
        self.cells.iter().map(text).collect()
    }

    pub fn take(&mut self, token: &Token) {
        let (rows, columns) = (self.cells.len(), self.cells[0].len());
        match *token {
            Token::Shown(_, character) => {
                if self.column == columns {
                    self.take(&Token::LineFeed);
                }
                self.scroll_into_view();
                self.cells[self.row][self.column] = character;
                self.column += 1;
            }
            Token::Swallowed(_) => {}
            Token::LineFeed => {
                self.scroll_into_view();
                (self.row, self.column) = (self.row + 1, 0);
            }
            Token::Return => self.column = 0,
            Token::Backspace(_) if self.column == 0 => {}
            Token::Backspace(_) => {
                self.column -= 1;
                self.cells[self.row][self.column] = ' ';
            }
            Token::Clear(_) => *self = Self::new(columns, rows),
            Token::MoveTo(row, column) => {
                (self.row, self.column) = (row.clamp(1, rows) - 1, column.clamp(1, columns) - 1);
            }
            Token::EraseInRow(part) => self.erase(part, self.row..self.row + 1),
            Token::EraseInPage(part) => self.erase(part, 0..rows),
        }
    }

    fn scroll_into_view(&mut self) {
        if self.row == self.cells.len() {
            self.row -= 1;
            self.cells.rotate_left(1);
            self.cells[self.row].fill(' ');
        }
    }

    fn erase(&mut self, part: usize, rows: std::ops::Range<usize>) {
        let cursor = (self.row, self.column);
        for (y, row) in self.cells.iter_mut().enumerate() {
            for (x, cell) in row.iter_mut().enumerate() {
                if rows.contains(&y) && [(y, x) >= cursor, (y, x) <= cursor, true, false][part] {
                    *cell = ' ';
                }
            }
        }
    }
}
