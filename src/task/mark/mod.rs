//! Giving submissions points by a scenario.

mod class;
pub mod feedback;
mod marker;
mod marks;
mod paper;
pub mod results;

use std::time::Duration;

pub use self::class::{Class, Submission};
pub use self::marker::mark;
pub use self::marks::Marks;
pub use self::paper::Paper;
use crate::config::units::parse_time;

#[derive(clap::Args, Clone, Copy)]
pub struct Allowance {
    /// The work that the simulator may do for one test, counted as time on a usual core [default: 10s]
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    pub work_limit: Option<Duration>,

    /// After so long on the wall clock, a submission is left not marked [default: far beyond the work limits]
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    pub time_limit: Option<Duration>,

    /// How much memory one submission may take, on Linux; 200 or more [default: 1000]
    #[arg(long, value_name = "MB", value_parser = clap::value_parser!(u32).range(200..))]
    pub memory_limit: Option<u32>,
}
