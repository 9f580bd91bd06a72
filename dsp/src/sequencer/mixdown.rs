//! Offline work: each line is sung once, and any number of mixes are made from them.
//! A mix has exactly the samples that one engine gives for the same lines.

use fearless_simd::Level;

use crate::base::clock::Clock;
use crate::mixer::{Mixer, Vowels};
use crate::{EngineSettings, Section};

/// A short stretch of some of a song's lines. It is used again and again, and does not grow.
#[derive(Default)]
pub struct DryLines {
    frames: usize,
    /// One for each line of the song.
    tracks: Vec<LineBuffer>,
}

/// Only the ticks in which the line sounds.
#[derive(Default)]
struct LineBuffer {
    ticks: Vec<(usize, Section, Vowels)>,
    /// For each of them a block of the left side, and then one of the right.
    noises: Vec<f32>,
}

impl DryLines {
    pub(crate) const TICKS: usize = 256;

    /// 0 once the performance is over.
    pub fn frames(&self) -> usize {
        self.frames
    }

    pub(crate) fn rewind(&mut self, lines: usize, frames: usize) {
        self.frames = frames;
        self.tracks.resize_with(lines, LineBuffer::default);
        for track in &mut self.tracks {
            track.ticks.clear();
            track.noises.clear();
        }
    }

    pub(crate) fn put(
        &mut self,
        line: usize,
        tick: usize,
        section: Section,
        vowels: &Vowels,
        noises: [&[f32]; 2],
    ) {
        let track = &mut self.tracks[line];
        track.ticks.push((tick, section, *vowels));
        noises.into_iter().for_each(|side| track.noises.extend_from_slice(side));
    }
}

pub struct Mixdown {
    clock: Clock,
    simd: Level,
    audible: u64,
    settings: EngineSettings,
    mixer: Box<Mixer>,
}

impl Mixdown {
    pub(crate) fn new(clock: Clock, simd: Level, audible: u64, settings: EngineSettings) -> Self {
        Self { clock, simd, audible, settings, mixer: Box::new(Mixer::new(&clock)) }
    }

    /// Adds the next stretch to `out`, times `gain`. The groups are all of that stretch, with no
    /// line on two of them, and each side of `out` is as long as they are.
    pub fn add(&mut self, groups_sung: &[DryLines], gain: f32, out: [&mut [f32]; 2]) {
        self.add_accompanied(groups_sung, ([&[], &[]], 0.0), gain, out);
    }

    /// As [`Self::add`], with that stretch of an accompaniment, times its own gain, in the same
    /// hall. The accompaniment may end before the stretch does.
    pub fn add_accompanied(
        &mut self,
        groups_sung: &[DryLines],
        (accompaniment, accompaniment_gain): ([&[f32]; 2], f32),
        gain: f32,
        [left, right]: [&mut [f32]; 2],
    ) {
        let mut played = accompaniment.map(|side| side.chunks(self.clock.block()));
        let block = self.clock.block();
        let lines = (0..u64::BITS as usize).filter(|line| self.audible >> line & 1 == 1);
        let mut tracks: Vec<_> = lines
            .flat_map(|line| {
                groups_sung.iter().filter_map(move |lines_sung| lines_sung.tracks.get(line))
            })
            .filter(|track| !track.ticks.is_empty())
            .map(|track| track.ticks.iter().zip(track.noises.chunks_exact(2 * block)).peekable())
            .collect();
        for (now, (left, right)) in left.chunks_mut(block).zip(right.chunks_mut(block)).enumerate()
        {
            self.mixer.begin(block);
            for track in &mut tracks {
                if let Some(((_, section, vowels), noises)) = track.next_if(|(at, _)| at.0 == now) {
                    self.mixer.add(*section, vowels, noises.split_at(block).into());
                }
            }
            if let [Some(left), Some(right)] = played.each_mut().map(Iterator::next) {
                self.mixer.accompany([left, right], accompaniment_gain);
            }
            self.mixer.finish(self.simd, &self.clock, &self.settings);
            self.clock.tick += 1;
            for (out, mix) in [left, right].into_iter().zip(&self.mixer.mix) {
                out.iter_mut().zip(mix).for_each(|(out, sample)| *out += gain * sample);
            }
        }
    }
}
