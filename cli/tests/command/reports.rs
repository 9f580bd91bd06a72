//! `inspect`, `phonemes` and `convert`.

use serde_json::{Value, json};

use crate::Folder;

fn inspect(folder: &Folder, call: &str) -> Value {
    serde_json::from_str(&folder.run(&format!("inspect --json {call}")).out).unwrap()
}

#[test]
fn json_lists_every_note_of_every_part() {
    let notes =
        [(69, "Al", "al"), (69, "ma", "ma"), (72, "sol", "sol")].iter().zip([0.0, 1.0, 2.0]);
    let note = |((key, text, phonemes), start): (&(u8, &str, &str), f64)| json!({"start": start, "end": start + 1.0, "key": key, "text": text, "phonemes": phonemes});
    let notes: Vec<_> = notes.map(note).collect();
    let part = json!({"name": "Soprano", "voice": "soprano", "language": "es", "words": "Alma sol", "notes": notes});
    let wanted = json!({"title": "", "seconds": 3.0, "warnings": [], "parts": [part]});
    assert_eq!(inspect(&Folder::new(), "duet.mid --part soprano --language es"), wanted);
}

#[test]
fn a_person_is_shown_the_parts_their_words_by_bar_and_the_guesses() {
    let shown = Folder::new().run("inspect duet.mid --language es").out;
    let bass = "Bass: bass, C3 to D3, 3 notes, Spanish\n  Guessed: words from Soprano\n  bar 1    Al- ma | sol\n";
    assert!(shown.starts_with("0:03, bars 1 to 2") && shown.ends_with(bass), "{shown}");
}

#[test]
fn every_option_for_the_score_reaches_it() {
    let folder = Folder::new();
    folder.put("all.txt", "lu-na va");
    folder.put("low.txt", "mi cie-lo");
    let flags = "--lyrics all.txt --lyrics Bass=low.txt --voice-type Bass=tenor --say cielo=suelo";
    let piece = inspect(
        &folder,
        &format!("duet.mid {flags} --tempo 200 --transpose -2 --bars 1 --language es"),
    );
    assert_eq!((&piece["seconds"], &piece["parts"][0]["words"]), (&json!(1.0), &json!("luna")));
    let low = &piece["parts"][1];
    assert_eq!(
        [&low["voice"], &low["notes"][1]["key"], &low["notes"][1]["phonemes"]],
        [&json!("tenor"), &json!(48), &json!("swe")]
    );
}

#[test]
fn phonemes_are_one_line_of_ipa() {
    let folder = Folder::new();
    assert_eq!(folder.run("phonemes --language es queso\nazul").out, "ke.so a.θul\n");
    assert_eq!(folder.run("phonemes --language es-419 queso azul").out, "ke.so a.sul\n");
}

#[test]
fn a_converted_file_is_known_by_its_content_and_has_the_same_music() {
    let folder = Folder::new();
    folder.run("convert duet.mid -o out.mid");
    folder.put("out.xml", folder.get("out.mid"));
    assert_eq!(inspect(&folder, "out.xml"), inspect(&folder, "duet.mid"));
    assert!(folder.run("convert duet.mid -o out.pho").err.contains("one part: Soprano"));
    folder.run("convert duet.mid -o out.pho --part Bass --language es");
    let spoken = &inspect(&folder, "out.pho")["parts"][0];
    assert_eq!([&spoken["voice"], &spoken["words"]], ["bass", "almasol"]);
}
