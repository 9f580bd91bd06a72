//! MBROLA's `.pho`: a phoneme a line, with its length and its pitch curve.

mod read;
mod sampa;
mod write;

pub use read::read;
