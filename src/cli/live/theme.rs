use ratatui::style::Style;

/// The board's styles. No state is told by colour alone.
pub(super) struct Theme {
    pub display: Style,
    pub title: Style,
    pub key: Style,
    pub on: Style,
    pub off: Style,
    pub quiet: Style,
    pub warning: Style,
    pub violation: Style,
}

impl Theme {
    pub fn new(in_colour: bool) -> Self {
        use ratatui::style::Color::Indexed;

        let (plain, bold) = (Style::new(), Style::new().bold());
        let pick = |coloured, otherwise| if in_colour { coloured } else { otherwise };
        Self {
            // Black on yellow-green, from the part of the palette that no terminal theme alters.
            display: pick(plain.fg(Indexed(16)).bg(Indexed(148)), plain),
            title: bold,
            key: pick(plain.cyan(), plain),
            on: pick(bold.green(), bold),
            off: plain,
            quiet: plain.dim(),
            warning: pick(plain.yellow(), plain),
            violation: pick(bold.red(), bold),
        }
    }
}
