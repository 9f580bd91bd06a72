//! What must hold for any input at all.

use assert_no_alloc::{AllocDisabler, assert_no_alloc};
use cantoria_dsp::{Diction, Lyric, Phoneme, Syllable};
use cantoria_lyrics::*;
use proptest::{prelude::*, sample::select, test_runner::RngSeed};

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

fn text() -> impl Strategy<Value = String> {
    prop_oneof![
        "\\PC{0,12}",
        "[a-z]{0,90}",
        "[aeiouyhcgqxrsnltd'äéßæ-]{0,14}",
        "[a-eE \\[\\]=_~.,:!'\"\n\u{301}яñ1-]{0,30}",
        "([a-z]{1,4}(\\[[aeikst]( [aeikst.]){0,4}\\])?[ ~-]){0,6}",
    ]
}

fn language() -> impl Strategy<Value = Option<Language>> {
    proptest::option::of(select(&Language::ALL[..]))
}

fn lyric() -> impl Strategy<Value = Lyric> {
    let sounds = proptest::collection::vec((select(Phoneme::ALL), any::<bool>()), 0..34);
    let sung = (sounds, any::<bool>(), any::<bool>()).prop_map(|(sounds, stressed, germanic)| {
        let mut syllable = Syllable::with_held(sounds);
        syllable.stressed = stressed;
        syllable.diction = if germanic { Diction::GERMANIC } else { Diction::ROMANCE };
        Lyric::Sing(syllable)
    });
    prop_oneof![8 => sung, 1 => Just(Lyric::Hold), 1 => select(Phoneme::ALL).prop_map(Lyric::Exact)]
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_typed_text_is_read_and_its_places_lie_in_it(text in text(), language in language()) {
        let words = read(&text, &language.into());
        prop_assert!(words.entries.iter().all(|entry| text.get(entry.span.clone()).is_some()));
        prop_assert!(words.warnings.iter().all(|warning| text.get(warning.span.clone()).is_some()));
        prop_assert_eq!(split_word(&text, words.language).concat(), text);
    }

    #[test]
    fn any_score_gets_one_entry_a_piece(
        texts in proptest::collection::vec((text(), any::<bool>()), 0..8),
        language in language(),
    ) {
        let pieces: Vec<_> = texts.iter().map(|(text, end)| NoteText { text, ends_word: *end }).collect();
        prop_assert_eq!(read_divided(&pieces, &language.into()).entries.len(), pieces.len());
        let syllables: Vec<_> = pieces.iter().map(|piece| piece.text).collect();
        prop_assert_eq!(word_ends(&syllables, language).len(), pieces.len());
    }

    #[test]
    fn sysex_gives_back_exactly_the_same_lyric(
        text in text(), lyric in lyric(), language in language(), channel in proptest::option::of(0..16u8),
    ) {
        let bytes = sysex(channel, &text, &lyric);
        prop_assert!(bytes.len() <= Message::MAX_BYTES && bytes[1..bytes.len() - 1].is_ascii());
        let message = Message::parse(&bytes).unwrap();
        prop_assert_eq!(message.channel(), channel);
        prop_assert_eq!(&*EventReader::new(language).read(&message), &[lyric][..]);
    }

    #[test]
    fn the_reader_never_allocates(
        texts in proptest::collection::vec((0..3usize, text()), 0..12),
        noise in proptest::collection::vec(any::<u8>(), 0..400),
        language in language(),
    ) {
        let header = |kind: usize| [&b"\x7D\x4C\x00"[..], b"\xFF\x05\x7F", b"\xFF\x01\x7F"][kind];
        let mut messages: Vec<_> = texts.iter().map(|(kind, text)| [header(*kind), text.as_bytes()].concat()).collect();
        messages.extend((0..3).map(|kind| [header(kind), &noise].concat()));
        let read = assert_no_alloc(|| {
            let mut reader = EventReader::new(language);
            messages.iter().filter_map(|bytes| Message::parse(bytes)).map(|message| reader.read(&message)).count()
        });
        prop_assert_eq!(read, messages.len());
    }
}
