//! A word with no vowel, such as Russian's "в", to which a score has given a note of its own.

use cantoria_dsp::{Lyric, Syllable};

use crate::song::words::Entry;
use crate::text::tokens::ends_in_punctuation;

/// Holds the vowel before through the last entry's note, so that no vowel is heard that the words
/// do not have. A word that opens a phrase has none to borrow, and keeps its neutral one.
pub(super) fn borrow_vowel(entries: &mut [Entry]) {
    let [earlier @ .., clitic] = entries else { return };
    let Some(host) = earlier.iter_mut().rfind(|entry| entry.lyric != Lyric::Hold) else { return };
    let (Lyric::Sing(before), Lyric::Sing(own)) = (host.lyric, clitic.lyric) else { return };
    // The old hard sign was once a vowel, and chant still gives it a note.
    let is_apart = ends_in_punctuation(&host.text)
        || clitic.text.contains(|sign: char| sign.is_uppercase() || sign == 'ъ');
    if is_apart {
        return;
    }
    let kept = before.marked().take(before.sounds().len() - before.tail().len());
    let consonants = own.sounds().iter().filter(|sound| !sound.is_vowel());
    let closing = before.tail().iter().chain(consonants).map(|&sound| (sound, false));
    let mut open = Syllable::with_held(kept);
    let mut closed = Syllable::with_held([(before.nucleus(), true)].into_iter().chain(closing));
    (open.stressed, open.diction, closed.diction) = (before.stressed, before.diction, own.diction);
    (host.lyric, clitic.lyric) = (Lyric::Sing(open), Lyric::Sing(closed));
}
