//! Which syllable of a Latin word is stressed.

use cantoria_dsp::Phoneme::*;

use super::ligatures::is_ligature;
use crate::word::lexicon::{Lexicon, lexicon};
use crate::word::sounds::Sounds;
use crate::word::spelling::Spelling;

/// The list marks the stress of its longer words.
pub(super) static LEXICON: Lexicon = lexicon!("latin");

const UNSTRESSED: &str = "a ab ac ad cum de e et ex in ne nec per pro sed si sub ut";
/// Endings that take the stress away from a last syllable but one that would have it.
const WEAK_ENDINGS: &str = "ulus ula ulum uli ulo ulae ulis ulos ulas ulam olus olum era erat erant \
    erit erint erim ero eri eris erum eras eros eram bile bilem mina pore poris pora porum";
/// Endings that are stressed on their i.
const LONG_I: &str = "ivit ivi ivus iva ivum ire iri inus ina inam inae isit ile ilem";

/// A printed accent decides. Otherwise the last syllable but one has it if that is long, which
/// shows in its consonants, in the word list or most often in the ending.
pub(super) fn stress(word: &Spelling, sounds: &mut Sounds) {
    if stress_accent(word, sounds) || word.unfinished || word.is_in(UNSTRESSED) {
        return;
    }
    let mut nuclei = sounds.nuclei().rev();
    let (Some(last), Some(penult), Some(_)) = (nuclei.next(), nuclei.next(), nuclei.next()) else {
        drop(nuclei);
        return sounds.stress_from_end(1);
    };
    drop(nuclei);
    let (stem, at) = (&word.letters()[..sounds[last].at()], sounds[penult].at());
    let is_case = |key: &str| {
        let ending = &key.as_bytes()[stem.len()..];
        ending.len() <= 3 && ending.iter().skip(1).all(|letter| b"emnrst".contains(letter))
    };
    let listed = LEXICON.find(word.letters());
    let listed = listed.or_else(|| LEXICON.starting_with(stem).find(|other| is_case(other.key)));
    let in_list = |endings: &str| {
        endings.split_ascii_whitespace().any(|ending| word.letters().ends_with(ending.as_bytes()))
    };
    let between = &sounds[penult + 1..last];
    let closed = match between {
        [one] => matches!(one.phoneme, J | Ny | Sh | Dz),
        [first, second] => {
            first.phoneme.is_vowel()
                || !matches!(second.phoneme, Tap | W) && {
                    second.phoneme != L || matches!(first.phoneme, L | Tap)
                }
        }
        more => !more.is_empty(),
    };
    let accent = listed.map(|listed| Spelling::of(listed.written));
    let long = match accent.filter(|marked| (0..marked.len()).any(|at| marked.is_accented(at))) {
        _ if closed || is_ligature(word, at) => true,
        Some(marked) => marked.is_accented(at),
        None if in_list("que") => true,
        None if between.len() != 1 => false,
        None => !in_list(WEAK_ENDINGS) && (sounds[penult].phoneme != I || in_list(LONG_I)),
    };
    sounds.stress_from_end(if long { 1 } else { 2 });
}

/// Stresses the syllable with a printed accent, which may stand on either letter of ae or au.
fn stress_accent(word: &Spelling, sounds: &mut Sounds) -> bool {
    let accent = (0..word.len()).find(|&at| word.is_accented(at));
    let bearer = accent.and_then(|at| sounds.nuclei().rfind(|&index| sounds[index].at() <= at));
    bearer.inspect(|&index| sounds[index].stressed = true).is_some()
}
