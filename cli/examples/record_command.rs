//! Records what a released command offers, as the fixture that later builds are held to.
//!
//! `cargo run --example record_command -- PROGRAM FOLDER < CALLS`
//!
//! Each line of the input is a call, such as `inspect hymn.musicxml --json`. The folder holds the
//! files that the calls read, and gets `command.jsonl`.

#[path = "../tests/command/released/observe.rs"]
mod observe;

use std::error::Error;
use std::path::PathBuf;

use serde_json::json;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [program, folder] = &arguments[..] else {
        return Err("usage: record_command PROGRAM FOLDER < CALLS".into());
    };
    let (program, mut lines) = (program.canonicalize()?, String::new());
    for call in std::io::stdin().lines() {
        let call = call?;
        lines += &format!("{}\n", json!([call, observe::observe(&program, folder, &call)]));
    }
    Ok(std::fs::write(folder.join("command.jsonl"), lines)?)
}
