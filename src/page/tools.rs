//! The one tool that a browser has: the pinned Yosys.

use std::path::PathBuf;

use serde::Deserialize;
use serde_json::json;

use super::{Answer, wire};
use crate::job::{Done, Ending, FlowError, Job, Runner, Tool};

pub struct Browser;

/// Its files are the log, and then the outputs.
#[derive(Deserialize)]
struct Outcome {
    status: i32,
    outputs: Vec<PathBuf>,
}

impl Runner for Browser {
    fn run(&self, job: Job) -> Result<Done, FlowError> {
        if job.tool != Tool::PortableYosys {
            let words = "VHDL needs the command for now. In the project's folder, run:\n  lcdgen play --source .";
            return Err(FlowError::Unable(words.to_owned()));
        }
        let (inputs, files): (Vec<_>, _) = job.inputs.into_iter().unzip();
        let head = json!({
            "arguments": Vec::from_iter(job.arguments.iter().map(|it| it.to_string_lossy())),
            "inputs": inputs,
            "outputs": Vec::from_iter(job.outputs.iter().map(|it| &it.0)),
        });
        let (outcome, mut files) = wire::ask_yosys(Answer(head, files));
        // The worker loads it, and asks again.
        let Ok(Outcome { status, outputs }) = serde_json::from_slice(&outcome) else {
            return Err(FlowError::Unable("Yosys is not loaded yet".to_owned()));
        };
        Ok(Done {
            tool: "Yosys".to_owned(),
            ending: Ending::Status(status),
            log: String::from_utf8_lossy(&files.remove(0)).into_owned(),
            log_path: None,
            files: outputs.into_iter().zip(files).collect(),
        })
    }
}
