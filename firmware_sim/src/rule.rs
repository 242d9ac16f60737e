//! Everything that a sender can get wrong: its name, and what to do about it.

use std::fmt;

/// Each row is a variant, its name and its fix.
macro_rules! rules {
    ($($(#[$doc:meta])* $rule:ident, $name:literal, $fix:literal;)*) => {
        /// A rule of the datasheet, or a known mistake. It prints as its [`name`](Self::name).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = concat!("`", $name, "`:")] $(#[$doc])* $rule,)*
        }

        const RULES: &[(Rule, &str, &str)] = &[$((Rule::$rule, $name, $fix),)*];
    };
}

rules! {
    /// RS and R/W settle before E rises.
    AddressSetup, "tAS",
        "Set RS and R/W at least 60 ns before raising E, and leave them until it has fallen.";
    /// RS and R/W stay after E falls.
    AddressHold, "tAH", "Lower E first, and change RS and R/W at least 20 ns later.";
    /// the time for which E is high.
    EnableHigh, "PWEH", "Keep E high for at least 480 ns.";
    /// the time for which E is low.
    EnableLow, "PWEL", "Keep E low for at least 450 ns between pulses.";
    /// from one rise of E to the next.
    EnableCycle, "tcycE",
        "Start E pulses at least 1.2 µs apart, also between the two nibbles of a byte.";
    /// data settles before E falls.
    DataSetup, "tDSW", "Put the data on the pins at least 195 ns before lowering E.";
    /// data stays after E falls.
    DataHold, "tH", "Lower E first, and change the data at least 10 ns later.";
    /// only the busy flag may be read until an instruction has finished.
    Busy, "busy",
        "Wait 65 µs after every byte and every lone start-up nibble, and 3 ms after Clear or \
         Home; or poll the busy flag.";
    /// the wait before the first write.
    PowerOn, "power-on", "Wait 40 ms after power-on before the first E pulse.";
    /// the waits between the three writes of 0x3 that follow power-on.
    WakeUp, "wake-up", "Wait 4.1 ms after the first 0x3, and 100 µs after the second.";
    /// the host drives the data pins during a read.
    Contention, "contention",
        "Release the data pins before raising E for a read, or keep R/W low to write.";
    /// a pin is X or Z when the chip looks at it.
    UndefinedPin, "undefined-pin",
        "Connect the pin, give its register a reset or initial value, and drive it from one \
         place only.";
    /// text is written where DDRAM has no cell.
    InvalidAddress, "invalid-address",
        "The first line is at 0x00 to 0x27 and the second at 0x40 to 0x67: send 0xC0 to reach \
         the second.";
    /// RAM is read without setting an address first.
    StaleRead, "stale-read", "Set the address again between a write and a read.";
    /// E never pulses.
    NoEnable, "no-enable",
        "The chip takes a write as E falls. Check that the clock runs, that the reset is \
         released, that this is the right signal, and that the run outlasts the power-on wait.";
    /// no Function Set suits the wiring.
    NeverInitialised, "never-initialised",
        "With RS and R/W low, send the nibbles 3, 3, 3, 2 and then 0x28 (on an 8-bit bus: 0x30 \
         three times and 0x38), and then 0x0C, 0x01, 0x06.";
    /// the display is left switched off.
    DisplayOff, "display-off", "Send 0x0C: the datasheet's start-up leaves the display off.";
    /// the display needs two lines, and the chip drives one.
    OneLineMode, "one-line-mode",
        "Send Function Set 0x28 (0x38 on an 8-bit bus), and wait 65 µs after the lone nibble 2 \
         that comes before it.";
    /// the lines or the font change after the start-up.
    LateFunctionSet, "late-function-set",
        "Choose the lines and the font before any other instruction.";
    /// the sender and the chip disagree on where a byte begins.
    NibblePhase, "nibble-phase",
        "Give every byte and every busy-flag read exactly two E pulses, drive E from a register, \
         and start with the nibbles 3, 3, 3, 2 after every reset.";
    /// text is written where the display does not show it.
    OffScreen, "off-screen",
        "Text does not wrap at the end of a row: set the address for each (0x80 for the first, \
         0xC0 for the second). Check the display's size too.";
    /// a 16x4 display is addressed as a 20x4.
    RowAddress, "row-address", "On a 16x4, send 0x90 for the third row and 0xD0 for the fourth.";
    /// text is written into the glyph memory.
    TextInCgram, "text-in-cgram", "After defining a glyph, set a DDRAM address (such as 0x80).";
    /// the data pins are in reverse order.
    ReversedData, "reversed-data", "Connect the most significant data bit to DB7.";
    /// the sender waits for a busy flag that never drops.
    EndlessPoll, "endless-poll",
        "Give up polling after a few milliseconds and go on with fixed waits. A poll needs R/W \
        high, and DB7 read back from the display.";
    /// the period of SCL, and the times for which it is low and high.
    I2cClock, "i2c-clock",
        "Run SCL at 100 kHz or less: low for at least 4.7 µs, and high for 4 µs.";
    /// SDA settles before SCL rises.
    I2cData, "i2c-data", "Change SDA while SCL is low, at least 250 ns before it rises.";
    /// the times around a start and a stop.
    I2cStartStop, "i2c-start-stop",
        "Keep SCL high for 4.7 µs before a start, 4 µs after it and 4 µs before a stop, and wait \
         4.7 µs after a stop.";
}

impl Rule {
    /// Every rule.
    pub fn all() -> impl Iterator<Item = Self> {
        RULES.iter().map(|&(rule, ..)| rule)
    }

    /// The datasheet's symbol, or a short name where it has none.
    pub fn name(self) -> &'static str {
        RULES[self as usize].1
    }

    /// The likely fix. Its figures suit every chip that [`Chip::safe`](crate::Chip::safe) covers.
    pub fn fix(self) -> &'static str {
        RULES[self as usize].2
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
