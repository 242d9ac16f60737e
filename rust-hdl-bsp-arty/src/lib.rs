//! The Digilent Arty A7 as data, for rust-hdl.
