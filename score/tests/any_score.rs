//! Well-formed files of random content make a sound score, unless they lack what is asked for.

mod files;

use cantoria_score::{Error, Options, Score, TypedWords};
use files::midi::{midi, track};
use files::soundness;
use files::xml::{
    BACKWARD, FORWARD, articulated, beside, direction, ending, marked, note, ornamented, score,
    sung, words,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngSeed, TestRunner};

const NAMES: &[&str] =
    &["", "Soprano", "Bass", "Piano", "Women", "Melody", "Soprano 1", "altosII:"];
const TEXTS: &[&str] = &[
    "la",
    "la ",
    "lu-",
    "-na",
    " sol",
    "/Va",
    "de a",
    "Paloma ",
    "1.",
    "2.El",
    "",
    "_",
    "\r",
    "Am7",
    "[u]",
    "[",
    "[language=en]",
    "@KMIDI",
    "ñ",
    "a b c d ",
    "a-",
    "“",
];

fn options() -> impl Strategy<Value = Options> {
    (0..12, select(TEXTS)).prop_map(|(pick, text)| Options {
        verses: (pick == 1).then_some(2).into(),
        bars: (pick == 2).then_some(2..=3),
        parts: (pick == 3).then(|| "Piano".to_owned()).into_iter().collect(),
        words: (pick == 4)
            .then(|| TypedWords { part: None, text: text.repeat(5) })
            .into_iter()
            .collect(),
        ..Options::default()
    })
}

fn any_midi() -> impl Strategy<Value = Vec<u8>> {
    let beat = || {
        (0..16u8, select(&[0.0, 0.0, 0.0, 0.003, 0.1, 0.33][..]))
            .prop_map(|(half, late)| f64::from(half) / 2.0 + late)
    };
    let notes = vec(
        (
            beat(),
            select(&[0.0, 0.003, 0.25, 0.5, 0.55, 1.0, 4.0][..]),
            select(&[0, 43, 60, 62, 64, 127][..]),
        ),
        0..20,
    );
    let texts = vec((beat(), select(&[5, 5, 5, 1][..]), select(TEXTS)), 0..16);
    let any_track = (select(NAMES), select(&[0, 0, 1, 2, 9][..]), notes, texts, any::<bool>())
        .prop_map(|(name, channel, notes, texts, worded)| {
            let played = notes
                .into_iter()
                .fold(track(name).channel(channel), |track, (beat, length, key)| {
                    track.note(beat, length, key)
                });
            texts
                .into_iter()
                .filter(|_| worded)
                .fold(played, |track, (beat, kind, text)| track.meta(beat, kind, text))
        });
    vec(any_track, 1..4).prop_map(|tracks| midi(&tracks))
}

fn any_musicxml() -> impl Strategy<Value = Vec<u8>> {
    let mut marks = vec![
        FORWARD.to_owned(),
        BACKWARD.to_owned(),
        ending("1", BACKWARD),
        ending("2", ""),
        note("r", ""),
    ];
    marks.extend(["D.C.", "D.S.", "Fine", "To Coda", "rit.", "Largo", "cresc.", "p"].map(words));
    marks.extend(["<segno/>", "<coda/>", "<wedge type=\"stop\"/>"].map(direction));
    marks.extend([-30, 30].map(|by| {
        words("rit.").replace("</direction>", &format!("<offset>{by}</offset></direction>"))
    }));
    let insides =
        ["<grace/>", "<chord/>", "<tie type=\"start\"/>", "<notations><fermata/></notations>"];
    marks.extend(insides.iter().flat_map(|inside| ["G4", "E4:3"].map(|key| note(key, inside))));
    marks.extend(["hum", "whisper", "ord.", "fp"].map(words));
    for key in ["G4", "E4:.09", "G4:3"] {
        let signs = ["<trill-mark/>", "<turn/>", "<delayed-turn/>", "<tremolo>2</tremolo>"];
        marks.extend(signs.map(|sign| ornamented(key, sign)));
        marks.extend(
            ["staccato plop", "doit breath-mark", "falloff"].map(|it| articulated(key, it)),
        );
        marks.push(marked(key, r#"<glissando type="start"/><tied type="stop"/>"#));
        marks.push(note(key, "<grace/><type>quarter</type>"));
    }
    let notes = || {
        let keys = select(&["G4", "G4:.5", "E4+G4", "C3:2", "C4+E4+G4:.01"][..]);
        (keys, select(TEXTS), select(TEXTS))
            .prop_map(|(keys, first, second)| sung(keys, &[first, second]))
    };
    let elsewhere = (0..4u32, 1..4u8, 1..3u8, notes())
        .prop_map(|(back, voice, staff, notes)| beside(back, voice, staff, &notes));
    let measure = vec(prop_oneof![2 => notes(), 2 => select(marks), 1 => elsewhere], 0..8)
        .prop_map(|items| items.concat());
    vec((select(NAMES), vec(measure, 1..6)), 1..3).prop_map(|parts| {
        score(&parts.iter().map(|(name, measures)| (*name, &measures[..])).collect::<Vec<_>>())
            .into()
    })
}

const CASES: usize = 128;

/// Checks each score that is made, and each refusal. Returns how many were made.
fn sung_count(files: impl Strategy<Value = Vec<u8>>) -> usize {
    let config = ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() };
    let (mut runner, cases) = (TestRunner::new(config), (files, options()));
    let mut sung = 0;
    for case in 0..CASES {
        let (file, options) = cases.new_tree(&mut runner).unwrap().current();
        match Score::read(&file, &options) {
            Ok(score) => {
                soundness::check(&score);
                sung += 1;
            }
            Err(Error::NoNotes | Error::OnlyDrums) => {}
            Err(Error::NoSuchVerse { .. }) if options.verses.highest().is_some() => {}
            Err(Error::NoSuchBars { .. }) if options.bars.is_some() => {}
            Err(Error::NoSuchPart { .. }) if !options.parts.is_empty() => {}
            Err(error) => panic!("case {case} is well-formed, but was refused: {error}"),
        }
    }
    println!("{sung} of {CASES} were sung");
    sung
}

#[test]
fn most_midi_files_make_a_sound_score() {
    assert!(sung_count(any_midi()) > CASES * 2 / 3);
}

#[test]
fn most_musicxml_files_make_a_sound_score() {
    assert!(sung_count(any_musicxml()) > CASES * 2 / 3);
}
