//! The words and the voices of MusicXML files.

mod files;

use cantoria_score::{Error, Options};
use files::xml::*;
use files::*;

fn lyric(inside: &str) -> String {
    format!("<lyric>{inside}</lyric>")
}

#[test]
fn every_wrapping_and_encoding_gives_the_same_score() {
    let text = solo(&[sung("G4 A4 B4 C5", &["El ni- ño&amp; can&#116;ó"])]);
    let plain = read(&text);
    assert_eq!(plain.parts[0].words(), "El niño& cantó");
    let declared = |encoding| format!("<?xml version=\"1.0\" encoding=\"{encoding}\"?>\r\n{text}");
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark| {
        format!("{mark}{}", declared("UTF-16")).encode_utf16().flat_map(bytes).collect()
    };
    let latin1 = |label| declared(label).chars().map(|c| c as u8).collect();
    let container =
        br#"<container><rootfiles><rootfile full-path="a/b.xml"/></rootfiles></container>"#;
    let doctype = r#"<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 3.1 Partwise//EN" "partwise.dtd">"#;
    let files: [Vec<u8>; 10] = [
        format!("\u{feff}{}", declared("UTF-8")).into(),
        format!("{doctype}<!-- a comment -->{text}").into(),
        format!("<!DOCTYPE x [<!ENTITY n \"&#241;\">]>{}", text.replace('ñ', "&n;")).into(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        latin1("ISO-8859-1"),
        latin1("UTF-8"),
        zipped(&[
            ("other.xml", b"<x/>"),
            ("META-INF/container.xml", container),
            ("a/b.xml", text.as_bytes()),
        ]),
        zipped(&[("mimetype", b"x"), ("score.musicxml", text.as_bytes())]),
    ];
    for (index, file) in files.iter().enumerate() {
        assert_eq!(read(file), plain, "file {index}");
    }
}

#[test]
fn a_timewise_score_is_the_same_as_a_partwise_one() {
    let partwise = solo(&[sung("G4 A4", &["lu- na"])]);
    let timewise = (partwise.replace("partwise", "timewise"))
        .replace(r#"<part id="P0"><measure number="1">"#, r#"<measure number="1"><part id="P0">"#)
        .replace("</measure></part>", "</part></measure>");
    assert_eq!(read(timewise), read(partwise));
}

#[test]
fn a_damaged_file_is_sung_as_far_as_it_goes() {
    let whole = solo(&[sung("G4 A4", &["lu- na"]), sung("B4", &["va"])]);
    let cut = read(&whole[..whole.len() - 60]);
    assert_eq!(underlays(&cut), ["lu- na"]);
    assert_warns(&cut, "cut off");
    assert_warns(&read(whole.replace("va</text>", "va</txt>")), "breaks down in line 1");
    let refusal = |file: &[u8]| try_read(file, &Options::default()).unwrap_err();
    assert_eq!(refusal(b"<html><body/></html>"), Error::Unrecognised);
    assert_eq!(refusal(&zipped(&[("a.mscx", b"<museScore/>")])), Error::MuseScore);
    assert!(matches!(refusal(&zipped(&[("a.xml", whole.as_bytes())])[..99]), Error::Damaged(_)));
}

#[test]
fn ties_extenders_slurs_and_elisions_make_melismas_and_shared_notes() {
    let slur = |kind| format!(r#"<notations><slur type="{kind}"/></notations>"#);
    let measure = [
        note("G4", &lyric("<text>de</text><elision> </elision><text>un</text>")),
        note("A4", &(lyric("<text>sol</text><extend/>") + r#"<tie type="start"/>"#)),
        note("A4", r#"<tie type="stop"/>"#),
        note("B4", &lyric(r#"<extend type="stop"/>"#)),
        note("C5", &(lyric("<text>que\u{a0}a-</text>") + &slur("start"))),
        note("B4", &slur("stop")),
        note("A4", &lyric("<text>ma</text>")),
        note("G4", &lyric("<text>-ba</text>")),
    ];
    let score = read(solo(&[measure.concat()]));
    assert_eq!(underlays(&score), ["de‿un sol _ que‿a- _ ma- ba"]);
    assert_eq!(times(&score)[1], (1.0, 3.0));
}

#[test]
fn each_time_through_a_repeat_takes_the_next_verse() {
    let strophe = sung(
        "G4 A4 B4 C5",
        &["1.La lu- na va", "2.\u{a0}El vien- to _".replace('\u{a0}', "&#160;").as_str()],
    );
    let refrain = sung("G4 A4 B4 C5", &["A- le- lu- ya"]);
    let numbered = solo(&[strophe, refrain + BACKWARD, sung("G4 G4", &["A- mén"])]);
    let named = numbered.replace(r#"lyric number=""#, r#"lyric number="part1verse"#);
    for file in [&numbered, &named, &numbered.replace(r#"lyric number=""#, r#"lyric name="verse"#)]
    {
        assert_eq!(read(file).parts[0].words(), "La luna va Aleluya El viento Aleluya Amén");
    }
    assert_eq!(
        read_with(numbered, verse(2)).parts[0].words(),
        "El viento Aleluya El viento Aleluya Amén"
    );
}

#[test]
fn without_a_repeat_one_verse_is_sung() {
    let file = solo(&[sung("G4 A4 B4 C5", &["La lu- _ na", "El vien- to va"])]);
    assert_eq!(underlays(&read(&file)), ["La lu- _ na"]);
    assert_warns(&read(&file), "--verse");
    assert_eq!(underlays(&read_with(&file, verse(2))), ["El vien- to va"]);
}

#[test]
fn a_verse_under_another_staff_is_sung_by_all() {
    let soprano = [sung("G4 A4 B4", &["1.La lu- na"]) + BACKWARD];
    let tenor = [sung("C4 C4 D4", &["2.El vien- to"]) + BACKWARD];
    assert_eq!(
        underlays(&read(score(&[("Soprano", &soprano), ("Tenor", &tenor)]))),
        ["La lu- na El vien- to"; 2]
    );
}

#[test]
fn a_translation_is_not_a_verse() {
    let lines = ["Ich weiß nicht was soll es be- deu- ten", "I know not what the mean- ing may be"];
    let score = read(solo(&[sung(&"G4 ".repeat(9), &lines) + BACKWARD]));
    assert_eq!(score.parts[0].words(), ["Ich weiß nicht was soll es bedeuten"; 2].join(" "));
    assert_warns(&score, "translation");
}

#[test]
fn hymnal_staves_give_four_parts_that_all_have_the_words() {
    let chords = [sung("E4+G4 G4 F4+A4", &["La lu- na"])];
    let two_voices = [sung("C4 B3 C4", &[]) + &beside(3, 2, 1, &sung("C3 G2:.5 G3:.5 F3", &[]))];
    let one_part = [chords[0].clone()
        + &beside(3, 5, 2, &sung("C4 B3 C4", &[]))
        + &beside(3, 6, 2, &sung("C3 G2:.5 G3:.5 F3", &[]))];
    for file in [
        score(&[("Women", &chords), ("Men", &two_voices)]),
        score(&[("", &chords), ("", &two_voices)]),
        score(&[("Piano", &one_part)]),
    ] {
        let score = read(file);
        assert_eq!(voices(&score), ["soprano", "alto", "tenor", "bass"]);
        assert_eq!(underlays(&score), ["La lu- na", "La lu- na", "La lu- na", "La lu- _ na"]);
        assert_eq!(
            (keys(&score.parts[0]), keys(&score.parts[1])),
            (vec![67, 67, 69], vec![64, 67, 65])
        );
    }
}

#[test]
fn a_voice_that_rests_does_not_double_the_other() {
    let measure = sung("G4 A4 r", &["La lu-"]) + &beside(3, 2, 1, &sung("r F4 E4", &["El sol"]));
    let score = read(score(&[("Women", &[measure])]));
    assert_eq!(score.parts.iter().map(keys).collect::<Vec<_>>(), [[67, 69], [65, 64]]);
    assert_eq!(score.parts[1].words(), "El sol");
}

#[test]
fn a_rhythm_for_another_verse_is_sung_in_that_verse_alone() {
    let plain = sung(&"G4 ".repeat(8), &["la la la la la la la la", "lo lo lo lo lo lo lo lo"]);
    let varied = sung("A4:2", &["sol", "lu-"]) + &beside(2, 2, 1, &sung("A4 A4", &["", "_ na"]));
    let score = read(solo(&[plain, varied + BACKWARD]));
    assert_eq!(underlays(&score), ["la la la la la la la la sol lo lo lo lo lo lo lo lo lu- na"]);
}

#[test]
fn what_has_words_is_sung_whatever_it_is_called_and_its_piano_is_not() {
    let tune = sung("G4 A4:.5 B4:.5 C5:2", &["La lu- na va"]);
    let (right, left) = (sung(&"C4+E4+G4:.5 ".repeat(8), &[]), sung("C2+C3:4", &[]));
    let together = [tune.clone() + &beside(4, 2, 2, &right) + &beside(4, 3, 3, &left)];
    for file in [
        score(&[("Voice", &together)]),
        score(&[("Piano", &together)]),
        score(&[("Oboe", &[tune]), ("Piano", &[right])]),
    ] {
        assert_eq!(underlays(&read(file)), ["La lu- na va"]);
    }
}
