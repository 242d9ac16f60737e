//! A place in the sender's source.

/// The display never knows one. Whoever has the source may add it to a cause or a finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceLine {
    /// The file's name.
    pub file: String,
    /// From 1.
    pub line: usize,
    /// What the line holds, if that could be read.
    pub text: Option<Box<str>>,
    /// The signal in it that is meant, or nothing.
    pub name: String,
    /// What to say under that.
    pub label: String,
}
