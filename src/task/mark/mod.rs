//! Giving submissions points by a scenario.

mod marker;
mod paper;
pub mod results;

use std::time::Duration;

pub use self::marker::mark;
pub use self::paper::Paper;
use crate::config::units::parse_time;

#[derive(clap::Args, Clone, Copy)]
pub struct Allowance {
    /// How long one submission may take, for all its tests [default: 30s]
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    pub time_limit: Option<Duration>,
    /// How much memory one submission may take, on Linux; 200 or more [default: 1000]
    #[arg(long, value_name = "MB", value_parser = clap::value_parser!(u32).range(200..))]
    pub memory_limit: Option<u32>,
}
