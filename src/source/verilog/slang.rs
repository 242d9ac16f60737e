//! Having slang, in the pinned Yosys, check the design and print its tree.

use serde::Deserialize;

use super::text::{Text, is_written_by_user};
use crate::board::Family;
use crate::config::ConfigError;
use crate::job::{FlowError, Job, Runner, Tool};
use crate::source::cells;
use crate::source::scan::listing::LIMITS;
use crate::source::scan::token::Token;
use crate::source::scan::{Finding, Gravity};

/// As lenient as vendors' tools are. Each instance is printed whole.
const ARGUMENTS: &str = "-j 1 --ast-compilation-only --dump-ast --disable-instance-caching \
    --compat vcs --allow-use-before-declare --allow-merging-ansi-ports --allow-hierarchical-const \
    --relax-enum-conversions --allow-bare-value-param-assigment --timescale 1ns/1ps \
    --max-parse-depth 4096 --max-constexpr-steps 20000000 --error-limit 0 --diag-column-unit byte";

const TOO_WIDE: &str = "does-not-fit";
const SETS_A_WIRE: &str = "cannot assign to a net";
const MESSAGES: &str = "messages.json";

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Error,
    /// It is run, with a finding that has this id.
    Finding(&'static str),
    Harmless,
}

#[derive(Deserialize)]
struct Message {
    severity: String,
    message: String,
    /// A warning's name. An error has none, and the page's slang gives no codes, so errors go by their words.
    #[serde(default, rename = "optionName")]
    warning: String,
    #[serde(default)]
    location: String,
}

/// What slang made of a design.
pub(super) struct Answer {
    pub tree: String,
    pub findings: Vec<Finding>,
    /// The first error.
    pub refusal: Option<ConfigError>,
    /// The tokens that had to be constants, and are signals.
    pub signals: Vec<usize>,
}

/// `library` is the family whose cells Yosys is to declare, for a build.
pub(super) fn read(
    text: &Text,
    tokens: &[Token],
    top: &str,
    library: Option<Family>,
    runner: &dyn Runner,
) -> Result<Answer, FlowError> {
    let name = text.listing.name;
    let libraries = match library {
        Some(Family::Xc7) => "-v /share/xilinx/cells_sim.v -v /share/xilinx/cells_xtra.v",
        Some(Family::Ice40) => "-v /share/ice40/cells_sim.v -D NO_ICE40_DEFAULT_ASSIGNMENTS",
        Some(Family::Gowin) => "-v /share/gowin/cells_sim.v -v /share/gowin/cells_xtra_gw1n.v",
        _ => "",
    };
    let script =
        format!("read_slang {ARGUMENTS} --diag-json {MESSAGES} -f options {libraries} {name}");
    let job = Job::new(Tool::PortableYosys, "yosys.log")
        .with(["-qq", "-p", &script])
        .reading(name, &text.listing.bytes[..])
        // The top's name is the user's text, and a file of options has no commands in it.
        .reading("options", format!("--top {}", quoted_argument(top)))
        .handing_back(MESSAGES);
    let place = text.place(text.line_of(top, top).unwrap_or(1));
    let too_large = |what: &str| {
        place.error(format!(
            "{what}: the design is too large or nested too deeply, or a loop in it never ends"
        ))
    };
    let mut done = match runner.run(job.within(LIMITS)) {
        Err(error @ FlowError::TimedOut { .. }) => return Err(too_large(&error.to_string()).into()),
        outcome => outcome?,
    };
    let Ok(messages) = serde_json::from_str::<Vec<Message>>(&done.take_text(MESSAGES)) else {
        let signs = ["bad_alloc", "call stack exhausted", "memory fault"];
        return Err(match signs.iter().any(|it| done.log.contains(it)) {
            true => too_large("slang ran out of memory").into(),
            false => done.failure(&done.complaint()),
        });
    };

    let mut answer = Answer {
        tree: done.log,
        findings: Vec::new(),
        refusal: None,
        signals: Vec::new(),
    };
    answer
        .tree
        .drain(..answer.tree.find('{').unwrap_or_default());
    for message in messages {
        let at = message.token(text);
        let token = at.map(|at| &tokens[at]);
        let words = text
            .listing
            .restore(&message.words(at.map_or(&[], |at| &tokens[..=at])));
        match (message.verdict(token, text), token) {
            (Verdict::Finding(id), Some(token)) if is_written_by_user(token) => {
                let finding = token.place.finding(id, words + ".");
                answer.findings.push(if id == TOO_WIDE {
                    finding.weighing(Gravity::Grave)
                } else {
                    finding
                });
            }
            (Verdict::Error, _) => {
                let place = token.map_or(place, |it| &it.place);
                answer.refusal.get_or_insert(place.error(words));
                answer
                    .signals
                    .extend(at.filter(|_| message.says("reference to non-constant variable")));
            }
            _ => {}
        }
    }
    Ok(answer)
}

fn quoted_argument(text: &str) -> String {
    text.chars().flat_map(|it| ['\\', it]).collect()
}

impl Message {
    fn says(&self, start: &str) -> bool {
        self.message.starts_with(start)
    }

    /// The index of the token that it is about, unless that is in a vendor's library.
    fn token(&self, text: &Text) -> Option<usize> {
        let (line, column) = self
            .location
            .strip_prefix(text.listing.name)?
            .strip_prefix(':')?
            .split_once(':')?;
        let position = (line.parse().ok()?, column.parse().ok()?);
        let mut after = text.listing.positions.partition_point(|it| *it <= position);
        // A mark stands before the first token of its line.
        after += usize::from(
            text.listing
                .positions
                .get(after.wrapping_sub(1))
                .is_none_or(|it| it.0 < position.0),
        );
        Some(after.min(text.listing.positions.len()) - 1)
    }

    fn verdict(&self, token: Option<&Token>, text: &Text) -> Verdict {
        const NOT_STANDARD: Verdict = Verdict::Finding("not-standard");
        match self.warning.as_str() {
            _ if token.is_none() && self.location.contains("share/") => Verdict::Harmless,
            // Quartus takes these.
            "redefinition" => NOT_STANDARD,
            _ if self.says("instance name is required") || self.says("inconsistent dimensions") => {
                NOT_STANDARD
            }
            _ if self.says(SETS_A_WIRE)
                && token.is_some_and(|it| !text.keeps_wires_apart(&it.place)) =>
            {
                NOT_STANDARD
            }
            "index-oob" | "range-oob" => Verdict::Finding("out-of-range"),
            "vector-overflow" => Verdict::Finding(TOO_WIDE),
            // To slang these are only warnings.
            "undefined-param-override" | "range-select-reversed" => Verdict::Error,
            // Synthesis ignores `$display`.
            _ if ["format specifier", "format string"]
                .iter()
                .any(|it| self.message.contains(it)) =>
            {
                Verdict::Harmless
            }
            _ if ["error", "fatal"].contains(&self.severity.as_str()) => Verdict::Error,
            _ => Verdict::Harmless,
        }
    }

    /// `tokens` end with the one that it is about.
    fn words(&self, tokens: &[Token]) -> String {
        let name = tokens.last().map_or("", |it| &it.text);
        match self.warning.as_str() {
            "index-oob" | "range-oob" => self.past_an_end(tokens).unwrap_or(self.message.clone()),
            _ if self.says("unknown module") => cells::why_missing(name),
            _ if self.says(SETS_A_WIRE) => format!(
                "`{name}` is a wire, and a block can only set a variable; declare it as `reg`"
            ),
            "vector-overflow" => "a number does not fit in its own size. The width before its apostrophe is too small, so its top bits are lost".to_owned(),
            _ if self.says("expected ") => format!("syntax error: {}", self.message),
            _ => self.message.clone(),
        }
    }

    /// slang names the signal's type, and not the signal.
    fn past_an_end(&self, tokens: &[Token]) -> Option<String> {
        let mut depth = 0;
        let mut openings = tokens.windows(2).rev().filter(|it| {
            depth += i32::from(it[1].text == "]") - i32::from(it[1].text == "[");
            depth < 0 && it[1].text == "["
        });
        let name = &openings.next().filter(|it| it[0].text != "]")?[0].text;
        let (part, declared) = self
            .message
            .split_once(" of '")
            .or(self.message.split_once(" from '"))?;
        let (part, declared) = (part.rsplit(' ').next()?, declared.trim_end_matches('\''));
        let part = if part.starts_with('[') {
            part.to_owned()
        } else {
            format!("[{part}]")
        };
        Some(format!(
            "`{name}` has no {part}. It is only `{declared}`, so a read there gives 0 and a write is lost"
        ))
    }
}
