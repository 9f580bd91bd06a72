//! Bounces the demo piece as a DAW would: converted to MIDI with SysEx, into the built CLAP.

use std::process::Command;

use anyhow::Result;
use cantoria_bundler::{build_command, root, target_dir};
use cantoria_host::{Session, read_midi};

const SAMPLE_RATE: u32 = 48_000;
const TAIL_SECONDS: f64 = 2.5;

pub fn run() -> Result<()> {
    let bundles = crate::ship::bundle()?;
    let (midi, wav) = (target_dir().join("demo.mid"), target_dir().join("demo.wav"));
    let piece = root().join("assets/demo/demo.mid");
    cantoria_bundler::run(
        Command::new(build_command()?).arg("convert").arg(piece).arg("-o").arg(&midi),
    )?;

    let inputs = read_midi(&std::fs::read(&midi)?)?;
    let seconds = inputs.last().map_or(0.0, |input| input.0) + TAIL_SECONDS;
    let mut session = Session::clap(&bundles.clap, SAMPLE_RATE)?;
    session.configure(&[("Look-ahead", "On")])?;
    // The latency is kept, as room for the first consonant.
    session.play(&inputs, seconds)?.save(&wav)?;
    println!("Bounced {seconds:.0} seconds to {}", wav.display());
    Ok(())
}
