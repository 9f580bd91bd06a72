//! Has MuseScore export a piece as MIDI and as MusicXML, and compares what is sung from each.
//! Needs `mscore3`.
//!
//! `cargo run --example musescore -- [SCORE]...`; with no score, it takes a small one of its own.
//!
//! MuseScore 3.2 writes no lyrics into MIDI. Where the MIDI file has none, it is given the words of
//! the MusicXML as `--lyrics` would give them, and the output says so.

#[path = "../../score/tests/files/mod.rs"]
mod files;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use cantoria_score::{Options, Part, TypedWords};
use files::xml::{BACKWARD, ending, score, sung};

/// A pickup, a melisma, an elision, two verses and two endings, with words on the soprano only.
fn own_piece() -> String {
    let meter = "<attributes><time><beats>3</beats><beat-type>4</beat-type></time></attributes>";
    let part = |[pickup, first, second, third, last]: [String; 5]| {
        [
            meter.to_owned() + &pickup,
            files::xml::FORWARD.to_owned() + &first,
            second,
            ending("1", &third) + BACKWARD,
            ending("2", &last),
        ]
    };
    let soprano = part([
        sung("G4", &["La"]),
        sung("C5 B4:.5 A4:.5 G4", &["lu- _ _ na", "no- _ _ che"]),
        sung("A4:1.5 G4:.5 F4", &["va‿a la fuen-", "lle- ga del"]),
        sung("E4 r G4", &["te. La"]),
        sung("E4:3", &["mar."]),
    ]);
    let bass =
        part(["C3", "A2:2 E3", "F3:1.5 G3:.5 G2", "C3 r C3", "C3:3"].map(|notes| sung(notes, &[])));
    score(&[("Soprano", &soprano), ("Bass", &bass)])
}

fn export(from: &Path, to: PathBuf) -> PathBuf {
    let mut command = Command::new("mscore3");
    let done =
        command.env("QT_QPA_PLATFORM", "offscreen").arg("-f").arg("-o").arg(&to).arg(from).output();
    assert!(
        done.expect("mscore3 is installed").status.success(),
        "MuseScore refused {}",
        from.display()
    );
    to
}

/// Each note's start, key and sounds.
fn notes(part: &Part) -> Vec<(i64, u8, String)> {
    part.notes
        .iter()
        .zip(part.phonemes())
        .map(|(note, sounds)| (note.start, note.key, sounds))
        .collect()
}

fn agree(piece: &Path, scratch: &Path) -> bool {
    let native = export(piece, scratch.join("piece.mscz"));
    let [midi, xml] = ["piece.mid", "piece.musicxml"]
        .map(|name| std::fs::read(export(&native, scratch.join(name))).expect("the export exists"));
    let (mut from_midi, from_xml) = (files::read(&midi), files::read(xml));
    let has_words = from_midi.parts.iter().any(|part| !part.words().is_empty());
    if !has_words {
        let typed = |(own, worded): (&Part, &Part)| TypedWords {
            part: Some(own.name.clone()),
            text: files::underlay(worded),
        };
        let words = from_midi.parts.iter().zip(&from_xml.parts).map(typed).collect();
        from_midi = files::read_with(&midi, Options { words, ..Options::default() });
    }
    let [from_midi, from_xml] =
        [from_midi, from_xml].map(|score| score.parts.iter().flat_map(notes).collect::<Vec<_>>());
    let source =
        if has_words { "its own words" } else { "no words of its own, so it took the MusicXML's" };
    let same = from_midi.iter().zip(&from_xml).filter(|(a, b)| a == b).count();
    println!(
        "{}: {same} of {} notes agree; the MIDI file has {} notes and {source}",
        piece.display(),
        from_xml.len(),
        from_midi.len()
    );
    if let Some((midi, xml)) = from_midi.iter().zip(&from_xml).find(|(a, b)| a != b) {
        println!("  first difference: {midi:?} in MIDI, {xml:?} in MusicXML");
    }
    from_midi == from_xml
}

fn main() -> ExitCode {
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let mut pieces: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if pieces.is_empty() {
        pieces.push(scratch.path().join("own.musicxml"));
        std::fs::write(&pieces[0], own_piece()).expect("room for the piece");
    }
    let failures = pieces.iter().filter(|piece| !agree(piece, scratch.path())).count();
    ExitCode::from(u8::from(failures > 0))
}
