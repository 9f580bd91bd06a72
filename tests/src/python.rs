//! Bounces takes in the hosts that are Python packages, through `hosts/bounce.py`.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{Mutex, PoisonError};

use cantoria_host::{Input, Recording, Session};
use serde_json::json;

use crate::built::BUNDLES;
use crate::{Bounce, Take};

/// Each host is started once, and ends when its input closes with this process.
static RUNNING: Mutex<Vec<(&'static str, Child, BufReader<ChildStdout>)>> = Mutex::new(Vec::new());

/// `own` is a fresh VST3 instance in our own host, which works out the state and parameter values.
pub fn bounce(host: &'static str, mut own: Session, take: &Take) -> Bounce {
    let state = String::from_utf8(own.save().unwrap()).unwrap();
    let params =
        take.params.iter().map(|(time, name, text)| match own.param(name, text).unwrap() {
            Input::Param { value, .. } => json!([time, name, value]),
            _ => unreachable!(),
        });
    let midi = take.inputs.iter().map(|(time, input)| match input {
        Input::Midi(bytes @ [0xC0..=0xDF, ..]) => json!([time, bytes[..2]]),
        Input::Midi(bytes) => json!([time, bytes]),
        Input::SysEx(bytes) => json!([time, bytes]),
        other => panic!("{host} cannot send {other:?}"),
    });
    let job = json!({
        "state": state, "midi": midi.collect::<Vec<_>>(), "params": params.collect::<Vec<_>>(),
        "seconds": take.seconds, "rate": take.rate, "block": take.block, "outputs": take.outputs,
        "tempo": take.tempo.unwrap_or(120.0),
    });
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("job.json");
    std::fs::write(&path, job.to_string()).unwrap();

    let [channels, latency] = ask(host, path.to_str().unwrap());
    let bytes = std::fs::read(path.with_extension("f32")).unwrap();
    let samples: Vec<_> =
        bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
    let channels: Vec<_> = samples.chunks(samples.len() / channels as usize).collect();
    let outputs =
        channels.as_chunks().0.iter().map(|pair: &[&[f32]; 2]| pair.map(<[f32]>::to_vec)).collect();
    Bounce::new(Recording { sample_rate: take.rate, outputs }, latency)
}

fn ask(host: &'static str, job: &str) -> [u32; 2] {
    let mut running = RUNNING.lock().unwrap_or_else(PoisonError::into_inner);
    // A host is put back only if it answers, so that one failure does not fail every test.
    let index = running.iter().position(|each| each.0 == host);
    let (_, mut child, mut replies) =
        index.map_or_else(|| start(host), |index| running.remove(index));
    writeln!(child.stdin.as_mut().unwrap(), "{job}").unwrap();
    let reply = (&mut replies).lines().map(Result::unwrap).find(|line| line.starts_with("done "));
    let reply = reply.unwrap_or_else(|| panic!("{host} ended: {:?}", child.wait()));
    running.push((host, child, replies));
    let numbers: Vec<_> = reply.split(' ').skip(1).map(|number| number.parse().unwrap()).collect();
    [numbers[0], numbers[1]]
}

fn start(host: &'static str) -> (&'static str, Child, BufReader<ChildStdout>) {
    let mut child = Command::new(cantoria_bundler::python())
        .arg(cantoria_bundler::root().join("tests/hosts/bounce.py"))
        .arg(host)
        .arg(&BUNDLES.vst3)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("the tests' Python is missing; `cargo xtask test` installs it");
    let replies = BufReader::new(child.stdout.take().unwrap());
    (host, child, replies)
}
