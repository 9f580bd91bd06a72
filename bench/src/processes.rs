//! Whole processes, from their start to the finished file.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use crate::csound::{self, Method};
use crate::{Piece, ROUNDS, SINGERS};

#[derive(Clone, Copy)]
struct Cost {
    /// User and system time, on all cores.
    cpu_seconds: f64,
    wall_seconds: f64,
    peak_bytes: u64,
}

pub fn report(command: &Path, piece: &Piece) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let ours = |flags: &[&str]| {
        let mut ours = Command::new(command);
        ours.arg("render").arg(&piece.path).args(["-o", "ours.wav"]).args(flags);
        ours.args(["--singers", &piece.singers_a_part(SINGERS).to_string()]);
        ours
    };
    let peer = |method: Method| {
        let path = folder.path().join(format!("{method:?}.csd"));
        std::fs::write(&path, csound::choir(method, SINGERS, piece.sung_seconds))?;
        let mut peer = Command::new("csound");
        peer.arg(path);
        anyhow::Ok(peer)
    };
    let mut one_thread = ours(&[]);
    one_thread.env("RAYON_NUM_THREADS", "1");
    let mut rows = [
        ("Csound reson: one vowel, dry", peer(Method::Reson)?, ROUNDS),
        ("Csound fof: the same (one run)", peer(Method::Fof)?, 1),
        ("Cantoria: words and hall", ours(&[]), ROUNDS),
        ("  on one thread", one_thread, ROUNDS),
        ("  with stems and practice tracks", ours(&["--stems", ".", "--practice", "."]), ROUNDS),
    ]
    .map(|(name, command, rounds)| (name, command, rounds, None::<Cost>));
    for round in 0..ROUNDS {
        for (_, command, _, best) in rows.iter_mut().filter(|row| round < row.2) {
            let cost = cost(command.current_dir(&folder))?;
            *best = Some(best.map_or(cost, |best| best.least(cost)));
        }
    }

    println!(
        "\n{:34}   CPU s  wall s  peak MB  singers a core  of reson",
        format!("{SINGERS} singers")
    );
    let rows = rows.map(|(name, _, _, best)| (name, best.expect("each has run")));
    for (name, Cost { cpu_seconds, wall_seconds, peak_bytes }) in rows {
        println!(
            "{name:34} {cpu_seconds:7.3} {wall_seconds:7.3} {:8.1} {:15.0} {:9.3}",
            peak_bytes as f64 / 1e6,
            piece.singers_a_core(SINGERS, cpu_seconds),
            cpu_seconds / rows[0].1.cpu_seconds
        );
    }
    Ok(())
}

impl Cost {
    fn least(self, other: Self) -> Self {
        Self {
            cpu_seconds: self.cpu_seconds.min(other.cpu_seconds),
            wall_seconds: self.wall_seconds.min(other.wall_seconds),
            peak_bytes: self.peak_bytes.min(other.peak_bytes),
        }
    }
}

fn cost(command: &mut Command) -> Result<Cost> {
    let name = command.get_program().to_string_lossy().into_owned();
    let start = Instant::now();
    let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn();
    let done = child.with_context(|| format!("cannot run {name}"))?.wait4()?;
    ensure!(done.status.success(), "{name} failed with {}", done.status);
    Ok(Cost {
        cpu_seconds: (done.rusage.utime + done.rusage.stime).as_secs_f64(),
        wall_seconds: start.elapsed().as_secs_f64(),
        peak_bytes: done.rusage.maxrss,
    })
}
