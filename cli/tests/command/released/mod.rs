//! A program written against a release keeps working. New flags and JSON fields pass.

mod observe;

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::Folder;

fn fixtures() -> PathBuf {
    // Tests run in their package's folder.
    Path::new("../tests/fixtures/0.1.0").canonicalize().unwrap()
}

/// Names the first thing that `released` has and `now` lacks. An object may gain fields.
fn first_loss(released: &Value, now: &Value) -> Option<String> {
    let within = |place: String, loss: Option<String>| Some(format!("/{place}{}", loss?));
    match (released, now) {
        (Value::Object(fields), Value::Object(_)) => {
            fields.iter().find_map(|(name, old)| within(name.clone(), first_loss(old, &now[name])))
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            (0..old.len()).find_map(|n| within(n.to_string(), first_loss(&old[n], &new[n])))
        }
        _ => (released != now).then(|| format!(" was {released}, and is {now}")),
    }
}

#[test]
fn a_new_field_is_no_loss_but_a_changed_or_missing_one_is() {
    let released = json!({"parts": [{"key": 60}]});
    assert_eq!(first_loss(&released, &json!({"parts": [{"key": 60, "cents": 5}]})), None);
    for now in [json!({"parts": [{"key": 60.0}]}), json!({"parts": [{}]}), json!({"parts": []})] {
        assert!(first_loss(&released, &now).is_some(), "{now}");
    }
}

#[test]
fn every_released_call_gives_its_status_flags_fields_and_files() {
    let lines = std::fs::read_to_string(fixtures().join("command.jsonl")).unwrap();
    let losses = lines.lines().filter_map(|line| {
        let (call, released): (String, Value) = serde_json::from_str(line).unwrap();
        let now = observe::observe(env!("CARGO_BIN_EXE_cantoria").as_ref(), &fixtures(), &call);
        Some(format!("cantoria {call}: {}", first_loss(&released, &now)?))
    });
    assert_eq!(losses.collect::<Vec<_>>(), [""; 0]);
}

/// The hymn has two verses and a piano, and by default neither the second nor the piano is heard.
#[test]
fn render_keeps_its_defaults() {
    let folder = Folder::new();
    folder.put("hymn.xml", std::fs::read(fixtures().join("hymn.musicxml")).unwrap());
    folder.run("render hymn.xml -o plain.wav");
    let flags = "--singers 8 --reverb 0.4 --seed 1 --rate 48000 --depth 16 --tempo 100 \
        --transpose 0 --verse 1 --part Alto --part Tenor";
    folder.run(&format!("render hymn.xml -o explicit.wav {flags}"));
    assert!(folder.get("plain.wav") == folder.get("explicit.wav"));
}

#[test]
fn a_divisi_is_still_found_by_its_released_name() {
    let folder = Folder::new();
    folder.put("divisi.xml", std::fs::read(fixtures().join("divisi.musicxml")).unwrap());
    let done =
        folder.command("inspect divisi.xml --json --part").arg("Alto divisi").output().unwrap();
    let score: Value = serde_json::from_slice(&done.stdout).unwrap();
    let [part] = &score["parts"].as_array().unwrap()[..] else { panic!("{score}") };
    assert!(part["notes"].as_array().unwrap().iter().any(|note| note["key"] == 55));
}
