//! A strict virtual HD44780 character LCD.
