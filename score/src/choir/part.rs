//! A member and its pronounced words, made into a part.

use cantoria_dsp::{Delivery, Lyric, Syllable};
use cantoria_lyrics::{Entry, Words};

use super::member::Member;
use super::phrasing::{self, is_joined};
use crate::parsed::score::WrittenNote;
use crate::score::{Part, SungNote, Warning};
use crate::timeline::{Tick, Timeline};

/// This many notes after a rest with no syllable of their own deserve a word.
const LONG_VOCALISE: usize = 12;

/// `words` has an entry for each note.
pub fn make(
    member: Member,
    words: Words,
    timeline: &Timeline,
    warnings: &mut Vec<Warning>,
) -> Part {
    let Member { melody, name, former_name, section, is_solo, guesses, .. } = member;
    let note = |(index, (note, entry)): (usize, (&WrittenNote, Entry))| SungNote {
        start: note.start,
        end: note.release(),
        key: if note.is_unpitched { phrasing::speaking_key(section) } else { note.key },
        cents: note.cents,
        bend: phrasing::bend(note, timeline),
        articulation: phrasing::articulation(&melody.notes, index, timeline),
        velocity: note.velocity,
        text: entry.text,
        ends_word: entry.ends_word,
        lyric: entry.lyric,
    };
    let as_read = words.entries.iter().map(|entry| (entry.lyric, entry.language)).collect();
    let mut notes: Vec<SungNote> =
        melody.notes.iter().zip(words.entries).enumerate().map(note).collect();
    if notes.iter().any(|note| !note.text.is_empty()) {
        let message = format!("{name}: a passage has no words, and is sung on a vowel");
        warnings.extend(Warning::at_each(&vocalises(&notes), &message));
    }
    sing_ah_before_the_words(&mut notes);
    phrasing::hum(&mut notes);
    carry_melismas_over_rests(&mut notes);
    let swell = phrasing::swell(&melody.notes, timeline);
    Part {
        is_solo,
        guesses,
        former_name,
        as_read,
        swell,
        ..Part::new(name, section, words.language, notes)
    }
}

/// Where long phrases begin that have no syllable at all.
fn vocalises(notes: &[SungNote]) -> Vec<Tick> {
    let is_open = |note: &SungNote| {
        note.lyric == Lyric::Hold && note.articulation.delivery != Delivery::Hummed
    };
    let is_bare =
        |phrase: &&[SungNote]| phrase.len() >= LONG_VOCALISE && phrase.iter().all(is_open);
    notes.chunk_by(is_joined).filter(is_bare).map(|phrase| phrase[0].start).collect()
}

fn sing_ah_before_the_words(notes: &mut [SungNote]) {
    // A converted file has spelt the "ah" out already.
    let ah = Lyric::Sing(Syllable::AH);
    let is_bare =
        |it: &&mut SungNote| it.lyric == Lyric::Hold || it.lyric == ah && it.text.is_empty();
    for note in notes.iter_mut().take_while(is_bare) {
        note.lyric = ah;
        if note.articulation.delivery == Delivery::Sung {
            note.articulation.delivery = Delivery::Wordless;
        }
    }
}

/// The engine closes a syllable at a rest, so a melisma with rests is divided among its phrases.
fn carry_melismas_over_rests(notes: &mut [SungNote]) {
    for melisma in notes.chunk_by_mut(|_, next| next.lyric == Lyric::Hold) {
        let Lyric::Sing(syllable) = melisma[0].lyric else { continue };
        let count = melisma.chunk_by(is_joined).count();
        for (phrase, share) in melisma.chunk_by_mut(is_joined).zip(syllable.spread(count)) {
            phrase[0].lyric = Lyric::Sing(share);
        }
    }
}
