//! The arguments that say how to show what a display did.

use std::path::PathBuf;

use anyhow::bail;
use firmware_sim::{Report, Screen, Time};

use super::output::show;
use crate::host::files::write_whole;
use crate::view::{inside, picture, report};

#[derive(clap::Args)]
pub struct ReportArgs {
    /// Draw the last screen (.png), or the screens in turn (.gif)
    #[arg(long, value_name = "FILE")]
    image: Option<PathBuf>,
    /// List each instruction in words, with its time
    #[arg(long)]
    pub log: bool,
    /// Print one JSON object instead
    #[arg(long)]
    pub json: bool,
}

impl ReportArgs {
    /// Whether the image needs every screen. Ask before the run, as a wrong name is refused here.
    pub fn is_animated(&self) -> anyhow::Result<bool> {
        let Some(image) = &self.image else {
            return Ok(false);
        };
        match image
            .extension()
            .map(|extension| extension.to_ascii_lowercase())
        {
            Some(extension) if extension == "gif" => Ok(true),
            Some(extension) if extension == "png" => Ok(false),
            _ => bail!("--image {image:?}: the name must end in .png or .gif"),
        }
    }

    /// Draws the image from `film`, and prints `outcome` with `screens` as the text of its screens.
    pub fn show(
        &self,
        outcome: &Report,
        film: &[(Time, Screen)],
        screens: &str,
        run: Option<report::Run>,
    ) -> anyhow::Result<()> {
        match &self.image {
            Some(path) if self.is_animated()? => {
                write_whole(path, picture::gif(film, outcome.end))?
            }
            Some(path) => write_whole(path, picture::png(&outcome.screen))?,
            None => {}
        }
        show(match self.json {
            true => report::json(outcome, run),
            false => {
                report::log(&outcome.log)
                    + &run.map_or(String::new(), |it| inside::events(it.instruments))
                    + screens
                    + &run.map_or(String::new(), |it| inside::digits(it.instruments))
                    + &report::findings(outcome, run.map_or(&[], |it| it.findings))
            }
        })
    }
}
