//! Records what a released plugin offers, as the fixtures that later builds are held to.
//!
//! `cargo run -p cantoria-tests --example record_plugin -- LIBRARY FOLDER`
//!
//! The library is the release's own, and the folder holds the scores that the `projects` load.

mod projects;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use cantoria_host::{Playhead, Session};
use cantoria_tests::released::{Heard, Interface, Project, sound_of};
use cantoria_tests::{Sound, params_of, set_up};
use serde::Serialize;

const RATE: u32 = 48_000;

fn main() -> Result<()> {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [library, folder] = &arguments[..] else { bail!("usage: record_plugin LIBRARY FOLDER") };
    for (name, mut session) in
        [("clap", Session::clap(library, RATE)?), ("vst3", Session::vst3(library, RATE)?)]
    {
        let ids = saved_ids(&mut session)?;
        write(folder, name, &Interface::of(&mut session, &ids))?;
    }
    for plan in projects::all(folder)? {
        let mut session = set_up(Session::vst3(library, RATE)?, &plan.before_saving);
        session.play(&plan.before_saving.inputs, plan.before_saving.seconds)?;
        session.playhead = Playhead::default();
        session.play(&[], 0.1)?;
        let state = session.save()?;

        let recording = sound_of(&mut Session::vst3(library, RATE)?, &state, &plan.playing);
        let heard = plan.notes.into_iter().map(|note| (note.clone(), note.heard_in(&recording)));
        let notes: Vec<_> = heard.collect();
        let vowel =
            |heard: &Heard| if let Heard::Sung { vowel, .. } = heard { *vowel } else { '-' };
        let vowels: String = notes.iter().map(|note| vowel(&note.1)).collect();
        ensure!(vowels == plan.vowels, "{} sings {vowels}, not {}", plan.name, plan.vowels);
        let loudness_db =
            (Sound::mix(&recording).db(0.0..plan.playing.seconds) * 10.0).round() / 10.0;
        let state = String::from_utf8(state)?;
        write(folder, plan.name, &Project { state, playing: plan.playing, loudness_db, notes })?;
    }
    Ok(())
}

/// Lists the saved ids in the order of the parameters, whose numbers are hashes of those ids.
fn saved_ids(session: &mut Session) -> Result<Vec<String>> {
    let hash = |id: &str| {
        id.bytes().fold(0u32, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte.into())) << 1 >> 1
    };
    let saved = params_of(&session.save()?);
    let ids = || saved.as_object().into_iter().flat_map(|params| params.keys());
    let params = session.params();
    Ok(params.iter().filter_map(|param| ids().find(|id| hash(id) == param.id).cloned()).collect())
}

/// Each parameter or note gets a line of its own.
fn write(folder: &Path, name: &str, fixture: &impl Serialize) -> Result<()> {
    let json = serde_json::to_string(fixture)?;
    let lines = json.replace("{\"id\"", "\n{\"id\"").replace("[{\"section\"", "\n[{\"section\"");
    Ok(std::fs::write(folder.join(format!("{name}.json")), format!("{}\n", lines.trim()))?)
}
