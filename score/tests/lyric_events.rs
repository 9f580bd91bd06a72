//! A lyric event means the same in a file as it does from a host.

mod files;

use cantoria_dsp::Lyric;
use cantoria_lyrics::{EventReader, Language, Message};
use cantoria_score::{Options, Score};
use files::midi::{midi, track};

const SPANISH: Language = Language::Spanish;

fn shown(lyrics: impl Iterator<Item = Lyric>) -> String {
    let syllables = lyrics.filter_map(|lyric| match lyric {
        Lyric::Sing(syllable) => Some(syllable.to_string()),
        _ => None,
    });
    syllables.collect::<Vec<_>>().join(" ")
}

fn from_a_host(events: &str) -> String {
    let mut reader = EventReader::new(Some(SPANISH));
    shown(events.split('|').flat_map(|text| {
        let bytes = [&[0xFF, 5, text.len() as u8], text.as_bytes()].concat();
        reader.read(&Message::parse(&bytes).unwrap()).to_vec()
    }))
}

/// Each event has a note of its own.
fn from_a_file(events: &str) -> String {
    let tune = events.split('|').enumerate().fold(track("Soprano"), |tune, (beat, text)| {
        tune.meta(beat as f64, 5, text).note(beat as f64, 1.0, 67)
    });
    let options = Options { reading: SPANISH.into(), ..Options::default() };
    let score = Score::read(&midi(&[tune]), &options).unwrap();
    shown(score.parts[0].notes.iter().map(|note| note.lyric))
}

#[track_caller]
fn check(events: &str, sung: &str) {
    assert_eq!(from_a_host(events), sung, "from a host: {events}");
    assert_eq!(from_a_file(events), sung, "from a file: {events}");
}

#[test]
fn labels_chords_and_credits_are_not_sung() {
    let remarks = "Stanza 2|F#m7|Bb/D|(Chorus)|(Men)|Outro:|v3|Verse 1 (slow)|© Someone|\
                   Copyright 1999 Someone|Creator: a program| @Ititle|<soft>|%Am";
    for remark in remarks.split('|') {
        check(&format!("sol |{remark}|mi |pan "), "sol mi pan");
    }
}

#[test]
fn the_words_after_a_label_are_sung() {
    for label in ["Men: ", "Verse 2: ", "Bridge: ", "Stanza 2 ", "{@LATIN}", "[Chorus] ", "<"] {
        check(&format!("sol |{label}mi |pan "), "sol mi pan");
    }
}

#[test]
fn every_kind_of_hyphen_joins_a_word() {
    for hyphen in ["-", "=", "–", "\u{ad}"] {
        check(&format!("la|pe{hyphen}|ra|ro{hyphen}|sa"), "la pe ɾa ro sa");
    }
}

#[test]
fn the_signs_for_a_karaoke_screen_are_not_sung() {
    check("<Mi^|ro|sal^|se^|rí|e/|>ya%|ve^", "mi ro sal se ri e ʝa be");
    check(r"{@LATIN}sol\r|mi[my] |pan[bre|ad] |ya\t|no\r\n", "sol mi pan ʝa no");
}

#[test]
fn phonemes_typed_on_a_hosts_note_are_never_a_label() {
    assert_eq!(from_a_host("[E]|[v 2]|[S o:]"), "ɛ vø ʃo");
}
