//! Turns a score's instruments into one list of notes, each with its sound and its real end.

use std::ops::Range;

use cantoria_dsp::Song;
use cantoria_score::Instrument;

use crate::balance;
use crate::note::{Key, Note, Sound};

/// An organ's key comes up this long before it is played again, or the two notes would be one.
const REPEAT_GAP_SECONDS: f64 = 0.05;
/// No key is down for less than this.
const SHORTEST_SECONDS: f64 = 0.03;
/// Notes that start closer together than this are struck once.
const TOGETHER_SECONDS: f64 = 0.01;
/// A pedal that is lifted this soon after a key was meant to come up with it.
const PEDAL_SLACK_SECONDS: f64 = 0.005;
/// This is the volume of a MIDI channel that sets none.
const USUAL_VOLUME: f32 = 100.0 / 127.0;

/// Which sound each instrument gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Registration {
    /// The piano for what is struck or plucked, and the organ for what is held.
    Auto,
    Piano,
    Organ,
    /// Its own General MIDI program, for a SoundFont.
    Programs,
}

impl Registration {
    fn sound(self, program: u8) -> Sound {
        match (self, program) {
            (Self::Programs, _) => Sound::Program(program),
            (Self::Piano, _) => Sound::Piano,
            (Self::Auto, _) if Sound::Program(program).dies_away() => Sound::Piano,
            (Self::Organ | Self::Auto, _) => Sound::Organ,
        }
    }
}

/// The notes are timed in the song's seconds.
#[derive(Clone, Debug, PartialEq)]
pub struct Arrangement {
    /// They are in order of their starts, and those of one key do not overlap.
    pub(crate) notes: Vec<Note>,
    pub(crate) gain: f32,
}

impl Arrangement {
    /// Drums, sound effects and instruments whose volume is nil are left out. The rest are
    /// kept from covering the singers of the song.
    pub fn new(instruments: &[Instrument], registration: Registration, song: &Song) -> Self {
        let is_played = |instrument: &&Instrument| {
            !instrument.is_percussion && instrument.program < 115 && instrument.volume > 0.0
        };
        let played = instruments.iter().filter(is_played);
        let notes = one_at_a_time(played.flat_map(|each| notes_of(each, registration)).collect());
        Self { gain: balance::gain(&notes, song), notes }
    }

    pub fn is_empty(&self) -> bool {
        self.notes.is_empty()
    }

    /// When the last note ends.
    pub fn seconds(&self) -> f64 {
        self.notes.iter().map(|note| note.end).fold(0.0, f64::max)
    }

    /// The stretches in which some note is held, in order.
    pub fn spans(&self) -> Vec<Range<f64>> {
        balance::joined(self.notes.iter().map(|note| note.start..note.end))
    }
}

fn notes_of(instrument: &Instrument, registration: Registration) -> impl Iterator<Item = Note> {
    let sound = registration.sound(instrument.program);
    // An organ would turn a pedalled scale into a cluster.
    let pedal = if sound == Sound::Organ { &[] } else { &instrument.pedal[..] };
    instrument.notes.iter().map(move |note| {
        let next = pedal.partition_point(|down| down.end <= note.end + PEDAL_SLACK_SECONDS);
        // A pedal that goes down just as the key comes up is too late to catch the note.
        let held = pedal.get(next).filter(|down| down.start < note.end - PEDAL_SLACK_SECONDS);
        Note {
            start: note.start,
            end: held.map_or(note.end, |down| down.end).max(note.start + SHORTEST_SECONDS),
            key: Key { sound, number: note.key },
            velocity: (note.velocity * instrument.volume / USUAL_VOLUME).min(1.0),
        }
    })
}

/// Where two voices meet on a key, it is struck for each, and stays down as long as either needs.
fn one_at_a_time(mut notes: Vec<Note>) -> Vec<Note> {
    notes.sort_by(|a, b| a.key.cmp(&b.key).then(a.start.total_cmp(&b.start)));
    notes.dedup_by(|note, earlier| {
        if note.key != earlier.key {
            return false;
        }
        note.end = note.end.max(earlier.end);
        if note.start - earlier.start < TOGETHER_SECONDS {
            (earlier.end, earlier.velocity) = (note.end, earlier.velocity.max(note.velocity));
            return true;
        }
        let gap = if note.key.sound == Sound::Organ { REPEAT_GAP_SECONDS } else { 0.0 };
        earlier.end = earlier.end.min(note.start - gap.min((note.start - earlier.start) / 3.0));
        false
    });
    notes.sort_by(|a, b| a.start.total_cmp(&b.start));
    notes
}
