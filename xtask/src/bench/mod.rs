//! Times the command beside a peer, in one run on one machine.

mod csound;

use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use cantoria_bundler::{build_command, root, target_dir};
use cantoria_host::read_midi;

const SINGERS: usize = 128;
const ROUNDS: usize = 5;

pub fn run() -> Result<()> {
    crate::tools::system_packages(&["csound"])?;
    let (command, piece) = (build_command()?, root().join("assets/demo/demo.mid"));
    let folder = target_dir().join("bench");
    std::fs::create_dir_all(&folder)?;
    // Csound sings from the first note to the last; we also pay for the hall's tail.
    let inputs = read_midi(&std::fs::read(&piece)?)?;
    let seconds = inputs.last().context("the demo has no notes")?.0 - inputs[0].0;
    std::fs::write(folder.join("choir.csd"), csound::choir(SINGERS, seconds))?;

    let mut ours = Command::new(command);
    ours.arg("render").arg(piece).args(["-o", "ours.wav", "--singers", &(SINGERS / 4).to_string()]);
    let mut peer = Command::new("csound");
    peer.arg("choir.csd");
    let mut best = [f64::INFINITY; 2];
    for _ in 0..ROUNDS {
        for (best, command) in best.iter_mut().zip([&mut ours, &mut peer]) {
            *best = best.min(cpu_seconds(command.current_dir(&folder))?);
        }
    }

    println!(
        "{SINGERS} singers for {seconds:.1} s at 48 kHz; CPU time of the whole process, best of {ROUNDS}"
    );
    let names = ["Cantoria, with words and hall", "Csound reson, one vowel, dry"];
    for (name, cpu) in names.iter().zip(best) {
        println!("{name:30} {cpu:7.3} s {:7.0} singers a core", SINGERS as f64 * seconds / cpu);
    }
    println!("Cantoria takes {:.3} of Csound's time", best[0] / best[1]);
    Ok(())
}

/// User and system time, on all cores.
fn cpu_seconds(command: &mut Command) -> Result<f64> {
    let before = children_cpu_seconds()?;
    let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status();
    let name = command.get_program().to_string_lossy();
    ensure!(status.with_context(|| format!("cannot run {name}"))?.success(), "{name} failed");
    Ok(children_cpu_seconds()? - before)
}

#[cfg(unix)]
fn children_cpu_seconds() -> Result<f64> {
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    Ok((usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6)
}

#[cfg(not(unix))]
fn children_cpu_seconds() -> Result<f64> {
    anyhow::bail!("the benchmark reads CPU time the Unix way, and cannot run here")
}
