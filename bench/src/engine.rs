//! The engine alone, on one thread: by vector width, by size of choir, and with a recorded voice.

use std::hint::black_box;
use std::sync::Arc;
use std::time::Instant;

use cantoria_dsp::{EngineParam, EngineSettings, Performance, PreparedVoice, Rendering};
use fearless_simd::Level;

use crate::{Piece, ROUNDS, SAMPLE_RATE, SINGERS, kernel};

const BLOCK: usize = 512;
const SIZES: [usize; 7] = [4, 8, 16, 32, 64, 128, 256];

pub fn widths(piece: &Piece) {
    println!("\nSingers a core   engine  bare kernel  share");
    for level in levels() {
        let [ours, bare] =
            best_of([&|| sing(performance(piece, SINGERS).with_simd(level)), &|| {
                kernel::sing(level, SINGERS, piece.sung_seconds)
            }])
            .map(|seconds| piece.singers_a_core(SINGERS, seconds));
        let name = format!("{level:?}");
        let name = name.split('(').next().unwrap_or_default();
        let lanes = kernel::lanes(level);
        println!("{name:6} {lanes:2} lanes {ours:7.0} {bare:12.0} {:6.2}", ours / bare);
    }
}

pub fn sizes(piece: &Piece, prepared: &Arc<PreparedVoice>) {
    println!("\nSingers  % of a core  singers a core  with the recorded voice");
    for singers in SIZES {
        let [built_in, recorded] = best_of([&|| sing(performance(piece, singers)), &|| {
            sing(performance(piece, singers).with_voice(Some(prepared.clone())))
        }]);
        println!(
            "{singers:7} {:12.2} {:15.0} {:18.2} times",
            100.0 * built_in / piece.sung_seconds,
            piece.singers_a_core(singers, built_in),
            recorded / built_in
        );
    }
}

/// Each instruction set that this processor has, from the narrowest.
fn levels() -> Vec<Level> {
    let best = Level::new();
    #[cfg(target_arch = "x86_64")]
    let levels = [
        best.as_sse2().map(Level::Sse2),
        best.as_avx2().map(Level::Avx2),
        best.as_avx512().map(Level::Avx512),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let levels = [Some(best)];
    levels.into_iter().flatten().collect()
}

fn performance(piece: &Piece, singers: usize) -> Performance<'_> {
    let settings =
        EngineSettings::default().with(EngineParam::Singers, piece.singers_a_part(singers) as f32);
    let rendering = Rendering { settings, sample_rate: SAMPLE_RATE, ..Rendering::default() };
    Performance::new(&piece.song, &rendering).expect("the rate is an ordinary one")
}

/// Gives the seconds that it took.
fn sing(mut performance: Performance<'_>) -> f64 {
    let [mut left, mut right] = [[0.0; BLOCK]; 2];
    let start = Instant::now();
    while performance.render(&mut left, &mut right) > 0 {
        black_box((&left, &right));
    }
    start.elapsed().as_secs_f64()
}

fn best_of<const N: usize>(runs: [&dyn Fn() -> f64; N]) -> [f64; N] {
    (0..ROUNDS).fold([f64::INFINITY; N], |best, _| std::array::from_fn(|n| best[n].min(runs[n]())))
}
