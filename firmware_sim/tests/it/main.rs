//! The virtual LCD, through its public interface.

mod instructions;
mod reads;
mod sender;
mod start_up;
mod timing;
