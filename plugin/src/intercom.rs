//! Between the window and the audio thread: cues go one way, and sound and a sight of the choir
//! the other. The audio thread's side is queues and atomics only.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, AtomicUsize};

use atomic_float::{AtomicF32, AtomicF64};
use cantoria_dsp::Output;
use cantoria_editor::{Cue, SectionSight, Sight};
use nice_plug_egui::RepaintNotifier;
use parking_lot::Mutex;
use rtrb::{Consumer, Producer, RingBuffer};

const CUES: usize = 256;
/// Room that only lifted keys may take, so that none can stick.
const KEPT_FOR_LIFTS: usize = 128;
/// Several frames of the window at the highest sample rate. What does not fit is not shown.
const SAMPLES: usize = 1 << 15;
/// Below the foot of every meter.
const SILENCE: f32 = 1e-5;

#[derive(Default)]
struct SectionCells {
    singing: AtomicBool,
    peak: AtomicF32,
    formants_hz: [AtomicF32; 3],
    keys: [AtomicU64; 2],
    /// One more than the entry, so that 0 is none.
    sung: AtomicUsize,
    next: AtomicUsize,
}

/// A look may mix two blocks' values, which no eye can tell.
#[derive(Default)]
struct Cells {
    sections: [SectionCells; 4],
    is_playing: AtomicBool,
    playhead: AtomicF64,
    sample_rate: AtomicU32,
    is_watched: AtomicBool,
}

/// The window's end.
pub struct Intercom {
    cells: Arc<Cells>,
    /// Locked by the window and by activation, and never by the audio thread.
    queues: Mutex<Option<(Producer<Cue>, Consumer<f32>)>>,
    /// A flag that wakes the window.
    pub bell: RepaintNotifier,
}

/// The audio thread's end.
pub struct Earpiece {
    pub cues: Consumer<Cue>,
    cells: Arc<Cells>,
    sound: Producer<f32>,
    bell: RepaintNotifier,
    shown: Option<Sight>,
}

impl Intercom {
    pub fn new() -> Self {
        Self { cells: Arc::default(), queues: Mutex::new(None), bell: RepaintNotifier::new() }
    }

    /// Takes the place of any earlier earpiece.
    pub fn connect(&self, sample_rate: u32) -> Earpiece {
        let ((speaker, cues), (sound, listener)) =
            (RingBuffer::new(CUES), RingBuffer::new(SAMPLES));
        *self.queues.lock() = Some((speaker, listener));
        self.cells.sample_rate.store(sample_rate, Relaxed);
        Earpiece { cues, cells: self.cells.clone(), sound, bell: self.bell.clone(), shown: None }
    }

    /// With no window, the audio thread does no work for one.
    pub fn watch(&self, is_watched: bool) {
        self.look(&mut Vec::new());
        self.cells.is_watched.store(is_watched, Relaxed);
    }

    pub fn cue(&self, cue: Cue) {
        if let Some((speaker, _)) = &mut *self.queues.lock()
            && (speaker.slots() > KEPT_FOR_LIFTS || matches!(cue, Cue::Lift { .. }))
        {
            let _ = speaker.push(cue);
        }
    }

    pub fn look(&self, sound: &mut Vec<f32>) -> Sight {
        if let Some((_, listener)) = &mut *self.queues.lock() {
            sound.extend(listener.read_chunk(listener.slots()).into_iter().flatten());
        }
        let cells = &*self.cells;
        let section = |cells: &SectionCells| SectionSight {
            singing: cells.singing.load(Relaxed),
            peak: cells.peak.swap(0.0, Relaxed),
            formants_hz: cells.formants_hz.each_ref().map(|hz| hz.load(Relaxed)),
            keys: u128::from(cells.keys[0].load(Relaxed))
                | u128::from(cells.keys[1].load(Relaxed)) << 64,
            sung: cells.sung.load(Relaxed).checked_sub(1),
            next: cells.next.load(Relaxed),
        };
        Sight {
            sections: cells.sections.each_ref().map(section),
            playhead: cells.is_playing.load(Relaxed).then(|| cells.playhead.load(Relaxed)),
            sample_rate: cells.sample_rate.load(Relaxed),
        }
    }
}

impl Earpiece {
    pub fn is_watched(&self) -> bool {
        self.cells.is_watched.load(Relaxed)
    }

    pub fn hear(&mut self, output: &Output<'_>) {
        if !self.is_watched() {
            return;
        }
        let peak =
            |sides: [&[f32]; 2]| sides.into_iter().flatten().fold(0.0, |peak, x| x.abs().max(peak));
        if peak(output.mix) < SILENCE {
            return;
        }
        for (cells, sides) in self.cells.sections.iter().zip(output.sections) {
            cells.peak.fetch_max(peak(sides), Relaxed);
        }
        for (left, right) in output.mix[0].iter().zip(output.mix[1]) {
            let _ = self.sound.push((left + right) / 2.0);
        }
        self.bell.request_repaint();
    }

    /// The peaks and the sample rate are known already, and are not taken from `sight`.
    pub fn show(&mut self, sight: Sight) {
        if self.shown.replace(sight) == Some(sight) {
            return;
        }
        for (cells, section) in self.cells.sections.iter().zip(sight.sections) {
            cells.singing.store(section.singing, Relaxed);
            for (cell, hz) in cells.formants_hz.iter().zip(section.formants_hz) {
                cell.store(hz, Relaxed);
            }
            cells.keys[0].store(section.keys as u64, Relaxed);
            cells.keys[1].store((section.keys >> 64) as u64, Relaxed);
            cells.sung.store(section.sung.map_or(0, |entry| entry + 1), Relaxed);
            cells.next.store(section.next, Relaxed);
        }
        self.cells.playhead.store(sight.playhead.unwrap_or(0.0), Relaxed);
        self.cells.is_playing.store(sight.playhead.is_some(), Relaxed);
        self.bell.request_repaint();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_sticks_when_the_host_stops_taking_cues() {
        let intercom = Intercom::new();
        let mut earpiece = intercom.connect(48_000);
        for key in (36..85).cycle().take(2000) {
            intercom.cue(Cue::Press { key, velocity: 0.7 });
            intercom.cue(Cue::Lift { key });
        }
        let mut down = 0u128;
        while let Ok(cue) = earpiece.cues.pop() {
            match cue {
                Cue::Press { key, .. } => down |= 1 << key,
                Cue::Lift { key } => down &= !(1 << key),
                _ => {}
            }
        }
        assert_eq!(down, 0);
    }
}
