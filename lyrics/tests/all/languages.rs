//! What must hold for every language and every sound, so that one half added fails here.

use assert_no_alloc::assert_no_alloc;
use cantoria_dsp::{Lyric, Phoneme};
use cantoria_lyrics::{EventReader, Language, Message, sysex};

use crate::words;

#[test]
fn each_language_is_found_by_its_own_code_and_name() {
    for language in Language::ALL {
        let code = language.code();
        for name in [code, language.name(), &code.to_uppercase().replace('-', "_")] {
            assert_eq!(name.parse(), Ok(language), "{name}");
        }
        assert!(Language::choices().split([',', ' ']).any(|choice| choice == code));
        assert!(language.letters().chars().all(|it| language.accent_letters().contains(&it)));
        assert!(language.voice_script().count() > 0, "{code} has no voice script");
    }
}

#[test]
fn a_region_counts_only_where_it_has_an_accent() {
    let codes = ["es_ES", "spa-es", "es-MX", "de-AT"].map(|tag| tag.parse().map(Language::code));
    assert_eq!(codes, ["es", "es", "es-419", "de"].map(Ok));
}

/// A diction that the brackets cannot write would be lost between `convert` and the plugin.
#[test]
fn a_syllable_of_each_language_survives_being_sent_to_a_host() {
    for language in Language::ALL {
        let lyric = words(language, "tal").entries[0].lyric;
        let message = Message::parse(&sysex(None, "", &lyric)).unwrap();
        assert_eq!(EventReader::new(None).read(&message)[..], [lyric], "{language}");
    }
}

#[test]
fn no_language_allocates_on_the_audio_thread() {
    for language in Language::ALL {
        let text = ["\x7D\x4C\x7Fala-men tal", language.letters()].concat();
        let message = Message::parse(text.as_bytes()).unwrap();
        let lyrics = assert_no_alloc(|| EventReader::new(Some(language)).read(&message));
        assert!(lyrics.len() >= 2, "{language}");
    }
}

#[test]
fn each_sound_is_read_in_both_alphabets_and_is_in_the_manual() {
    let manual = include_str!("../../../docs/words.md");
    for &sound in Phoneme::ALL {
        for symbol in [sound.ipa(), sound.x_sampa()] {
            let read = words(Language::default(), &format!("[! {symbol}]"));
            assert_eq!(read.entries[0].lyric, Lyric::Exact(sound), "{symbol}");
        }
        let row = format!("| {} | `{}` |", sound.ipa(), sound.x_sampa());
        assert!(manual.contains(&row), "docs/words.md lacks {row}");
    }
}
