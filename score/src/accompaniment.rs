//! What the instruments play.

use std::ops::Range;

use crate::timeline::Tick;

/// One instrument. A score holds its times in ticks, and hands them out in seconds.
#[derive(Clone, Debug, PartialEq)]
pub struct Instrument<Time = f64> {
    pub name: String,
    /// The General MIDI program, from 0.
    pub program: u8,
    /// Its keys are those of a General MIDI drum kit.
    pub is_percussion: bool,
    /// Its channel's volume, from 0 to 1, as MIDI's controller 7 has it.
    pub volume: f32,
    /// The notes are in order of their starts, and there is at least one.
    pub notes: Vec<PlayedNote<Time>>,
    /// When the sustain pedal is down. The spans are in order and do not overlap.
    pub pedal: Vec<Range<Time>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlayedNote<Time = f64> {
    pub start: Time,
    pub end: Time,
    pub key: u8,
    /// The velocity is from 0 to 1.
    pub velocity: f32,
}

impl Instrument<Tick> {
    pub(crate) fn timed(&self, seconds: impl Fn(Tick) -> f64) -> Instrument {
        let note = |&PlayedNote { start, end, key, velocity }: &PlayedNote<Tick>| PlayedNote {
            start: seconds(start),
            end: seconds(end),
            key,
            velocity,
        };
        Instrument {
            name: self.name.clone(),
            program: self.program,
            is_percussion: self.is_percussion,
            volume: self.volume,
            notes: self.notes.iter().map(note).collect(),
            pedal: self.pedal.iter().map(|span| seconds(span.start)..seconds(span.end)).collect(),
        }
    }

    /// Keeps what sounds within `span`, whose start becomes time zero.
    pub(crate) fn cut(&mut self, span: &Range<Tick>) {
        let within = |tick: Tick| tick.clamp(span.start, span.end) - span.start;
        for note in &mut self.notes {
            (note.start, note.end) = (within(note.start), within(note.end));
        }
        self.notes.retain(|note| note.start < note.end);
        self.pedal.iter_mut().for_each(|down| *down = within(down.start)..within(down.end));
        self.pedal.retain(|down| !down.is_empty());
    }

    /// A note that would leave the MIDI keys is dropped, since nobody could hear it.
    pub(crate) fn transpose(&mut self, semitones: i32) {
        if self.is_percussion {
            return;
        }
        self.notes.retain_mut(|note| {
            let key = u8::try_from(semitones.saturating_add(note.key.into())).ok();
            key.filter(|&key| key < 128).map(|key| note.key = key).is_some()
        });
    }
}
