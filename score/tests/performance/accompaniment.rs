//! The instruments keep step with the choir.

use cantoria_score::{Instrument, Options};

use crate::files::xml::*;
use crate::files::*;

fn song() -> String {
    let pedal = |kind| direction(&format!(r#"<pedal type="{kind}"/>"#));
    let dynamic = |name| direction(&format!("<dynamics><{name}/></dynamics>"));
    let voice = [sung("G4:2 A4:2", &["La luz"]), sung("B4:4", &["va"])];
    let hands = |right: &str| sung(right, &[]) + &beside(4, 2, 2, &sung("C2:4", &[]));
    let piano = [
        dynamic("p") + &pedal("start") + &hands("C4+E4:4"),
        dynamic("f") + &pedal("change") + &hands("D4:4") + &pedal("stop"),
        hands("E4:4"),
    ];
    score(&[("Soprano", &voice), ("Piano", &piano)])
}

fn played(instrument: &Instrument) -> Vec<(f64, f64, u8)> {
    instrument.notes.iter().map(|note| (note.start, note.end, note.key)).collect()
}

#[test]
fn a_piano_has_both_hands_its_dynamics_and_its_pedal() {
    let [piano] = &read(song()).accompaniment()[..] else { panic!("one instrument") };
    assert_eq!(
        played(piano)[..4],
        [(0.0, 4.0, 36), (0.0, 4.0, 60), (0.0, 4.0, 64), (4.0, 8.0, 36)]
    );
    assert_eq!((piano.program, &piano.pedal[..]), (0, &[0.0..4.0, 4.0..8.0][..]));
    assert!(piano.notes[3].velocity > piano.notes[0].velocity * 1.5);
}

#[test]
fn it_follows_the_tempo_the_transposition_and_the_bars() {
    let options = Options {
        bpm: Some(120.0),
        transpose_semitones: 2,
        bars: Some(2..=2),
        ..Options::default()
    };
    let piano = read_with(song(), options).accompaniment().remove(0);
    assert_eq!(played(&piano), [(0.0, 2.0, 38), (0.0, 2.0, 64)]);
    assert_eq!((piano.pedal.len(), piano.pedal[0].clone()), (1, 0.0..2.0));
}

#[test]
fn a_singer_who_is_left_out_is_not_played() {
    let file = score(&[("Soprano", &[sung("G4", &["La"])]), ("Alto", &[sung("E4", &["La"])])]);
    let options = Options { parts: vec!["Alto".into()], ..Options::default() };
    assert!(!read_with(file, options).has_accompaniment());
}

#[test]
fn bpm_counts_the_meters_beats_and_later_tempos_keep_their_proportion() {
    let meter = "<attributes><time><beats>6</beats><beat-type>8</beat-type></time></attributes>";
    let held = note("G4:1.5", "<notations><fermata/></notations>");
    let faster = r#"<sound tempo="120"/>"#.to_owned() + &sung("G4:1.5 G4:1.5", &[]);
    let file = solo(&[format!("{meter}{held}{}", note("G4:1.5", "")), faster]);
    let score = read_with(file, Options { bpm: Some(60.0), ..Options::default() });
    assert_eq!(starts(&score), [0.0, 2.0, 3.0, 3.5]);
}
