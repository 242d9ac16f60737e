//! An error as the page shows it: its words, its line, and the options that it suggests.

use serde::Serialize;

use crate::bench::BenchError;
use crate::config::ConfigError;
use crate::job::FlowError;
use crate::view::message::quotation;

#[derive(Serialize)]
pub struct Refusal {
    message: String,
    remarks: Vec<Remark>,
    offers: Vec<Offer>,
}

/// What the editor shows at a line.
#[derive(Serialize)]
pub struct Remark {
    pub file: String,
    pub line: usize,
    pub message: String,
    pub is_error: bool,
}

/// Options to be given together, each with its value unless it is a flag.
pub type Offer = Vec<(String, String)>;

const OFFERED: [&str; 8] = [
    "source",
    "top",
    "board",
    "signal",
    "wiring",
    "constraints",
    "sample-rate",
    "powered",
];

/// What each line of `text` tells the user to type.
pub fn offers(text: &str) -> Vec<Offer> {
    let in_line = |line: &str| {
        let start = line.find(" --")?;
        let words = shlex::split(&line[start..])
            .unwrap_or_else(|| line[start..].split(' ').map(str::to_owned).collect());
        let mut words = words
            .iter()
            .map(|it| it.trim_end_matches(['.', ',', ';']))
            .filter(|it| !it.is_empty());
        let mut offer = Offer::new();
        while let Some(name) = words
            .next()
            .and_then(|it| it.strip_prefix("--"))
            .filter(|it| OFFERED.contains(it))
        {
            let value = if name == "powered" { "" } else { words.next()? };
            offer.push((name.to_owned(), value.to_owned()));
        }
        let is_whole = offer
            .iter()
            .all(|it| !it.1.ends_with("NAME") && !it.1.ends_with("PORT"));
        // In the middle of a sentence, the word that follows may be no value.
        let is_set_off =
            line[..start].trim_end().ends_with([':', ' ']) || line[..start].trim().is_empty();
        let ends_it = words.next().is_none();
        (!offer.is_empty() && is_whole && (is_set_off || ends_it)).then_some(offer)
    };
    text.lines().filter_map(in_line).collect()
}

impl Refusal {
    pub fn saying(message: impl ToString) -> Self {
        let message = message.to_string();
        Self {
            offers: offers(&message),
            remarks: Vec::new(),
            message,
        }
    }
}

impl From<ConfigError> for Refusal {
    fn from(error: ConfigError) -> Self {
        let remark = error.line.map(|line| Remark {
            file: error.place.clone(),
            line,
            message: error.cause.clone(),
            is_error: true,
        });
        Self {
            message: format!("{error}{}", quotation(&error)),
            remarks: Vec::from_iter(remark),
            ..Self::saying(&error)
        }
    }
}

impl From<FlowError> for Refusal {
    fn from(error: FlowError) -> Self {
        match error {
            FlowError::Input(error) | FlowError::Bench(BenchError::LogicLoopAt(error)) => {
                error.into()
            }
            other => Self::saying(other),
        }
    }
}

impl From<clap::Error> for Refusal {
    fn from(error: clap::Error) -> Self {
        Self::saying(error.to_string().trim_start_matches("error: ").trim_end())
    }
}
