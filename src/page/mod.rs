//! What the web page asks of lcdgen. It runs in a worker, and the page only draws the answers.

mod errands;
mod files;
mod form;
mod live;
mod refusal;
mod tools;
mod wire;

use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Value, json};

use self::files::Folder;
use self::live::{Action, Live};
use self::refusal::Refusal;
use self::tools::Browser;
use crate::config::disk::Disk;
use crate::hookup::Loaded;
use crate::job::FlowError;
use crate::task::World;

/// A list of words is the options of the subcommand that it stands for.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Question {
    Play(Vec<String>),
    Emit(Vec<String>),
    Check(Vec<String>),
    Waveform(Vec<String>),
    /// With a scenario's name, or none for the lab's.
    Mark(Option<String>),
    Frame(Vec<Action>),
    Catalogue,
    Skeleton,
    /// What has been dropped?
    Sort,
    Zip,
}

#[derive(Deserialize)]
struct Request {
    question: Question,
    #[serde(flatten)]
    folder: Folder,
}

/// Some JSON, and any files or pictures that go with it.
struct Answer(Value, Vec<Vec<u8>>);

impl From<Value> for Answer {
    fn from(value: Value) -> Self {
        Self(value, Vec::new())
    }
}

#[derive(Default)]
struct Session {
    live: Option<Live>,
}

impl Session {
    fn answer(&mut self, request: &[u8], files: Vec<Vec<u8>>) -> Answer {
        let Request { question, folder } =
            serde_json::from_slice(request).expect("the page asks in JSON");
        let disk = folder.disk(files);
        self.attend(question, disk, &folder.names)
            .unwrap_or_else(|refusal| json!({ "refusal": refusal }).into())
    }

    fn attend(
        &mut self,
        question: Question,
        disk: Arc<dyn Disk>,
        names: &[String],
    ) -> Result<Answer, Refusal> {
        let world = World {
            disk,
            runner: &Browser,
            database: || Err(FlowError::Unable(files::NEEDS_THE_COMMAND.to_owned())),
            starter: Loaded::NETLIST_ONLY,
        };
        match question {
            Question::Play(options) => Live::start(&mut self.live, &world, options),
            Question::Frame(actions) => Ok(self
                .live
                .as_mut()
                .map_or(Value::Null.into(), |it| it.frame(actions))),
            Question::Emit(options) => errands::emit(&world, options),
            Question::Check(options) => errands::check(&world, options),
            Question::Waveform(options) => errands::waveform(&world, options),
            Question::Mark(scenario) => errands::mark(world, scenario),
            Question::Catalogue => Ok(form::catalogue().into()),
            Question::Skeleton => files::skeleton(&world),
            Question::Sort => files::sort(world.disk, names),
            Question::Zip => files::zip(&*world.disk, names),
        }
    }
}
