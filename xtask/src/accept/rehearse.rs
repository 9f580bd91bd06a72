//! Makes a season's practice tracks, and has FFmpeg and GNU time judge them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use cantoria_bundler::{build_command, root, run as run_command};

use crate::tools;

const TARGET_LUFS: f64 = -16.0;
const MOST_ERROR_LU: f64 = 1.5;
const LEAST_SPEED: f64 = 30.0;
const MOST_MEGABYTES: f64 = 200.0;
const FILTERS: &str = "ebur128=peak=true:framelog=verbose,silencedetect=noise=-50dB:duration=4";

/// `CANTORIA_SCORES` may name a folder of scores, in place of the demo pieces.
pub fn run() -> Result<()> {
    tools::system_packages(&["ffmpeg", "time"])?;
    let scores =
        std::env::var_os("CANTORIA_SCORES").map_or(root().join("assets/demo"), PathBuf::from);
    let scratch = tempfile::tempdir()?;
    let (tracks, cost) = (scratch.path().join("tracks"), scratch.path().join("cost"));
    let mut timed = Command::new("/usr/bin/time");
    timed.args(["-f", "%e %U %S %M", "-o"]).arg(&cost).arg(build_command()?);
    run_command(timed.arg("rehearse").arg(scores).arg("-o").arg(&tracks))?;
    let cost = fs::read_to_string(cost)?;
    let cost = cost.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
    let (wall, processor, megabytes) = (cost[0], cost[1] + cost[2], cost[3] / 1000.0);

    let (mut count, mut seconds, mut error, mut peak) = (0, 0.0, 0.0f64, f64::MIN);
    for folder in tracks.read_dir()? {
        for track in folder?.path().read_dir()? {
            let [length, loudness, its_peak] = measure(&track?.path())?;
            (count, seconds) = (count + 1, seconds + length);
            (error, peak) = (error.max((loudness - TARGET_LUFS).abs()), peak.max(its_peak));
        }
    }
    println!(
        "{count} tracks of {seconds:.0} s in all, within {error:.1} LU, peaking at {peak:.1} dB"
    );
    let [speed, on_one_core] = [wall, processor].map(|time| seconds / time);
    println!("{wall:.1} s, or {speed:.0} times real time, in {megabytes:.0} MB");
    println!("{processor:.1} s of processor time, or {on_one_core:.0} times real time");
    ensure!(error <= MOST_ERROR_LU && peak < 0.0, "a track is too loud or too soft");
    // On a busy machine only the processor's time tells, and it is the stricter on an idle one.
    ensure!(speed.max(on_one_core) >= LEAST_SPEED, "it is too slow");
    ensure!(megabytes < MOST_MEGABYTES, "it takes too much memory");
    Ok(())
}

/// Gives the length, the loudness and the true peak. A long silence is printed, to be looked up in
/// the score.
fn measure(track: &Path) -> Result<[f64; 3]> {
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.args(["-nostdin", "-nostats", "-xerror", "-progress", "pipe:2", "-i"]).arg(track);
    let done = ffmpeg.args(["-af", FILTERS, "-f", "null", "-"]).output()?;
    ensure!(done.status.success(), "FFmpeg cannot decode {}", track.display());
    let said = String::from_utf8_lossy(&done.stderr);
    for (_, silence) in said.lines().filter_map(|line| line.split_once("silence_end")) {
        println!("{}: a silence ends at{silence}", track.display());
    }
    let last = |label: &str| {
        let number = said.rsplit_once(label).and_then(|(_, rest)| rest.split_whitespace().next());
        number.and_then(|number| number.parse::<f64>().ok()).context("FFmpeg printed no measure")
    };
    Ok([last("out_time_us=")? / 1e6, last(" I:")?, last("Peak:")?])
}
