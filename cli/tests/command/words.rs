//! `words`, and the options that choose verses, tempo and soloists.

use serde_json::{Value, json};

use crate::Folder;

fn inspect(folder: &Folder, call: &str) -> Value {
    serde_json::from_str(&folder.run(&format!("inspect --json {call}")).out).unwrap()
}

fn with_case(name: &str) -> Folder {
    let folder = Folder::new();
    let path = format!("{}/../score/tests/cases/{name}.musicxml", env!("CARGO_MANIFEST_DIR"));
    folder.put("piece.xml", std::fs::read(path).unwrap());
    folder
}

#[test]
fn printed_words_are_taken_back_unchanged_or_mended() {
    let folder = with_case("repertoire/hymn-verses");
    let sheet = folder.run("words piece.xml --verse all").out;
    let with = |sheet: &str| {
        folder.put("words.txt", sheet);
        inspect(&folder, "piece.xml --verse all --lyrics words.txt")
    };
    assert_eq!(with(&sheet), inspect(&folder, "piece.xml --verse all"));
    let mended = with(&sheet.replace("God", "him"));
    assert_eq!(mended["parts"][0]["words"], "Praise the Lord of all things Sing to him above us");
}

#[test]
fn json_marks_a_quarter_tone_and_a_solo() {
    let piece =
        inspect(&with_case("notation/quarter-tone"), "piece.xml --soloist Soprano --bpm 120");
    let (part, notes) = (&piece["parts"][0], &piece["parts"][0]["notes"]);
    assert_eq!([&part["solo"], &piece["seconds"]], [&json!(true), &json!(2.0)]);
    assert_eq!([&notes[1]["key"], &notes[1]["cents"]], [61, -50]);
    assert!(notes[0].get("cents").is_none());
}
