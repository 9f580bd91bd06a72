//! Files past the limits, and files made to do harm.

mod files;

use cantoria_score::{Error, Limit, MAX_FILE_BYTES, Options, Score};
use files::midi::{file_of, midi, track};
use files::xml::{BACKWARD, note, score, solo, sung, zipped};
use files::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, limit: Limit) {
    assert_eq!(Score::read(file.as_ref(), &Options::default()).err(), Some(Error::Limit(limit)));
}

#[test]
fn a_file_may_not_be_too_large_even_zipped() {
    assert_refused(vec![0; MAX_FILE_BYTES + 1], Limit::FileSize);
    let mut bomb = zipped(&[("score.xml", b"<score-partwise/>")]);
    let directory = bomb.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    bomb[directory + 24..][..4].copy_from_slice(&(257u32 << 20).to_le_bytes());
    assert_refused(bomb, Limit::UnzippedSize);
}

#[test]
fn xml_may_nest_256_deep() {
    let nested = |depth: usize| {
        solo(&[note("G4", "") + &"<a>".repeat(depth - 3) + &"</a>".repeat(depth - 3)])
    };
    assert_eq!(keys(&read(nested(256)).parts[0]), [67]);
    assert_refused(nested(257), Limit::Depth);
}

#[test]
fn entities_neither_multiply_nor_reach_outside() {
    for entities in [
        r#"<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">"#,
        r#"<!ENTITY b SYSTEM "words.txt">"#,
        r#"<!ENTITY % b "x">"#,
    ] {
        assert_refused(
            format!("<!DOCTYPE x [{entities}]>{}", solo(&[sung("G4", &["&b;"])])),
            Limit::Entities,
        );
    }
}

#[test]
fn there_may_be_64_parts() {
    let tracks = |count| midi(&vec![track("Alto").notes("E4").lyrics("la"); count]);
    assert_eq!(read(tracks(64)).parts.len(), 64);
    assert_refused(tracks(65), Limit::Parts);
    assert_refused(
        midi(&[(30..100).fold(track(""), |chord, key| chord.note(0.0, 1.0, key))]),
        Limit::Parts,
    );
    assert_refused(score(&vec![("Alto", &[note("E4", "")][..]); 65]), Limit::Parts);
}

#[test]
fn too_many_tracks_and_a_huge_measure_name_their_own_limits() {
    let tracks = |count| file_of(1, 480, &vec![track("Organ").notes("E4").bytes(); count]);
    assert_refused(tracks(513), Limit::Staves);
    assert!(Limit::Staves.to_string().contains("512"));
}

#[test]
fn there_may_not_be_over_a_million_notes() {
    assert_refused(
        file_of(
            0,
            480,
            &[[&b"\0\x90\x40\0"[..], &b"\0\x40\x40\x01\x40\0".repeat(1_000_001)].concat()],
        ),
        Limit::Notes,
    );
    let repeated =
        sung(&"G4:.01 ".repeat(1001), &[]) + &BACKWARD.replace("/>", r#" times="1000"/>"#);
    assert_refused(solo(&[repeated]), Limit::Notes);
}

#[test]
fn a_piece_may_last_four_hours() {
    let ending_at = |seconds| midi(&[track("Alto").note(seconds - 1.0, 1.0, 64)]);
    assert_eq!(read(ending_at(14_400.0)).song().seconds(), 14_400.0);
    assert_refused(ending_at(14_401.0), Limit::Length);
    assert_eq!(read(solo(&[note("G4:14400", "")])).song().seconds(), 14_400.0);
    assert_refused(solo(&[note("G4:14401", "")]), Limit::Length);
    assert_refused("a 14400001 0 110", Limit::Length);
    assert_refused(
        solo(&[note("G4", "") + &BACKWARD.replace("/>", r#" times="99999999999"/>"#)]),
        Limit::Length,
    );
    let slower = Options { tempo_percent: Some(50.0), ..Options::default() };
    assert_eq!(try_read(ending_at(9000.0), &slower), Err(Limit::Length.into()));
}

#[test]
fn names_and_words_carry_nothing_that_steers_a_terminal() {
    let tune = track("\u{1b}[2JAlto\u{202e}\n\u{9b}").notes("E4").lyrics("l\u{7}\u{1b}a");
    let score = read(midi(&[tune]));
    assert_eq!((&*score.parts[0].name, &*score.parts[0].words()), ("[2JAlto", "la"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_damaged_file_is_refused_or_makes_a_sound_score(kind in 0..3, damage in prop::collection::vec(any::<(usize, u8)>(), 1..6)) {
        let mut file = match kind {
            0 => include_bytes!("../../assets/demo/vowels.mid").to_vec(),
            1 => solo(&[sung("G4 E4+A4 r B4", &["La lu- na", "El _ sol"]) + BACKWARD]).into_bytes(),
            _ => b"_ 100\np 80\ne 120 0 110 100 220\nr 40\no 160 50 220\n".to_vec(),
        };
        for (place, byte) in damage {
            let place = place % file.len();
            file[place] = byte;
        }
        if let Ok(score) = Score::read(&file, &Options::default()) {
            soundness::check(&score);
        }
    }
}
