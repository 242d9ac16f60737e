//! A board's file as it is written, with the place of each value. docs/boards.md describes it.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use crate::board::{Family, Layout, Pull};

pub(super) type Text = Spanned<String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Board {
    pub title: Option<Text>,
    /// A built-in board that gives all that the file leaves out.
    pub like: Option<Text>,
    /// Whether `rust-hdl-bsp-arty`'s labels name pins.
    #[serde(default)]
    pub arty_labels: bool,
    pub loader: Option<Text>,
    #[serde(default)]
    pub notes: Vec<Text>,
    pub fpga: Option<Fpga>,
    pub clock: Option<Clock>,
    pub reset: Option<Bank>,
    pub switches: Option<Bank>,
    pub switches_rest_up: Option<bool>,
    pub buttons: Option<Bank>,
    pub leds: Option<Bank>,
    pub digits: Option<Vec<Digits>>,
    pub uart_rx: Option<Bank>,
    pub uart_tx: Option<Bank>,
    #[serde(default)]
    pub ports: BTreeMap<String, Text>,
    #[serde(default)]
    pub connector: Vec<Connector>,
    #[serde(default)]
    pub wiring: Vec<Wiring>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Fpga {
    pub family: Family,
    pub part: Text,
    pub vendor_part: Option<Text>,
    pub device: Text,
    pub package: Option<Text>,
    pub idcode: Option<u32>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Clock {
    pub rate: Text,
    pub pin: Option<Text>,
    pub standard: Option<Text>,
}

/// Controls of one kind.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Bank {
    #[serde(alias = "pin")]
    pub pins: Text,
    pub standard: Option<Text>,
    pub pull: Option<Pull>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Connector {
    pub name: Text,
    #[serde(default)]
    pub layout: Layout,
    pub pins: Text,
    pub standard: Option<Text>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Wiring {
    pub name: Text,
    pub ready_made: Option<Text>,
    pub volts: Option<Spanned<f64>>,
    pub standard: Option<Text>,
    pub rs: Text,
    pub rw: Option<Text>,
    pub e: Text,
    pub e2: Option<Text>,
    pub data: Text,
    pub scl: Option<Text>,
    pub sda: Option<Text>,
    pub high: Option<Text>,
    pub low: Option<Text>,
}

/// One digit, or several that share their segments.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Digits {
    pub segments: Text,
    pub commons: Option<Text>,
}
