//! Small generated files, for the tests of this crate and of the command.
#![allow(dead_code, reason = "each test program uses some of it")]

pub mod midi;
