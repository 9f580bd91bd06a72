//! MBROLA files, and whatever is no other kind.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cantoria_fuzz::read(bytes));
