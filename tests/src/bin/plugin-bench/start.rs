//! Measures the time from nothing to the first block, and the memory that an instance adds.

use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use cantoria_host::Playhead;
use cantoria_tests::with_document;

use crate::{Bench, FORMATS, chords, resident_mb};

/// The benchmark calls itself with this flag, to get a process that has never held the library.
pub const CHILD: &str = "--start-in";
const ROUNDS: usize = 5;
const CASES: [&str; 3] =
    ["the first, with loading the library", "a second", "a third, with words, score and voice"];

pub fn run(bench: &Bench) -> Result<()> {
    println!(
        "An instance, up to the end of its first block, and the memory that it adds; the worst of \
         {ROUNDS} processes, which must keep under 100 ms and 30 MB"
    );
    for format in FORMATS {
        let mut worst = [0.0f64; 2 * CASES.len()];
        for _ in 0..ROUNDS {
            let mut child = Command::new(std::env::current_exe()?);
            child.args([CHILD, format, "--library"]).arg(&bench.library);
            child
                .args(bench.voice.iter().flat_map(|voice| ["--voice".as_ref(), voice.as_os_str()]));
            let done = child.output()?;
            ensure!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
            let figures = String::from_utf8(done.stdout)?;
            for (worst, figure) in worst.iter_mut().zip(figures.split_whitespace()) {
                *worst = worst.max(figure.parse()?);
            }
        }
        for (case, [millis, mb]) in CASES.iter().zip(worst.as_chunks().0) {
            println!("{format} {case:44}{millis:7.1} ms{mb:7.1} MB");
        }
    }
    Ok(())
}

/// Prints milliseconds and megabytes for each of the [`CASES`].
pub fn in_a_new_process(bench: &Bench, format: &str) -> Result<()> {
    let (mut sessions, mut state) = (Vec::new(), None::<Vec<u8>>);
    for case in 0..CASES.len() {
        let (before_mb, start) = (resident_mb()?, Instant::now());
        let mut session = bench.open(format)?;
        ensure!(state.iter().all(|state| session.load(state)), "the plugin refused the state");
        session.play(&[], 0.001)?;
        let millis = 1e3 * start.elapsed().as_secs_f64();

        session.playhead = Playhead::playing_from(0.0, 120.0);
        let singers = (0.0, session.param("Singers", "16")?);
        session.play(&[singers], 0.001)?;
        for _ in 0..3 {
            session.play(&chords(0, 4), 1.0)?;
        }
        println!("{millis} {}", resident_mb()? - before_mb);
        if case == 1 {
            state = Some(with_document(&session.save()?, &bench.project()?));
        }
        sessions.push(session);
    }
    Ok(())
}
