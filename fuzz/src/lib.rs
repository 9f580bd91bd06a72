//! What every fuzz target does with its bytes.

#[path = "../../score/tests/files/soundness.rs"]
mod soundness;

use cantoria_score::{Options, Score};

/// The length picks the options. Finding the language costs more than all the rest, so it is
/// mostly given.
pub fn read(bytes: &[u8]) {
    let pick = bytes.len();
    let mut options = Options {
        verses: pick.is_multiple_of(7).then_some(2).into(),
        bars: pick.is_multiple_of(11).then_some(2..=3),
        tempo_percent: pick.is_multiple_of(5).then_some(150.0),
        ..Options::default()
    };
    options.reading.language = "es".parse().ok().filter(|_| !pick.is_multiple_of(16));
    read_with(bytes, &options);
}

/// Returns whether the bytes make a score, which must then be sound.
pub fn read_with(bytes: &[u8], options: &Options) -> bool {
    Score::read(bytes, options).inspect(soundness::check).is_ok()
}
