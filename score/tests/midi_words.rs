//! How MIDI and karaoke files write their words.

mod files;

use cantoria_score::Score;
use encoding_rs::{MACINTOSH, WINDOWS_1252};
use files::midi::{Track, midi, of_type, track};
use files::*;
use unicode_normalization::UnicodeNormalization;

const TUNE: &str = "G4 A4 B4 C5 B4 A4 G4 A4";

fn soprano() -> Track {
    track("Soprano").notes(TUNE)
}

fn sung(events: impl AsRef<[u8]>) -> Score {
    read(midi(&[soprano().lyrics(events)]))
}

fn sings(events: &str) -> String {
    underlay(&sung(events).parts[0])
}

#[test]
fn every_convention_of_word_breaks_gives_the_same_score() {
    let trailing_spaces = sung("La |lu|na |bri|lla |de |no|che ");
    assert_eq!(trailing_spaces.parts[0].words(), "La luna brilla de noche");
    for events in [
        "La| lu|na| bri|lla| de| no|che",
        "La|lu-|na|bri-|lla|de|no-|che",
        "La |lu-|na |bri-|lla |de |no-|che ",
        "La |lu- |-na |bri- |-lla |de |no- |-che ",
        "La|lu|-na|bri|-lla|de|no|-che",
        "La |lu|na\r|bri|lla\n|de |no|che\r\n",
        "\\La |lu|na|/bri|lla |de|\\no|che",
    ] {
        assert_eq!(sung(events), trailing_spaces, "{events}");
    }
}

#[test]
fn one_word_is_enough_to_show_a_convention() {
    let score = sung("A|le|lu|ya ");
    assert_eq!((&*score.parts[0].words(), score.warnings), ("Aleluya", vec![]));
}

#[test]
fn each_track_has_its_own_convention() {
    let alto = track("Alto").channel(1).notes("E4 E4 E4").lyrics("La|lu-|na");
    let score = read(midi(&[soprano().lyrics("La| lu|na"), alto]));
    assert_eq!(score.parts.iter().map(|part| part.words()).collect::<Vec<_>>(), ["La luna"; 2]);
}

#[test]
fn a_line_break_in_an_event_of_its_own_ends_a_word() {
    let tune = soprano().lyrics("La |lu|na|bri|lla |de |no|che").meta(2.9, 5, "\r");
    assert_eq!(read(midi(&[tune])).parts[0].words(), "La luna brilla de noche");
}

#[test]
fn words_are_rebuilt_where_no_breaks_are_marked() {
    let score = sung("A|maz|ing|grace,|how|sweet|the|sound");
    assert_eq!(score.parts[0].words(), "Amazing grace, how sweet the sound");
    assert_warns(&score, "no word breaks");
    assert_eq!(sung("Ky|ri|e,|Chri|ste,|Ky|ri|e").parts[0].words(), "Kyrie, Christe, Kyrie");
}

#[test]
fn a_whole_word_is_spread_over_the_notes_up_to_the_next() {
    assert_eq!(sings("Paloma |.|.|.|blanca |.|del |mar "), "Pa- lo- ma _ blan- ca del mar");
    assert_eq!(sings("Paloma |.|blanca |del |mar |.|.|."), "Pa- loma blanca del mar _ _ _");
    assert_eq!(sings("La luna brilla |.|.|.|.|de la mar "), "La lu- na bri- lla de la mar");
}

#[test]
fn a_melisma_may_be_marked_in_many_ways_and_closes_on_its_last_note() {
    for mark in [".", "", " ", "*", "-", "_", "\u{ad}"] {
        let score = sung(format!("El |sol |{mark}|{mark}|can|{mark}|ta |ya "));
        assert_eq!(underlay(&score.parts[0]), "El sol _ _ can- _ ta ya", "{mark:?}");
        let sounds: Vec<_> = score.parts[0].phonemes().collect();
        assert_eq!(sounds[1..7], ["so", "o", "ol", "ka", "an", "ta"], "{mark:?}");
    }
}

#[test]
fn a_melisma_keeps_its_closing_consonant_over_a_rest() {
    let score = read(midi(&[track("Alto").notes("E4 E4 F4 r G4 A4").lyrics("El |sol ")]));
    assert_eq!(score.parts[0].phonemes().collect::<Vec<_>>(), ["el", "so", "o", "o", "ol"]);
}

#[test]
fn two_syllables_may_share_a_note() {
    for joint in [" ", "‿", "_", "~", "\u{a0}"] {
        let score = sung(format!("Ay, |lin|da{joint}a|mi|ga |de{joint}un |.|sol "));
        assert_eq!(underlay(&score.parts[0]), "Ay, lin- da‿a- mi- ga de‿un _ sol", "{joint:?}");
        assert_eq!(score.parts[0].words(), "Ay, linda amiga de un sol");
    }
}

#[test]
fn a_karaoke_file_gives_its_title_and_language_in_headers() {
    let headers = ["@KMIDI KARAOKE FILE", "@V0100", "@LITAL", "@TLa luna", "@TAnon", "@Ino"];
    let words = headers.iter().fold(track("Words"), |words, header| words.meta(0.0, 1, header));
    let score =
        read(midi(&[words.rhythm(TUNE).texts(1, "\\La| lu|na|/bel|la"), track("").notes(TUNE)]));
    let part = &score.parts[0];
    assert_eq!(
        (&*score.title, part.language.code(), &*part.words()),
        ("La luna", "it", "La luna bella")
    );
}

#[test]
fn tags_of_encoding_and_title_are_not_sung() {
    let score = sung("{@LATIN}{#Title=Luna}{#}La |lu|na ");
    assert_eq!((&*score.title, &*score.parts[0].words()), ("Luna", "La luna"));
}

#[test]
fn comments_chords_numbers_and_labels_are_not_sung() {
    let plain = sung("La |lu|na |bri|lla |de |no|che ");
    assert_eq!(sung("1. La |lu|na |Women: bri|lla |[Chorus]de |2.no|che "), plain);
    let labels =
        ["[Verse 1]", "Am7", "G/B", "Am", "1.", "(Chorus)", "Soprano:", "MARIA:", "B", "%x"];
    for label in labels {
        let labelled = soprano().meta(3.0, 5, label).lyrics("La |lu|na |bri|lla |de |no|che ");
        assert_eq!(read(midi(&[labelled])), plain, "{label}");
    }
    let chords = track("").rhythm(TUNE).lyrics("C|F|G7|Am|C|F|G|C");
    let remarks = track("").rhythm(TUNE).texts(1, "Sequenced by me in 1999|.|rit.|.|a tempo");
    assert_eq!(
        read(midi(&[chords, remarks, soprano().lyrics("La |lu|na |bri|lla |de |no|che ")])),
        plain
    );
}

#[test]
fn a_label_is_not_sung_even_where_a_note_is_free_for_it() {
    let events = "La |lu|na |Bri|.|.|lla |ya ";
    for (label, beat) in
        [("MARIA:", 3.0), ("Am", 3.0), ("A", 3.0), ("Chorus", 3.0), ("MARIA:", 4.5), ("Dm", 4.5)]
    {
        assert_eq!(
            read(midi(&[soprano().meta(beat, 5, label).lyrics(events)])),
            sung(events),
            "{label}"
        );
    }
    let amen = soprano().meta(0.0, 5, "A").meta(0.0, 5, "mén ");
    assert_eq!(read(midi(&[amen])).parts[0].words(), "Amén");
}

#[test]
fn remarks_in_text_events_are_not_taken_for_words() {
    let tune = track("Soprano").notes(&[TUNE; 4].join(" "));
    let remarks = [
        (0.0, "creator: "),
        (0.0, "LilyPond 2.24"),
        (8.0, " v2"),
        (12.0, "Allegro"),
        (20.0, "rit."),
        (30.0, "Fine"),
    ];
    let score =
        read(midi(&[remarks.iter().fold(tune, |tune, (beat, text)| tune.meta(*beat, 1, text))]));
    assert_eq!(score.parts[0].words(), "");
    assert_warns(&score, "no words");
}

#[test]
fn words_that_are_all_phonemes_are_words() {
    let tune = track("Tenor").note(0.0, 1.0, 55).meta(0.0, 5, "[p a]");
    let score = read(midi(&[tune]));
    assert!(score.warnings.iter().all(|warning| !warning.message.contains("no words")));
}

#[test]
fn the_same_syllable_twice_on_a_tick_is_sung_once() {
    let twice = soprano().lyrics("La |lu|na ").lyrics("La |lu|na ");
    assert_eq!(read(midi(&[twice])), sung("La |lu|na "));
}

#[test]
fn syllables_on_one_tick_that_make_words_are_spread_over_the_notes() {
    let phrase =
        |tune: Track, beat, text: &str| text.split('|').fold(tune, |tune, s| tune.meta(beat, 5, s));
    let tune = phrase(phrase(soprano(), 0.0, "La |lu|na |bri|lla "), 5.0, "de |no|che ");
    assert_eq!(read(midi(&[tune])), sung("La |lu|na |bri|lla |de |no|che "));
}

#[test]
fn every_encoding_gives_the_same_score() {
    for events in [
        "¿Qué |can|ción |oí|ó |el |ni|ño? ",
        "Ma|rí|a |del |cie|lo |y |mar ",
        "Schö|ne |Grü|ße |und |die |Mäd|chen ",
        "Per|ché |co|sì |non |è |più |qui ",
        "The |heav’n |and |earth |o’er |all |the |land ",
    ] {
        let utf8 = sung(events);
        assert_eq!(utf8.parts[0].words(), events.replace('|', "").trim());
        assert_eq!(sung(WINDOWS_1252.encode(events).0), utf8);
        assert_eq!(sung(MACINTOSH.encode(events).0), utf8);
        assert_eq!(sung(format!("\u{feff}{events}")), utf8);
        assert_eq!(sung(events.replace('|', "\0|")), utf8);
        assert_eq!(sung(events.nfd().collect::<String>()), utf8);
    }
}

#[test]
fn a_copyright_in_another_encoding_does_not_spoil_the_words() {
    let tune = soprano().meta(0.0, 1, b"\xa9 1999 Jos\xe9").lyrics("El |ni|ño |can|tó ");
    assert_eq!(read(midi(&[tune])).parts[0].words(), "El niño cantó");
}

#[test]
fn every_type_of_file_gives_the_same_score() {
    let parts = |names: [&str; 2]| {
        let bass = track(names[1])
            .channel(3)
            .notes("G2:2 C3 C3 D3:2 G2 D3")
            .lyrics("El |sol |se |va |le|jos ");
        [track(names[0]).tempo(0.0, 60).notes(TUNE).lyrics("La |lu|na |bri|lla |de |no|che "), bass]
    };
    let separate = read(of_type(1, &parts(["", ""])));
    assert_eq!(underlays(&separate), ["La lu- na bri- lla de no- che", "El sol se va le- jos"]);
    // One track, with each syllable directly before its own note.
    let [mut merged, bass] = parts(["", ""]);
    merged
        .events
        .extend(bass.events.into_iter().map(|(time, order, bytes)| (time, order * 3, bytes)));
    assert_eq!(read(of_type(0, &[merged])), separate);
    let named = parts(["Soprano", "Bass"]);
    assert_eq!(read(of_type(2, &named)), read(of_type(1, &named)));
}
