//! Syllables of a loaded score that the user has typed anew.

use cantoria_lyrics::{NoteText, read_divided};
use cantoria_score::{BEAT, Part, SungNote};
use serde::{Deserialize, Serialize};

/// It applies in every part that has this syllable on this beat, and so not in another verse.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Correction {
    /// The beat is in quarter notes from the score's start.
    pub beat: f64,
    pub was: String,
    /// A hyphen at the end goes on with the word, and with no letters the note holds.
    pub text: String,
}

impl Correction {
    /// Adds a correction of a note as it now reads, or changes the one that made it read so.
    pub fn record(all: &mut Vec<Self>, note: &SungNote, text: &str) {
        let text = text.trim().chars().filter(|letter| !letter.is_control()).collect();
        let earlier = all.iter().position(|one| one.is_on(note) && one.piece().text == note.text);
        let was = earlier.map_or_else(|| note.text.clone(), |index| all.remove(index).was);
        all.push(Self { beat: note.start as f64 / BEAT as f64, was, text });
    }

    fn is_on(&self, note: &SungNote) -> bool {
        (self.beat - note.start as f64 / BEAT as f64).abs() < 1e-3
    }

    fn piece(&self) -> NoteText<'_> {
        let text = self.text.trim_end_matches('-').trim_matches('_');
        NoteText { text, ends_word: !self.text.ends_with('-') && !text.is_empty() }
    }
}

/// Only the notes whose sounds a correction changes are touched, so those that the file gave
/// phonemes of their own keep them.
pub fn correct(part: &mut Part, corrections: &[Correction]) {
    let of =
        |note: &SungNote| corrections.iter().find(|one| one.is_on(note) && one.was == note.text);
    let found: Vec<_> = part.notes.iter().map(of).collect();
    if found.iter().all(Option::is_none) {
        return;
    }
    let written =
        part.notes.iter().map(|note| NoteText { text: &note.text, ends_word: note.ends_word });
    let written: Vec<_> = written.collect();
    let corrected =
        written.iter().zip(&found).map(|(&old, new)| new.map_or(old, Correction::piece));
    let [before, after] = [written.clone(), corrected.collect()]
        .map(|pieces| read_divided(&pieces, &part.language.into()).entries);
    for (((note, old), new), correction) in part.notes.iter_mut().zip(before).zip(after).zip(found)
    {
        if correction.is_some() || old.lyric != new.lyric {
            note.lyric = new.lyric;
        }
        if let Some(piece) = correction.map(Correction::piece) {
            (note.text, note.ends_word) = (piece.text.to_owned(), piece.ends_word);
        }
    }
}
