//! Sings a song for the tool that fits the clarity of the words.

use super::{Conductor, OwnTime};
use crate::base::clock::SINGER_BLOCK;
use crate::engine::KEYFRAME_COLUMNS;
use crate::model::Network;
use crate::{Engine, Rendering, Song};

/// At this rate the singers run at the output's, and a keyframe has 128 samples.
const RATE_HZ: u32 = 24_000;

/// One line, in mono.
#[derive(Clone, Debug)]
pub struct TrainingLine {
    pub voice: Vec<f32>,
    pub noise: Vec<f32>,
    /// One for the end of each 128 samples, and all zeros in a rest.
    pub rows: Vec<[f32; KEYFRAME_COLUMNS]>,
}

/// Sings the first `seconds` at 24 kHz, with these weights for the network of clarity. It gives `None`
/// if they are not a network's. They are never freed.
pub fn training_lines(
    song: &Song,
    rendering: &Rendering,
    clarity: &[u8],
    seconds: f64,
) -> Option<Vec<TrainingLine>> {
    let mut engine = Engine::with_parts(RATE_HZ, rendering.seed, song.lines.len()).ok()?;
    engine.set(&rendering.settings);
    engine.set_clarity(Box::leak(Box::new(Network::read(clarity)?)));
    let mut conductor = Conductor::new(0.0, rendering.live, rendering.audible);
    let clock = engine.context().clock;
    let keyframes = (clock.ticks_in(seconds) / clock.keyframe_ticks) as usize;
    let ticks = keyframes * clock.keyframe_ticks as usize;
    let silence = vec![0.0; ticks * SINGER_BLOCK];
    let rows = vec![[0.0; KEYFRAME_COLUMNS]; keyframes];
    let mut lines =
        vec![TrainingLine { voice: silence.clone(), noise: silence, rows }; song.lines.len()];
    for tick in 0..ticks {
        conductor.conduct(song, &OwnTime, &mut engine);
        engine.tick_unmixed(|line, _, dry| {
            for n in 0..SINGER_BLOCK {
                lines[line].voice[tick * SINGER_BLOCK + n] = dry.vowels[0][n] + dry.vowels[1][n];
                lines[line].noise[tick * SINGER_BLOCK + n] = dry.noises[0][n] + dry.noises[1][n];
            }
        });
        for (part, line) in lines.iter_mut().enumerate() {
            if let Some((number, row)) = engine.training_row(part)
                && let Some(own) = line.rows.get_mut(number as usize)
            {
                own.copy_from_slice(&row);
            }
        }
    }
    Some(lines)
}
