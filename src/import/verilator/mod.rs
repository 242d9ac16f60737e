//! A user's source as a [`Device`](crate::bench::Device), by way of Verilator, for when Yosys will not do.
//!
//! Verilator runs twice: once to find the top's ports, and once on a wrapper that gives every
//! design the same few. Its C++ is compiled with a fixed harness into a library, which is cached
//! and loaded.

mod cache;
mod device;
mod model;
mod ports;
mod successor;
mod translator;
mod workshop;
mod wrapper;

use std::rc::Rc;

use self::device::VerilatedDevice;
use self::model::Model;
pub(crate) use self::model::Transcript;
pub(super) use self::successor::Successor;
use self::translator::Translator;
use self::wrapper::Wrapper;
use super::verilog::Verilog;
use crate::config::Frequency;
use crate::netlist::{Plug, UserPort};
use crate::tools::{FlowError, Progress};

/// Reads the design as it is, so that an error here is the user's.
pub(super) fn ports(verilog: &Rc<Verilog>) -> Result<Vec<UserPort>, FlowError> {
    Translator::new(verilog)?.ports()
}

pub(super) fn start(
    verilog: &Rc<Verilog>,
    ports: &[UserPort],
    plug: &Plug,
    clock: Frequency,
    progress: Progress,
) -> Result<(VerilatedDevice, Transcript), FlowError> {
    let translator = Translator::new(verilog)?;
    let wrapper = Wrapper::new(&verilog.top, ports, plug)?;
    translator.translate(&wrapper.verilog())?;
    let library = cache::library(&translator.workshop, cache::COUNTED_LOOPS, progress)?;

    // Memory files are read as the device starts, while the translator's folder is still there.
    let sources = verilog.sources.iter().map(|it| it.folder().to_owned());
    let folders: Vec<_> = [translator.workshop.path("")]
        .into_iter()
        .chain(sources)
        .filter_map(|it| std::path::absolute(it).ok())
        .collect();
    let verilog = Rc::clone(verilog);
    let model = Model::load(
        &library,
        &folders,
        clock,
        Box::new(move |words| verilog.restore(words)),
    )?;
    let transcript = model.transcript();
    Ok((VerilatedDevice::new(model, &wrapper, plug)?, transcript))
}
