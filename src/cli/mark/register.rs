//! The class's marks as they come in, which can be handed over at any moment.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::bail;
use indicatif::{ProgressBar, ProgressStyle};

use super::Args;
use super::apart::Sheet;
use crate::cli::Verdict;
use crate::cli::output::{note, show};
use crate::host::files::{create_folder, text_of, write_whole};
use crate::job::FlowError;
use crate::task::mark::{Marks, Paper, Submission, feedback, results};
use crate::view::text::printable;

pub(super) struct Register {
    paper: Arc<Paper>,
    class: Vec<Marks>,
    /// Where each one's feedback goes, if anywhere.
    pages: Vec<PathBuf>,
    csv: Option<PathBuf>,
    is_json: bool,
    bar: ProgressBar,
    /// The first page that could not be written.
    failure: Option<FlowError>,
    is_closed: bool,
}

impl Register {
    pub fn open(
        args: &Args,
        paper: Arc<Paper>,
        submissions: &[Submission],
    ) -> anyhow::Result<Self> {
        let (mut pages, mut names) = (Vec::new(), HashSet::new());
        if let Some(folder) = &args.feedback {
            create_folder(folder)?;
            pages.extend(
                submissions
                    .iter()
                    .map(|it| folder.join(page_name(it, &mut names))),
            );
        }
        if let Some(page) = pages
            .iter()
            .find(|it| it.exists() && !text_of(it).contains(feedback::SIGNATURE))
        {
            bail!(
                "--feedback would replace {page:?}, which lcdgen did not write: choose another folder"
            );
        }
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}, {eta} left")
            .expect("a valid template");
        Ok(Self {
            paper,
            class: submissions
                .iter()
                .map(|it| Marks::none(it, "the run was interrupted"))
                .collect(),
            pages,
            csv: args.csv.clone(),
            is_json: args.json,
            bar: ProgressBar::new(submissions.len() as u64).with_style(style),
            failure: None,
            is_closed: false,
        })
    }

    pub fn enter(&mut self, index: usize, Sheet { marks, page }: Sheet) {
        let tests = &self.paper.scenario.tests;
        // A page from an earlier run says more than that this one failed.
        if let Some(path) = self
            .pages
            .get(index)
            .filter(|it| marks.points.is_some() || !it.exists())
        {
            let written = write_whole(path, page.unwrap_or_else(|| feedback::page(tests, &marks)));
            self.failure = self.failure.take().or(written.err());
        }
        self.bar.inc(1);
        let (done, all) = (self.bar.position(), self.class.len());
        let line = format!(
            "Marked {done} of {all}: {} ({})",
            printable(&marks.title()),
            marks.score(tests)
        );
        self.bar.suspend(|| note(line));
        self.class[index] = marks;
    }

    /// Prints the marks that there are, and writes the CSV if there is any.
    pub fn close(&mut self) -> anyhow::Result<Verdict> {
        if std::mem::replace(&mut self.is_closed, true) {
            return Ok(Verdict::Failed);
        }
        self.bar.finish_and_clear();
        let tests = &self.paper.scenario.tests;
        let is_any_marked = self.class.iter().any(|it| it.points.is_some());
        let written = self
            .csv
            .iter()
            .filter(|_| is_any_marked)
            .try_for_each(|it| write_whole(it, results::csv(tests, &self.class)));
        match self.is_json {
            true => show(serde_json::to_string_pretty(&self.class)? + "\n")?,
            false => show(results::table(tests, &self.class))?,
        }
        written.and(self.failure.take().map_or(Ok(()), Err))?;
        if !is_any_marked {
            let why = self
                .class
                .first()
                .and_then(|it| it.error.as_deref())
                .unwrap_or_default();
            bail!(FlowError::Unable(format!("nothing was marked: {why}")));
        }
        Ok(Verdict::of(self.class.iter().all(Marks::is_full)))
    }
}

/// One that any system takes, and that is not among `taken` in any letter case.
fn page_name(submission: &Submission, taken: &mut HashSet<String>) -> String {
    let words = [Some(&submission.name), submission.id.as_ref()]
        .into_iter()
        .flatten();
    let safe = |it: char| {
        if it.is_alphanumeric() || it == '-' {
            it
        } else {
            '_'
        }
    };
    let stem =
        Vec::from_iter(words.map(|it| String::from_iter(it.chars().take(48).map(safe)))).join("_");
    let mut names = (1..).map(|number| {
        if number == 1 {
            format!("{stem}.html")
        } else {
            format!("{stem}-{number}.html")
        }
    });
    names
        .find(|it| taken.insert(it.to_lowercase()))
        .expect("there is no last number")
}
