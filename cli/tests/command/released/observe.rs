//! Observes what a program could rely on in a build of the command, as JSON.
//!
//! The example `record_command` stores this of a release, and a test compares the current build.

use std::fs;
use std::path::Path;
use std::process::Command;

use midly::{MidiMessage, Smf, TrackEventKind};
use serde_json::{Map, Value, json};

/// A call may read these files of the fixtures' folder.
const INPUTS: [&str; 4] = ["hymn.musicxml", "divisi.musicxml", "words.txt", "../voice-1.voice"];

/// Runs a call in a new folder, and gives its exit status, its files and what it printed. In the
/// call, a `+` stands for a space within an argument.
pub fn observe(program: &Path, fixtures: &Path, call: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let names = INPUTS.map(|path| Path::new(path).file_name().unwrap());
    for (path, name) in INPUTS.iter().zip(names) {
        fs::copy(fixtures.join(path), folder.path().join(name)).unwrap();
    }
    let arguments = call.split(' ').map(|argument| argument.replace('+', " "));
    let done = Command::new(program).args(arguments).current_dir(&folder).output().unwrap();
    names.iter().for_each(|name| fs::remove_file(folder.path().join(name)).unwrap());

    let out = String::from_utf8(done.stdout).unwrap();
    let printed = match call {
        _ if !done.status.success() => Value::Null,
        _ if call.ends_with("--help") => flags(&out),
        _ if call.ends_with("--json") => serde_json::from_str(&out).unwrap(),
        _ if call.starts_with("phonemes") => out.into(),
        _ => (!out.is_empty()).into(),
    };
    json!({"status": done.status.code(), "printed": printed, "files": files(folder.path())})
}

/// Reads each flag's short form, whether it takes a value, and any default that is a number.
fn flags(help: &str) -> Value {
    let (mut flags, mut last) = (Map::new(), String::new());
    for line in help.lines().map(str::trim).take_while(|line| *line != "Examples:") {
        let words: Vec<_> = line.split(' ').collect();
        let long = words.iter().take(2).position(|word| word.starts_with("--"));
        if let Some(long) = long.filter(|_| line.starts_with('-')) {
            let takes_value = words.get(long + 1).is_some_and(|word| word.starts_with('<'));
            last = words[long].to_owned();
            flags.insert(last.clone(), json!({"takes_value": takes_value}));
            if long == 1 {
                flags[&last]["short"] = words[0].trim_end_matches(',').into();
            }
        }
        let default = line.split_once("[default: ").and_then(|(_, rest)| rest.split_once(']'));
        if let Some(number) = default.and_then(|(text, _)| text.parse::<f64>().ok()) {
            flags[&last]["default"] = number.into();
        }
    }
    flags.into()
}

/// Lists a folder's names in order, each with what it holds.
fn files(folder: &Path) -> Value {
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let entry = |path: &Path| json!([path.file_name().unwrap().to_str(), contents(path)]);
    paths.iter().map(|path| entry(path)).collect()
}

fn contents(path: &Path) -> Value {
    match path.extension().and_then(|extension| extension.to_str()) {
        None => files(path),
        Some("wav" | "wave") => {
            let spec = hound::WavReader::open(path).unwrap().spec();
            json!({"rate": spec.sample_rate, "channels": spec.channels, "bits": spec.bits_per_sample})
        }
        Some("flac") => {
            let info = claxon::FlacReader::open(path).unwrap().streaminfo();
            json!({"rate": info.sample_rate, "channels": info.channels, "bits": info.bits_per_sample})
        }
        Some("mid") => notes(&fs::read(path).unwrap()),
        Some("pho") => {
            let text = fs::read_to_string(path).unwrap();
            let symbols = text.lines().filter_map(|line| line.split_whitespace().next());
            symbols.filter(|symbol| !symbol.starts_with([';', '_'])).collect()
        }
        Some(other) => panic!("no call writes a .{other} file"),
    }
}

/// Lists each note's beat, channel and key, with the SysEx message directly before it.
fn notes(midi: &[u8]) -> Value {
    let file = Smf::parse(midi).unwrap();
    let midly::Timing::Metrical(ticks_a_beat) = file.header.timing else { panic!("not in beats") };
    let mut notes = Vec::new();
    for track in &file.tracks {
        let (mut tick, mut sysex) = (0, None);
        for event in track {
            tick += event.delta.as_int();
            match event.kind {
                TrackEventKind::SysEx(bytes) => sysex = Some(bytes.escape_ascii().to_string()),
                TrackEventKind::Midi { channel, message: MidiMessage::NoteOn { key, vel } }
                    if vel > 0 =>
                {
                    let beat = f64::from(tick) / f64::from(ticks_a_beat.as_int());
                    notes.push(json!([beat, channel.as_int(), key.as_int(), sysex.take()]));
                }
                _ => {}
            }
        }
    }
    notes.into()
}
