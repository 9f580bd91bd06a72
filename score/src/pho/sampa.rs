//! SAMPA as MBROLA's voices spell it, which differs from X-SAMPA chiefly in its r.

use cantoria_dsp::Phoneme::{self, *};
use cantoria_lyrics::Language;

/// These come before X-SAMPA's own spellings.
const SPELLINGS: [(&str, Phoneme); 7] =
    [("rr", Trill), ("r", Tap), ("jj", TightJ), ("B", B), ("G", G), ("5", L), ("ll", Ly)];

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

/// The symbol that MBROLA's voices for a language have for a sound, or for the nearest one.
pub fn symbol(sound: Phoneme, language: Language) -> &'static str {
    language.mbrola_symbol(sound).unwrap_or(match sound {
        Trill => "rr",
        Tap => "r",
        TightJ => "jj",
        _ => sound.x_sampa(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A new sound fails here if one of MBROLA's own spellings hides its symbol.
    #[test]
    fn every_sound_that_is_written_is_read_back() {
        for language in Language::ALL {
            for &sound in Phoneme::ALL {
                let read = sounds(symbol(sound, language));
                match language.mbrola_symbol(sound) {
                    Some(_) => assert!(read.is_some(), "{sound} in {language}"),
                    None => assert_eq!(read, Some(vec![sound]), "{language}"),
                }
            }
        }
    }
}
