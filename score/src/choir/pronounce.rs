//! WrittenSyllable syllables to sounds.

use cantoria_dsp::{Lyric, Syllable};
use cantoria_lyrics::{Language, NoteText, ReadOptions, read_divided};

use super::member::Member;
use crate::encoding::printable;
use crate::parsed::score::{ParsedScore, SWELL_POINTS, WrittenNote};
use crate::score::{Part, SungNote, Warning};
use crate::timeline::{BEAT, Tick};

/// With this many words, the text is surer than a header that may be a default.
const SURE_WORDS: usize = 20;
/// A longer silence inside a melisma is a rest.
const SHORTEST_REST: Tick = BEAT / 4;
/// This many notes after a rest with no syllable of their own deserve a word.
const LONG_VOCALISE: usize = 12;

/// The language of a header, unless it may be a program's default and the text is long.
pub fn declared_language(members: &[Member], parsed: &ParsedScore) -> Option<Language> {
    let words = |member: &Member| member.melody.syllables().filter(|(_, w)| w.ends_word).count();
    let is_long = members.iter().any(|member| words(member) > SURE_WORDS);
    parsed.language.filter(|&header| !header.is_default_in_files() || !is_long)
}

pub fn part(member: Member, reading: &ReadOptions, warnings: &mut Vec<Warning>) -> Part {
    let Member { melody, name, section, guesses, .. } = member;
    let written = melody.notes;
    let pieces: Vec<NoteText> = written.iter().map(piece).collect();
    let words = read_divided(&pieces, reading);
    let language = words.language;
    for warning in &words.warnings {
        let message = printable(&warning.message);
        if warnings.len() < 1000 && !warnings.iter().any(|known| known.message == message) {
            warnings
                .push(Warning { at: written.get(warning.entry).map(|note| note.start), message });
        }
    }
    let note = |(note, entry): (&WrittenNote, cantoria_lyrics::Entry)| {
        let settled = note.written().and_then(|written| written.lyric.as_deref().copied());
        SungNote {
            start: note.start,
            end: note.end - note.gap.min((note.end - note.start) / 2),
            key: note.key,
            velocity: note.velocity,
            text: entry.text,
            ends_word: note.written().is_some_and(|written| written.ends_word),
            lyric: settled.unwrap_or(entry.lyric),
        }
    };
    let mut notes: Vec<SungNote> = written.iter().zip(words.entries).map(note).collect();
    if notes.iter().any(|note| !note.text.is_empty()) {
        let message = format!("{name}: a passage has no words, and is sung on a vowel");
        warnings.extend(Warning::at_each(&vocalises(&notes), &message));
    }
    sing_ah_before_the_words(&mut notes);
    carry_melismas_over_rests(&mut notes);
    Part { name, section, language, notes, guesses, pitch: Vec::new(), swell: swell(&written) }
}

fn piece(note: &WrittenNote) -> NoteText<'_> {
    let written = note.written();
    NoteText {
        text: written.map_or("", |w| &w.text),
        ends_word: written.is_some_and(|w| w.ends_word),
    }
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
