//! A member and its pronounced words, made into a part.

use cantoria_dsp::{Lyric, Section, Syllable};
use cantoria_lyrics::{Entry, Words};

use super::member::Member;
use crate::parsed::score::{SWELL_POINTS, WrittenNote};
use crate::score::{Part, SungNote, Warning};
use crate::timeline::{BEAT, Tick};

/// A longer silence inside a melisma is a rest.
const SHORTEST_REST: Tick = BEAT / 4;
/// This many notes after a rest with no syllable of their own deserve a word.
const LONG_VOCALISE: usize = 12;

/// `words` has an entry for each note.
pub fn make(member: Member, words: Words, warnings: &mut Vec<Warning>) -> Part {
    let Member { melody, name, former_name, section, is_solo, guesses, .. } = member;
    let note = |(note, entry): (&WrittenNote, Entry)| SungNote {
        start: note.start,
        end: note.release(),
        key: note.key,
        cents: note.cents,
        bend: note.bend.clone(),
        is_spoken: note.is_spoken,
        velocity: note.velocity,
        text: entry.text,
        ends_word: entry.ends_word,
        lyric: entry.lyric,
    };
    let as_read = words.entries.iter().map(|entry| (entry.lyric, entry.language)).collect();
    let mut notes: Vec<SungNote> = melody.notes.iter().zip(words.entries).map(note).collect();
    notes.iter_mut().filter(|note| note.is_spoken).for_each(|note| speak(note, section));
    if notes.iter().any(|note| !note.text.is_empty()) {
        let message = format!("{name}: a passage has no words, and is sung on a vowel");
        warnings.extend(Warning::at_each(&vocalises(&notes), &message));
    }
    sing_ah_before_the_words(&mut notes);
    carry_melismas_over_rests(&mut notes);
    let swell = swell(&melody.notes);
    Part {
        is_solo,
        guesses,
        former_name,
        as_read,
        swell,
        ..Part::new(name, section, words.language, notes)
    }
}

/// Speech lies near the bottom of a singer's range, and falls through each syllable.
fn speak(note: &mut SungNote, section: Section) {
    note.key = match section {
        Section::Soprano => 60,
        Section::Alto => 56,
        Section::Tenor => 49,
        Section::Bass => 45,
    };
    note.bend = vec![(0, 1.5), (note.end - note.start, -1.5)];
}

fn is_joined(note: &SungNote, next: &SungNote) -> bool {
    next.start - note.end < SHORTEST_REST
}

/// Where long phrases begin that have no syllable at all.
fn vocalises(notes: &[SungNote]) -> Vec<Tick> {
    let is_bare = |phrase: &&[SungNote]| {
        phrase.len() >= LONG_VOCALISE && phrase.iter().all(|note| note.lyric == Lyric::Hold)
    };
    notes.chunk_by(is_joined).filter(is_bare).map(|phrase| phrase[0].start).collect()
}

fn sing_ah_before_the_words(notes: &mut [SungNote]) {
    for note in notes.iter_mut().take_while(|note| note.lyric == Lyric::Hold) {
        note.lyric = Lyric::Sing(Syllable::AH);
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

fn swell(notes: &[WrittenNote]) -> Vec<(Tick, f32)> {
    let mut curve: Vec<(Tick, f32)> = Vec::new();
    for note in notes {
        for point in 0..SWELL_POINTS {
            let level = note.swell_db[point];
            if matches!(curve[..], [.., (_, a), (_, b)] if a == level && b == level) {
                curve.pop();
            }
            curve.push((note.swell_time(point), level));
        }
    }
    if curve.iter().all(|&(_, level)| level == 0.0) { Vec::new() } else { curve }
}
