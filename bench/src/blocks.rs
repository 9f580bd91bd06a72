//! The engine as a host calls it: how soon it is ready, and what its slowest blocks take.

use std::hint::black_box;
use std::ops::Range;
use std::time::Instant;

use cantoria_dsp::{Conductor, Engine, EngineParam, EngineSettings, TimeMap};

use crate::{Piece, ROUNDS, SAMPLE_RATE};

const BLOCK: usize = 64;
const SINGERS: usize = 64;
const BLOCK_SECONDS: f64 = BLOCK as f64 / SAMPLE_RATE as f64;
/// Long enough for the hall to die away, and then to be silent for as long.
const TAIL_SECONDS: f64 = 4.0;
const LATE_HOURS: f64 = 100.0;

/// The song starts this many seconds into the engine's time.
struct Delayed(f64);

impl TimeMap for Delayed {
    fn engine_seconds(&self, _lap: u32, song_seconds: f64) -> f64 {
        song_seconds + self.0
    }

    fn song_seconds(&self, engine_seconds: f64) -> (u32, f64) {
        (0, engine_seconds - self.0)
    }

    fn repeat(&self) -> Option<Range<f64>> {
        None
    }
}

pub fn report(piece: &Piece) {
    let ready = (0..ROUNDS).map(|_| {
        let start = Instant::now();
        black_box(engine(piece));
        start.elapsed().as_secs_f64()
    });
    println!("\nAn engine is made in {:.1} ms", 1e3 * ready.fold(f64::INFINITY, f64::min));

    let song = (piece.song.seconds() / BLOCK_SECONDS) as usize;
    let tail = song + (TAIL_SECONDS / BLOCK_SECONDS) as usize;
    let (mut fresh, mut late) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        fresh.push(times(piece, 0.0));
        late.push(times(piece, 3600.0 * LATE_HOURS));
    }
    println!("\n{SINGERS} singers in blocks of {BLOCK}, as % of the deadline, over all rounds");
    println!("{:20}    mean   99.9%  slowest  slowest in every round", "");
    row("Singing", &fresh, 0..song);
    row(&format!("  at hour {LATE_HOURS}"), &late, 0..song);
    row("The hall's tail", &fresh, song..tail);
    row("Silence", &fresh, tail..fresh[0].len());
}

fn engine(piece: &Piece) -> Engine {
    let mut engine = Engine::new(SAMPLE_RATE, 1).expect("the rate is an ordinary one");
    engine.set(
        &EngineSettings::default().with(EngineParam::Singers, piece.singers_a_part(SINGERS) as f32),
    );
    engine
}

/// The seconds that each block takes.
fn times(piece: &Piece, delay_seconds: f64) -> Vec<f64> {
    let (mut engine, pace) = (engine(piece), Delayed(delay_seconds));
    let mut conductor = Conductor::new(0.0, false, u64::MAX);
    engine.restart(delay_seconds, 1);
    let blocks = ((piece.song.seconds() + 2.0 * TAIL_SECONDS) / BLOCK_SECONDS) as usize;
    let time = |_| {
        let start = Instant::now();
        let conduct = |engine: &mut Engine| conductor.conduct(&piece.song, &pace, engine);
        engine.render(BLOCK, conduct, |_, output| _ = black_box(output));
        start.elapsed().as_secs_f64()
    };
    (0..blocks).map(time).collect()
}

/// A block that is slow in every round is the engine's doing; one slow in few is the system's.
fn row(name: &str, rounds: &[Vec<f64>], blocks: Range<usize>) {
    let mut all: Vec<f64> =
        rounds.iter().flat_map(|times| &times[blocks.clone()]).copied().collect();
    all.sort_by(f64::total_cmp);
    let least =
        |block: usize| rounds.iter().map(|times| times[block]).fold(f64::INFINITY, f64::min);
    let [mean, most, slowest, always] = [
        all.iter().sum::<f64>() / all.len() as f64,
        all[all.len() * 999 / 1000],
        all[all.len() - 1],
        blocks.map(least).fold(0.0, f64::max),
    ]
    .map(|seconds| 100.0 * seconds / BLOCK_SECONDS);
    println!("{name:20} {mean:7.3} {most:7.2} {slowest:8.2} {always:23.2}");
}
