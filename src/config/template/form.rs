//! A field's type, and the forms that it can be shown in.

/// The columns of dots in one cell.
pub(crate) const BAR_COLUMNS: usize = 5;

/// The most characters in a `str`: the widest row.
const LONGEST_STRING: usize = 40;

/// What is on a field's port. `char` is `u8`, and a choice of words is as wide as it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Type {
    pub bits: usize,
    pub signed: bool,
}

impl Type {
    pub fn unsigned(bits: usize) -> Self {
        Self {
            bits,
            signed: false,
        }
    }

    /// `u1` to `u64`, or `i1` to `i64`.
    pub(super) fn integer(text: &str) -> Option<Self> {
        let bits = count(text.strip_prefix(['u', 'i'])?).filter(|bits| (1..=64).contains(bits))?;
        Some(Self {
            bits,
            signed: text.starts_with('i'),
        })
    }

    /// `char`, or `str1` to `str40`.
    pub(super) fn characters(text: &str) -> Option<Self> {
        let length = if text == "char" {
            1
        } else {
            count(text.strip_prefix("str")?)?
        };
        (1..=LONGEST_STRING)
            .contains(&length)
            .then(|| Self::unsigned(8 * length))
    }

    /// An integer's largest value.
    pub fn largest(self) -> u64 {
        (u64::MAX >> (64 - self.bits)) >> u8::from(self.signed)
    }
}

pub(crate) enum Form {
    Number(Number),
    /// The codes of each word.
    Words(Vec<Vec<u8>>),
    Characters(usize),
    Bar(usize),
}

impl Form {
    /// Reads what follows an integer's type: `bar10`, or a number's format.
    pub(super) fn of_integer(kind: Type, text: &str) -> Result<Self, String> {
        match text.strip_prefix("bar").map(count) {
            None => Number::parse(kind, text).map(Self::Number),
            Some(Some(cells @ 1..)) if kind.largest() > 0 => Ok(Self::Bar(cells)),
            Some(_) => Err(
                "a bar needs a number of cells, as in bar10, and a type that can be above 0"
                    .to_owned(),
            ),
        }
    }

    pub fn width(&self) -> usize {
        match self {
            Self::Number(number) => number.width,
            Self::Words(words) => words.iter().map(Vec::len).fold(1, usize::max),
            Self::Characters(cells) | Self::Bar(cells) => *cells,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Number {
    pub radix: u8,
    pub capitals: bool,
    /// The top bit is a sign. Hexadecimal and binary show the raw bits.
    pub signed: bool,
    pub plus: bool,
    pub zeros: bool,
    pub width: usize,
    /// The digits after the point; with none there is no point.
    pub decimals: usize,
}

impl Number {
    /// Reads `[+][0][WIDTH][.DECIMALS][x|X|b]`, as Rust's `format!` does.
    fn parse(kind: Type, text: &str) -> Result<Self, String> {
        let form = || {
            "a format is [+][0][WIDTH][.DECIMALS][x|X|b], as in +6.1 or 04X, or barCELLS".to_owned()
        };
        let (rest, radix) = match (text.strip_suffix(['x', 'X']), text.strip_suffix('b')) {
            (Some(rest), _) => (rest, 16),
            (_, Some(rest)) => (rest, 2),
            _ => (text, 10),
        };
        let (plus, rest) = rest
            .strip_prefix('+')
            .map_or((false, rest), |rest| (true, rest));
        let (zeros, rest) = rest
            .strip_prefix('0')
            .map_or((false, rest), |rest| (true, rest));
        let (width, decimals) = rest.split_once('.').unwrap_or((rest, "0"));
        let decimals = count(decimals).ok_or_else(form)?;
        if decimals > 0 && radix != 10 {
            return Err("only a decimal number can have a point".to_owned());
        }

        let signed = kind.signed && radix == 10;
        let furthest = Type { signed, ..kind }.largest() + u64::from(signed);
        let digits = (furthest.ilog(radix.into()) as usize + 1).max(decimals + 1);
        let point = usize::from(decimals > 0);
        let width = match width {
            "" => usize::from(signed || plus) + digits + point,
            width => count(width).ok_or_else(form)?,
        };
        let narrowest = usize::from(plus) + 1 + point + decimals;
        if width < narrowest {
            return Err(format!(
                "even zero needs {narrowest} cell(s) in this format"
            ));
        }
        Ok(Self {
            radix,
            capitals: text.ends_with('X'),
            signed,
            plus,
            zeros,
            width,
            decimals,
        })
    }

    /// The cells that can hold a digit: all but the point's.
    pub fn places(&self) -> usize {
        self.width - usize::from(self.decimals > 0)
    }

    /// The place, counted from the right, of the cell at `offset` from the left. The point has none.
    pub fn place_at(&self, offset: usize) -> Option<usize> {
        match self.width - 1 - offset {
            from_right if self.decimals == 0 || from_right < self.decimals => Some(from_right),
            from_right if from_right == self.decimals => None,
            from_right => Some(from_right - 1),
        }
    }
}

/// A small whole number, in digits alone.
fn count(text: &str) -> Option<usize> {
    let digits = Some(text).filter(|text| text.bytes().all(|digit| digit.is_ascii_digit()))?;
    digits.parse::<u16>().ok().map(usize::from)
}
