//! SAMPA as MBROLA's voices spell it, which differs from X-SAMPA chiefly in its r.

use cantoria_dsp::Phoneme::{self, *};

/// These come before X-SAMPA's own spellings.
const SPELLINGS: [(&str, Phoneme); 13] = [
    ("rr", Trill),
    ("r", Tap),
    ("jj", TightJ),
    ("B", B),
    ("G", G),
    ("5", L),
    ("ll", Ly),
    ("r=", Er),
    ("e~", NasalE),
    ("a~", NasalA),
    ("o~", NasalO),
    ("ng", Ng),
    ("nf", M),
];

/// The sounds of a symbol: several for a diphthong. Marks of length and stress are passed over.
pub fn sounds(symbol: &str) -> Option<Vec<Phoneme>> {
    // After a sound, a 1 marks its stress.
    if symbol == Yery.x_sampa() {
        return Some(vec![Yery]);
    }
    let is_mark = |c: char| ":'\"%~=1".contains(c);
    let mut rest = symbol.trim_end_matches("_h").trim_start_matches(is_mark);
    let mut sounds = Vec::new();
    while !rest.is_empty() && sounds.len() < 3 {
        let x_sampa = Phoneme::ALL.iter().rev().map(|&sound| (sound.x_sampa(), sound));
        let known = x_sampa.chain(SPELLINGS).filter(|(spelling, _)| rest.starts_with(spelling));
        let (spelling, sound) = known.max_by_key(|(spelling, _)| spelling.len())?;
        sounds.push(sound);
        rest = rest[spelling.len()..].trim_start_matches(is_mark);
    }
    (rest.is_empty() && !sounds.is_empty()).then_some(sounds)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A new sound fails here if one of MBROLA's own spellings hides its symbol.
    #[test]
    fn every_sound_but_the_trill_is_read_from_its_x_sampa() {
        for &sound in Phoneme::ALL.iter().filter(|&&sound| sound != Trill) {
            assert_eq!(sounds(sound.x_sampa()), Some(vec![sound]));
        }
    }
}
