use cantoria_lyrics::{EventReader, Language, Language::*, Message, sysex};

use crate::{shown, words};

fn meta(kind: u8, text: &[u8]) -> Message {
    Message::parse(&[&[0xFF, kind, text.len() as u8], text].concat()).unwrap()
}

/// What a run of meta events, parted by `|`, gives the notes.
fn sung(language: Option<Language>, kind: u8, events: &str) -> String {
    let mut reader = EventReader::new(language);
    let lyrics =
        events.split('|').flat_map(|text| reader.read(&meta(kind, text.as_bytes())).to_vec());
    shown(lyrics).replace('ː', "")
}

fn lyric_events(language: Language, events: &str) -> String {
    sung(Some(language), 5, events)
}

#[test]
fn the_word_so_far_is_remembered_under_every_convention() {
    for events in [
        "la|pe-|ro|ro-|sa",
        "la |pe|ro |ro|sa ",
        " la| pe|ro| ro|sa",
        "\\la| pe|ro|/ro|sa",
        "la |pe- |-ro |ro- |-sa ",
        "la |pe|ro\r|ro|sa\n",
        "la |pe|ro|\r|ro|sa\0",
    ] {
        assert_eq!(lyric_events(Spanish, events), "la pe ɾo ro sa", "{events:?}");
    }
    assert_eq!(lyric_events(Spanish, "per-|ro"), "peɾ ro");
}

#[test]
fn melisma_marks_hold_the_syllable() {
    assert_eq!(lyric_events(Spanish, "pe-|_|-|*||ro"), "pe _ _ _ _ ɾo");
}

#[test]
fn a_message_may_have_several_syllables() {
    assert_eq!(lyric_events(Spanish, "campana |la lu-na brilla"), "kam pa na la lu na bɾi ʎa");
    assert_eq!(lyric_events(Spanish, "lin-|da a-|mi-|ga|de~a|de_a"), "lin da mi ɡa dea dea");
}

#[test]
fn headers_and_comments_are_not_sung() {
    let events = "@KMIDI KARAOKE FILE|@TTitle|Verse 1|creator: x|Sequenced by me|%Am|{@LATIN}|sol";
    assert_eq!(sung(Some(Spanish), 1, events), "sol");
    assert_eq!(lyric_events(Spanish, "[Chorus]|1.|2. sol"), "sol");
}

#[test]
fn text_may_be_utf_8_or_latin_1() {
    assert_eq!(meta(5, b"ni\xF1o\x92").text(), "niño’");
    assert_eq!(meta(5, "niño".as_bytes()).text(), "niño");
}

#[test]
fn sysex_is_read_with_or_without_its_frame() {
    let message = Message::parse(b"\xF0\x7D\x4C\x02%C3%B1o\xF7").unwrap();
    assert_eq!((message.channel(), message.text()), (Some(2), "ño"));
    assert_eq!(Message::parse(b"\x7D\x4C\x7Fla").unwrap().channel(), None);
    assert_eq!(Message::parse(b"\xF0\xFF\x05\x02la\xF7").unwrap().text(), "la");
    assert_eq!(Message::parse(b"\xF0\x7E\x7F\x09\x01\xF7"), None);
    assert_eq!(Message::parse(b"\xFF\x03\x02la"), None);
}

#[test]
fn sysex_has_the_text_and_the_phonemes() {
    let entry = &words(Spanish, "niño").entries[1];
    assert_eq!(sysex(Some(1), &entry.text, &entry.lyric), b"\xF0\x7D\x4C\x01%C3%B1o[J o _d]\xF7");
}

#[test]
fn every_language_does_what_the_word_so_far_allows() {
    assert_eq!(lyric_events(Latin, "ec-|ce|ag-|nus|ex-|cel-|sis"), "ɛ ttʃɛ a ɲus ɛ kʃɛl sis");
    assert_eq!(lyric_events(Latin, "gra-|ti-|a|mi-|hi"), "ɡɾa tsi a mi ki");
    assert_eq!(lyric_events(Italian, "ro-|sa|fi-|glio|not-|te"), "ro za fi ʎʎo nɔt te");
    assert_eq!(lyric_events(English, "a-|maz-|ing|grace|shin-|ing"), "ə meɪz ɪŋ ɡɹeɪs ʃaɪn ɪŋ");
    assert_eq!(lyric_events(English, "bless-|ed|heav-|en|lit-|tle"), "blɛs ɪd hɛv ən lɪt əl");
    assert_eq!(lyric_events(German, "ge-|stor-|ben|Him-|mel|e-|wig"), "ɡə ʃtɔɾ bən hɪm əl ʔe vɪç");
    assert_eq!(lyric_events(German, "Her-|zen|las-|sen|vor-|bei"), "hɛɾ tsən las ən foɐ baɪ");
}

#[test]
fn the_language_is_detected_or_taken_from_a_header_or_tag() {
    assert_eq!(sung(None, 5, "the |night |is |long "), "ðə naɪt ɪz lɔŋ");
    assert_eq!(sung(None, 5, "ich |will |die |Nacht "), "ʔɪç vɪl di naxt");
    assert_eq!(sung(None, 1, "@LENGL|die"), "daɪ");
    assert_eq!(sung(Some(German), 1, "@LENGL|die|[language=la]die"), "di di ɛ");
}
