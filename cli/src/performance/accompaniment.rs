//! Plays the accompaniment a stretch at a time, on the same ticks as the singers.

use std::path::Path;

use cantoria_accompaniment::{Accompanist, Arrangement, SoundFontError};
use cantoria_dsp::{OwnTime, Performance};

use super::performers::Performers;
use crate::console::Failure;

pub struct Accompaniment<'a> {
    arrangement: &'a Arrangement,
    accompanist: Accompanist,
    soundfont: Option<&'a Path>,
    tick_frames: usize,
    tick_seconds: f64,
    /// The next tick, counted from the song's time zero.
    tick: i64,
    is_heard: bool,
}

impl<'a> Accompaniment<'a> {
    pub fn new(
        arrangement: &'a Arrangement,
        performers: &'a Performers,
        performance: &Performance<'_>,
    ) -> Self {
        let mut accompanist = performers.accompanist();
        accompanist.start(0, 0.0);
        let tick_frames = performance.tick_frames();
        let tick_seconds = tick_frames as f64 / f64::from(performers.rendering.sample_rate);
        Self {
            arrangement,
            accompanist,
            soundfont: performers.soundfont.as_ref().map(|(_, path)| path.as_path()),
            tick_frames,
            tick_seconds,
            tick: -(performance.lead_in_seconds() / tick_seconds).round() as i64,
            is_heard: false,
        }
    }

    /// Puts at least the next `frames` in place of what the sides hold.
    pub fn play(&mut self, frames: usize, sides: &mut [Vec<f32>; 2]) -> Result<(), Failure> {
        sides.iter_mut().for_each(Vec::clear);
        for _ in 0..frames.div_ceil(self.tick_frames) {
            let seconds = self.tick as f64 * self.tick_seconds;
            self.accompanist.play(self.arrangement, &OwnTime, seconds, self.tick_frames);
            let sound = self.accompanist.render(self.tick_frames);
            for (index, side) in sides.iter_mut().enumerate() {
                match sound {
                    Some(sound) => side.extend_from_slice(sound[index]),
                    None => side.resize(side.len() + self.tick_frames, 0.0),
                }
            }
            self.tick += 1;
        }
        self.is_heard = self.is_heard || sides.iter().flatten().any(|&sample| sample != 0.0);
        match self.soundfont {
            Some(path) if self.accompanist.has_failed() => {
                Err(Failure::of(path, SoundFontError::unplayable()))
            }
            _ => Ok(()),
        }
    }

    /// Gives a warning if the SoundFont has made no sound at all.
    pub fn warning(&self) -> Option<String> {
        let path = self.soundfont.filter(|_| !self.is_heard)?;
        Some(format!("{}: the SoundFont has no sound for this score's notes", path.display()))
    }
}
