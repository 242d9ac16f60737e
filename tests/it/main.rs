//! Every integration test, in one binary so that it links once. One module a topic.

mod open_flow;
mod programmer;
mod stand_ins;
