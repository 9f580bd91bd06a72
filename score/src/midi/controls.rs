//! Plays the controls that reach one channel of one track, and keeps what they do to its notes.

use std::ops::Range;

use super::clock::Clock;
use super::events::{Change, Control, File, Note, controller};
use super::state::{Sound, State};
use crate::error::{Limit, MAX_MARKS};
use crate::timeline::Tick;

/// Tracks that share a channel each go through its controls, so the work has a limit of its own.
const MOST_VISITS: usize = 16 * MAX_MARKS;

/// The controls of all tracks in the order of time, each with the index of its track.
pub struct Controls<'a> {
    file: &'a File<'a>,
    all: Vec<(usize, &'a Control)>,
    /// For each track, a bit for each channel on which it has notes.
    pub used: Vec<u16>,
    visits: usize,
}

/// A note with the settings at its start.
pub struct Played {
    pub note: Note,
    pub pitch: f32,
    pub sound: Sound,
    pub program: Option<u8>,
    /// How long the slide to it takes, if portamento is on.
    pub glide_seconds: f32,
}

/// One channel of one track. All lists are in the order of time.
#[derive(Default)]
pub struct Performance {
    pub notes: Vec<Played>,
    /// Each bend is in semitones.
    pub bends: Vec<(Tick, f32)>,
    /// `None` is a reset.
    pub expression: Vec<(Tick, Option<u8>)>,
    /// The volume at the first note, or else the first that is given.
    pub volume: Option<u8>,
    /// Where all notes are ended.
    pub silences: Vec<Tick>,
    pub pedal: Vec<Range<Tick>>,
    /// Where a slide is to start from a key that is not sounding.
    pub portamento_controls: Vec<Tick>,
    pub modulation: Vec<Range<Tick>>,
}

impl<'a> Controls<'a> {
    pub fn new(file: &'a File) -> Self {
        let tracks = file.tracks.iter().enumerate();
        let mut all: Vec<_> =
            tracks.flat_map(|(index, it)| it.controls.iter().map(move |c| (index, c))).collect();
        all.sort_by_key(|(_, control)| control.time);
        let used = |notes: &[Note]| notes.iter().fold(0, |used, note| used | 1 << note.channel);
        let used = file.tracks.iter().map(|track| used(&track.notes)).collect();
        Self { file, all, used, visits: 0 }
    }

    /// Notation programs put several staves on a channel, and mean each track's controls for its
    /// own notes. So another track with notes there only gives the settings that this one lacks.
    fn reaching(&self, track: usize, channel: u8) -> Vec<&'a Control> {
        let is_for = |control: &Control| control.channels >> channel & 1 == 1;
        let own = || self.file.tracks[track].controls.iter().filter(|control| is_for(control));
        let has_program = own().any(|control| matches!(control.change, Change::Program(_)));
        let has_data = own().any(|c| matches!(c.change, Change::Controller(controller::DATA, _)));
        let is_shared = |from: usize, change: Change| match change {
            Change::Program(_) | Change::Controller(controller::BANK, _) if !has_program => true,
            Change::Controller(number, _) if controller::sets_parameter(number) && !has_data => {
                true
            }
            Change::Program(_) | Change::Controller(controller::BANK, _) => false,
            Change::Controller(..) | Change::Bend(_) => self.used[from] >> channel & 1 == 0,
            _ => true,
        };
        let port = |track: usize| self.file.tracks[track].port;
        let reaches = |&&(from, control): &&(usize, &Control)| {
            let is_connected = port(from).zip(port(track)).is_none_or(|(a, b)| a == b);
            is_for(control) && (from == track || is_connected && is_shared(from, control.change))
        };
        self.all.iter().filter(reaches).map(|&(_, control)| control).collect()
    }

    pub fn play(&mut self, track: usize, channel: u8, clock: &Clock) -> Result<Performance, Limit> {
        self.visits += self.all.len();
        if self.visits > MOST_VISITS {
            return Err(Limit::Marks);
        }
        let controls = self.reaching(track, channel);
        let first_program = controls.iter().find_map(|control| match control.change {
            Change::Program(program) => Some(program),
            _ => None,
        });
        let mut state = State::new(channel, first_program);
        let mut made = Performance::default();
        let notes = self.file.tracks[track].notes.iter().filter(|note| note.channel == channel);
        let mut controls = controls.into_iter().peekable();
        for note in notes.map(Some).chain([None]) {
            let is_due = |control: &&Control| note.is_none_or(|note| control.time <= note.start);
            while let Some(control) = controls.next_if(is_due) {
                state.apply(control.change);
                made.record(clock.tick(control.time), control.change, state.bend());
            }
            made.notes.extend(note.map(|&note| Played {
                note,
                pitch: state.pitch(note.key),
                sound: state.sound(),
                program: state.program,
                glide_seconds: state.glide_seconds(),
            }));
        }
        Ok(made)
    }
}

impl Performance {
    fn record(&mut self, tick: Tick, change: Change, bend: f32) {
        if self.bends.last().map_or(0.0, |&(_, last)| last) != bend {
            self.bends.pop_if(|last| last.0 == tick);
            self.bends.push((tick, bend));
        }
        let Change::Controller(number, value) = change else { return };
        match number {
            controller::EXPRESSION => self.expression.push((tick, Some(value))),
            controller::VOLUME if self.notes.is_empty() || self.volume.is_none() => {
                self.volume = Some(value);
            }
            controller::PEDAL => switch(&mut self.pedal, tick, value >= 64),
            controller::PORTAMENTO_FROM => self.portamento_controls.push(tick),
            controller::MODULATION => switch(&mut self.modulation, tick, value > 0),
            controller::RESET => {
                self.expression.push((tick, None));
                for spans in [&mut self.pedal, &mut self.modulation] {
                    switch(spans, tick, false);
                }
            }
            _ if controller::ends_notes(number) => self.silences.push(tick),
            _ => {}
        }
    }
}

/// A span that has not been switched off ends at `Tick::MAX`.
fn is_on(spans: &[Range<Tick>]) -> bool {
    spans.last().is_some_and(|last| last.end == Tick::MAX)
}

fn switch(spans: &mut Vec<Range<Tick>>, tick: Tick, on: bool) {
    match (is_on(spans), on) {
        (false, true) => spans.push(tick..Tick::MAX),
        (true, false) => {
            let start = spans.pop().map_or(tick, |span| span.start);
            spans.extend((start < tick).then_some(start..tick));
        }
        _ => {}
    }
}
