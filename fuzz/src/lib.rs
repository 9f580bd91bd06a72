//! What every fuzz target does with its bytes.

#[path = "../../score/tests/files/soundness.rs"]
mod soundness;

use cantoria_score::{Options, Score};

/// Reads the bytes as they are, and again with options that their length picks.
pub fn read(bytes: &[u8]) {
    let pick = bytes.len();
    if read_with(bytes, &Options::default()) && pick.is_multiple_of(3) {
        let options = Options {
            verse: Some(pick % 2 + 1),
            bars: pick.is_multiple_of(5).then_some(2..=3),
            tempo_percent: Some(150.0),
            ..Options::default()
        };
        read_with(bytes, &options);
    }
}

/// Returns whether the bytes make a score, which must then be sound.
pub fn read_with(bytes: &[u8], options: &Options) -> bool {
    Score::read(bytes, options).inspect(soundness::check).is_ok()
}
