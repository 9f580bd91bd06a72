//! Joins the window and the audio thread: commands go one way, and sound and meters the other.
//! The audio thread's side is queues and atomics only.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU16, AtomicU32, AtomicU64, AtomicUsize};

use atomic_float::{AtomicF32, AtomicF64};
use cantoria_dsp::Output;
use cantoria_instrument::{Meters, SectionMeters, Styles, UiCommand};
use nice_plug_egui::RepaintNotifier;
use parking_lot::Mutex;
use rtrb::{Consumer, Producer, RingBuffer};

const COMMANDS: usize = 256;
/// Only lifted keys and the end of learning may take this much of the queue, so neither sticks.
const KEPT_FOR_LIFTS: usize = 128;
/// This is several frames of the window at the highest rate. What does not fit is not shown.
const SAMPLES: usize = 1 << 15;
/// This level is below the foot of every meter.
const SILENCE: f32 = 1e-5;

#[derive(Default)]
struct SectionCells {
    singing: AtomicBool,
    peak: AtomicF32,
    formants_hz: [AtomicF32; 3],
    keys: [AtomicU64; 2],
    /// This holds one more than the entry, so that 0 is none.
    sung: AtomicUsize,
    next: AtomicUsize,
}

/// A reading may mix two blocks' values, which no eye can tell.
#[derive(Default)]
struct Cells {
    sections: [SectionCells; 4],
    is_playing: AtomicBool,
    playhead: AtomicF64,
    host_is_playing: AtomicBool,
    beat: AtomicF64,
    bar_beats: AtomicF32,
    sample_rate: AtomicU32,
    styles: AtomicU16,
    /// This holds one more than the controller that was heard, so that 0 is none.
    heard_controller: AtomicU8,
    is_watched: AtomicBool,
}

/// This is the window's end of the link.
pub struct UiLink {
    cells: Arc<Cells>,
    /// The window and activation lock these queues, and the audio thread never does.
    queues: Mutex<Option<(Producer<UiCommand>, Consumer<f32>)>>,
    /// This flag wakes the window.
    pub repaint: RepaintNotifier,
}

/// This is the audio thread's end of the link.
pub struct AudioLink {
    pub commands: Consumer<UiCommand>,
    cells: Arc<Cells>,
    sound: Producer<f32>,
    repaint: RepaintNotifier,
    shown: Option<Meters>,
}

impl UiLink {
    pub fn new() -> Self {
        Self { cells: Arc::default(), queues: Mutex::new(None), repaint: RepaintNotifier::new() }
    }

    /// Gives the audio thread its end, which takes the place of any earlier one.
    pub fn connect(&self, sample_rate: u32) -> AudioLink {
        let ((sender, commands), (sound, receiver)) =
            (RingBuffer::new(COMMANDS), RingBuffer::new(SAMPLES));
        *self.queues.lock() = Some((sender, receiver));
        self.cells.sample_rate.store(sample_rate, Relaxed);
        AudioLink {
            commands,
            cells: self.cells.clone(),
            sound,
            repaint: self.repaint.clone(),
            shown: None,
        }
    }

    /// With no window, the audio thread does no work for one.
    pub fn watch(&self, is_watched: bool) {
        self.read_meters(&mut Vec::new());
        self.cells.is_watched.store(is_watched, Relaxed);
    }

    pub fn send(&self, command: UiCommand) {
        if matches!(command, UiCommand::Learn(_)) {
            // The audio thread may not have run since it heard the last controller.
            self.cells.heard_controller.store(0, Relaxed);
        }
        let is_lift = matches!(command, UiCommand::Lift { .. } | UiCommand::Learn(false));
        if let Some((sender, _)) = &mut *self.queues.lock()
            && (sender.slots() > KEPT_FOR_LIFTS || is_lift)
        {
            let _ = sender.push(command);
        }
    }

    pub fn read_meters(&self, sound: &mut Vec<f32>) -> Meters {
        if let Some((_, receiver)) = &mut *self.queues.lock() {
            sound.extend(receiver.read_chunk(receiver.slots()).into_iter().flatten());
        }
        let cells = &*self.cells;
        let section = |cells: &SectionCells| SectionMeters {
            singing: cells.singing.load(Relaxed),
            peak: cells.peak.swap(0.0, Relaxed),
            formants_hz: cells.formants_hz.each_ref().map(|hz| hz.load(Relaxed)),
            keys: u128::from(cells.keys[0].load(Relaxed))
                | u128::from(cells.keys[1].load(Relaxed)) << 64,
            sung: cells.sung.load(Relaxed).checked_sub(1),
            next: cells.next.load(Relaxed),
        };
        Meters {
            sections: cells.sections.each_ref().map(section),
            playhead: cells.is_playing.load(Relaxed).then(|| cells.playhead.load(Relaxed)),
            beat: cells.host_is_playing.load(Relaxed).then(|| cells.beat.load(Relaxed)),
            bar_beats: cells.bar_beats.load(Relaxed),
            sample_rate: cells.sample_rate.load(Relaxed),
            styles: Styles(cells.styles.load(Relaxed)),
            heard_controller: cells.heard_controller.load(Relaxed).checked_sub(1),
        }
    }
}

impl AudioLink {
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
        self.repaint.request_repaint();
    }

    /// The peaks and the sample rate are known already, and are not taken from `meters`.
    pub fn show(&mut self, meters: Meters) {
        if self.shown.replace(meters) == Some(meters) {
            return;
        }
        for (cells, section) in self.cells.sections.iter().zip(meters.sections) {
            cells.singing.store(section.singing, Relaxed);
            for (cell, hz) in cells.formants_hz.iter().zip(section.formants_hz) {
                cell.store(hz, Relaxed);
            }
            cells.keys[0].store(section.keys as u64, Relaxed);
            cells.keys[1].store((section.keys >> 64) as u64, Relaxed);
            cells.sung.store(section.sung.map_or(0, |entry| entry + 1), Relaxed);
            cells.next.store(section.next, Relaxed);
        }
        self.cells.playhead.store(meters.playhead.unwrap_or(0.0), Relaxed);
        self.cells.is_playing.store(meters.playhead.is_some(), Relaxed);
        self.cells.beat.store(meters.beat.unwrap_or(0.0), Relaxed);
        self.cells.styles.store(meters.styles.0, Relaxed);
        let heard = meters.heard_controller.map_or(0, |number| number + 1);
        self.cells.heard_controller.store(heard, Relaxed);
        self.cells.bar_beats.store(meters.bar_beats, Relaxed);
        self.cells.host_is_playing.store(meters.beat.is_some(), Relaxed);
        self.repaint.request_repaint();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_sticks_when_the_host_stops_taking_commands() {
        let ui_link = UiLink::new();
        let mut audio_link = ui_link.connect(48_000);
        for key in (36..85).cycle().take(2000) {
            ui_link.send(UiCommand::Press { key, velocity: 0.7 });
            ui_link.send(UiCommand::Lift { key });
        }
        let mut down = 0u128;
        while let Ok(command) = audio_link.commands.pop() {
            match command {
                UiCommand::Press { key, .. } => down |= 1 << key,
                UiCommand::Lift { key } => down &= !(1 << key),
                _ => {}
            }
        }
        assert_eq!(down, 0);
    }
}
