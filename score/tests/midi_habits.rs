//! The signs and habits of karaoke standards, singing synthesizers and games.

mod files;

use cantoria_score::Score;
use encoding_rs::{KOI8_R, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use files::midi::{Track, chunk, midi, track};
use files::*;

/// It has a note for each of the events.
fn tune(events: &[u8]) -> Track {
    track("Melody").notes(&"G4 ".repeat(events.split(|&byte| byte == b'|').count()))
}

fn sung(events: impl AsRef<[u8]>) -> Score {
    read(midi(&[tune(events.as_ref()).lyrics(events)]))
}

fn sings(events: &str) -> String {
    underlay(&sung(events).parts[0])
}

fn words(score: &Score) -> String {
    score.parts[0].words()
}

#[test]
fn xf_marks_are_spaces_and_line_breaks() {
    for (events, text) in [
        ("<A|maz|ing^|grace^|how^|sweet^|the^|sound/", "Amazing grace how sweet the sound"),
        ("<La^|ro|sa^|ro|ja^|de^|mi^|ro|sal^|se^|ri|e/", "La rosa roja de mi rosal se rie"),
        ("<Morn|ing^|light^|is^|here/|>sing^|it%|out/", "Morning light is here sing it out"),
        ("Morn|ing^|light|^|is^|here|%sing^|out", "Morning light is here sing out"),
    ] {
        let score = sung(events);
        assert_eq!((&*words(&score), &score.warnings[..]), (text, &[][..]));
    }
}

#[test]
fn xf_words_come_from_their_own_chunk_and_go_to_the_channel_that_it_names() {
    let karaoke =
        track("").meta(0.0, 7, "$Lyrc:2:0:L1").meta(0.0, 7, "&x").meta(0.0, 5, "Overture/");
    let karaoke = karaoke.meta(0.5, 7, "&f").notes("r").rhythm("r G4 G4 G4 G4");
    let karaoke = karaoke.lyrics("<A|maz|ing^|grace/");
    let melody =
        |channel: u8, key: &str| track("").channel(channel).notes("r").notes(&key.repeat(4));
    let tracks = [melody(0, "C5 ").lyrics("A|maz|in' |grace "), melody(1, "G4 ")];
    let score =
        read([midi(&tracks), chunk(b"XFIH", b""), chunk(b"XFKM", &karaoke.bytes())].concat());
    let part = score.parts.iter().find(|part| keys(part) == [67; 4]).unwrap();
    assert_eq!(
        (&*part.words(), &part.guesses.join("").contains("words")),
        ("Amazing grace", &false)
    );
}

#[test]
fn rp026_escapes_are_breaks_with_or_without_a_tag() {
    let events = r"Morn|ing |light\r|shines |on\n|us\t|all |day\r\n";
    for tag in ["", "{@LATIN}"] {
        assert_eq!(words(&sung(format!("{tag}{events}"))), "Morning light shines on us all day");
    }
    assert_eq!(words(&sung(r"{@LATIN}sun |\[and\] |\rmoon")), "sun and moon");
    assert_eq!(words(&sung(r"\run |to |\the |\night ")), "run to the night");
}

#[test]
fn ruby_text_is_not_sung() {
    let events = "sun[sol] |moon[lu|na] |star[es] |sky |sea |land |day";
    assert_eq!(sings(&format!("{{@LATIN}}{events}")), "sun moon _ star sky sea land day");
    assert_eq!(sings(events), "sun moon _ star sky sea land day");
    assert_eq!(sung("sun[s o l] |day ").parts[0].phonemes().next().unwrap(), "sol");
}

#[test]
fn a_plus_takes_the_next_syllable_of_a_whole_word() {
    for hold in ["-", "+~", "+*"] {
        let score = sung(format!("amazing|+|{hold}|+|grace|how|sweet|{hold}"));
        assert_eq!(underlay(&score.parts[0]), "a- maz- _ ing grace how sweet _");
        assert_eq!(score.warnings, []);
    }
    assert_eq!(sings("holy|-|+|+|is|the|night|+"), "ho- _ ly _ is the night _");
}

#[test]
fn a_plus_among_divided_words_is_a_slide() {
    assert_eq!(sings("Si-|+|lent|night|+|ho-|ly#|night^"), "Si- _ lent night _ ho- ly night");
}

#[test]
fn a_line_may_break_inside_a_word() {
    let karaoke = |events: &str| {
        let tune = tune(events.as_bytes()).meta(0.0, 1, "@KMIDI KARAOKE FILE");
        words(&read(midi(&[tune.texts(1, events)])))
    };
    assert_eq!(
        karaoke(r"\O| come| and| be|/hold| him| let| us| a|\dore| him"),
        "O come and behold him let us adore him"
    );
    assert_eq!(
        karaoke(r"\O| come| to| me|/and| let| us|/pray| be|/Hold"),
        "O come to me and let us pray be Hold"
    );
    assert_eq!(words(&sung("La |no|che \r|de |mi |co\r|ra|zón ")), "La noche de mi corazón");
}

#[test]
fn the_word_a_is_no_rehearsal_mark_even_ahead_of_its_note() {
    let events = "was |she, |.|lit|tle |lamb ";
    let tune = tune(events.as_bytes()).lyrics(events).meta(1.75, 5, "/A ");
    assert_eq!(words(&read(midi(&[tune]))), "was she, A little lamb");
}

#[test]
fn one_event_may_hold_a_whole_song() {
    let long = |count: usize, notes: usize| {
        let text = "amazing grace how sweet the sound ".repeat(count);
        read(midi(&[track("Soprano").notes(&"G4 ".repeat(notes)).lyrics(text)]))
    };
    let score = long(16, 128);
    assert_eq!(underlay(&score.parts[0]), ["a- maz- ing grace how sweet the sound"; 16].join(" "));
    assert_eq!(score.warnings, []);
    assert_warns(&long(16, 100), "bar 25: there are more words than notes");
    assert_warns(&long(600, 8), "bar 1: a lyric event is longer than the limit");
}

#[test]
fn commentary_on_the_notes_is_not_sung() {
    for remarks in [
        "now the first note|then the second note|keep the pedal down|slow down here|and stop now|.",
        " Now you must hear C5!| Now you must hear D5!|That was all of it|Go on to the end|Thank you!",
        "Velocity = 1|Velocity = 16|Velocity = 32|Velocity = 48|Velocity = 64",
        "piano|crescendo|forte|breathe|slower|Fine",
        "Harmonica|Accordion|Clarinet|Ocarina|Xylophone|Flute",
    ] {
        let tune = tune(remarks.as_bytes()).texts(1, remarks);
        let drums = track("").channel(9).notes("C2 C2");
        assert_eq!(words(&read(midi(&[tune, drums]))), "", "{remarks}");
    }
}

#[test]
fn short_lines_in_text_events_are_sung_where_the_notes_have_room() {
    let lines = ".|shine on me|.|.|through the night|.|.|keep me safe|.|.|till the dawn|.|.";
    let score = read(midi(&[tune(lines.as_bytes()).texts(1, lines)]));
    assert_eq!(words(&score), "shine on me through the night keep me safe till the dawn");
}

#[test]
fn central_european_and_cyrillic_encodings_are_found() {
    for (encoding, events) in [
        (WINDOWS_1250, "Świa|tło |świe|ci |nad |łą|ką |dziś "),
        (WINDOWS_1250, "Te|če |vo|da |pře|s |mě|sto |krá|sné, |můj |mi|lý "),
        (WINDOWS_1250, "Ta|va|szi |szél |vi|zet |á|raszt, |gyö|nyö|rű |er|dő "),
        (WINDOWS_1250, "Ti|ha |noć, |sve|ta |noć, |već |ču|je "),
        (WINDOWS_1251, "Ве|тер |по|ёт "),
        (WINDOWS_1251, "Гос|по|ди |по|ми|луй "),
        (KOI8_R, "Во |по|ле |бе|рё|за |сто|я|ла "),
        (WINDOWS_1252, "Où |est |la |lu|miè|re, |ma |mè|re "),
        (WINDOWS_1252, "Co|ra|ção |não |tem |ra|zões "),
        (WINDOWS_1252, "Hy|vää |yö|tä, |pää|sky "),
    ] {
        let bytes = encoding.encode(events).0;
        let tune = tune(&bytes).meta(0.0, 1, "@KMIDI KARAOKE FILE").meta(0.0, 1, "@TBy nobody");
        assert_eq!(words(&read(midi(&[tune.lyrics(bytes)]))), events.replace('|', "").trim());
    }
}

#[test]
fn a_byte_order_mark_makes_the_lyrics_utf16() {
    let wide = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    let events = ["\u{feff}El ", "ni", "ño "].map(wide).join(&b'|');
    assert_eq!(words(&sung(events)), "El niño");
}
