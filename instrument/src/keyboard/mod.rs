//! Turns a host's notes into the engine's parts.
//!
//! Keys that go down wait for the next tick, so that `chords` sees together all that came together,
//! in whatever order. It gives each one of the `slots`, a section by `routing` or `spread`, and
//! its syllable. Keys that come up (`releases`) and the `controllers` act at once.

mod chords;
mod controllers;
mod releases;
mod routing;
mod slots;
mod spread;
mod status;

use std::collections::VecDeque;

use arrayvec::ArrayVec;
use cantoria_dsp::{Beat, Engine, Lyric, Modulation, Syllable};
use cantoria_lyrics::Language;

use crate::events::{CHANNELS, Event, Key};
use crate::words::{Cursor, HostLyrics, SectionSyllables, Step, SyllableMarks};
use controllers::{Controllers, NoteExpressions};
use slots::{KeyState, SLOTS, Slots, part};

pub use routing::Routing;
pub use status::HeldNote;

/// All that the keyboard needs from outside at one instant.
pub struct KeyboardContext<'a> {
    pub engine: &'a mut Engine,
    pub syllables: &'a SectionSyllables,
    pub marks: &'a SyllableMarks,
    pub language: Option<Language>,
    pub routing: Routing,
    /// How long after its key a note is due.
    pub latency: f64,
    /// This is the host's beat, while it plays.
    pub beat: Option<f64>,
    pub in_bar: Beat,
}

/// A key that has gone down since the last tick.
#[derive(Clone, Copy)]
struct Press {
    key: Key,
    velocity: f32,
    time: f64,
    beat: Option<f64>,
    /// The host sent this lyric for the key.
    lyric: Option<Lyric>,
    expressions: NoteExpressions,
    is_lifted: bool,
}

#[derive(Clone)]
struct Channel {
    controllers: Controllers,
    cursor: Cursor,
    /// When the latest chord began, and whether it keeps the syllable of the one before.
    chord_time: f64,
    chord_keeps_syllable: bool,
    /// The latest syllable from the host.
    sent: Syllable,
    /// Whether the latest chord took its syllable from the cursor.
    sings_typed_words: bool,
    /// Keys that are down, but whose slot has gone on legato to a later key.
    passed: ArrayVec<Key, 16>,
}

impl Channel {
    fn new() -> Self {
        Self {
            controllers: Controllers::UNTOUCHED,
            cursor: Cursor::default(),
            chord_time: f64::NEG_INFINITY,
            chord_keeps_syllable: false,
            sent: Syllable::AH,
            sings_typed_words: false,
            passed: ArrayVec::new(),
        }
    }
}

pub struct Keyboard {
    channels: [Channel; CHANNELS],
    slots: Slots,
    presses: ArrayVec<Press, SLOTS>,
    host_lyrics: HostLyrics,
    /// Changes of shade that wait out the latency, as (time, slot, shade). It never grows.
    modulations: VecDeque<(f64, usize, Modulation)>,
    shades_are_stale: bool,
}

impl Keyboard {
    pub fn new() -> Self {
        Self {
            channels: std::array::from_fn(|_| Channel::new()),
            slots: Slots::new(),
            presses: ArrayVec::new(),
            host_lyrics: HostLyrics::new(),
            modulations: VecDeque::with_capacity(4096),
            shades_are_stale: false,
        }
    }

    /// Forgets every key and controller, and goes back to the first word.
    pub fn reset(&mut self) {
        self.channels.fill_with(Channel::new);
        self.presses.clear();
        self.host_lyrics.reset();
        self.rebase(0.0);
    }

    /// Follows the engine when it is restarted with its clock moved on by `seconds`.
    pub fn rebase(&mut self, seconds: f64) {
        self.slots = Slots::new();
        self.modulations.clear();
        self.host_lyrics.rebase(seconds);
        for channel in &mut self.channels {
            channel.chord_time = f64::NEG_INFINITY;
            channel.passed.clear();
        }
    }

    /// Says whether keys have gone down that the engine has yet to hear of.
    pub fn is_waiting(&self) -> bool {
        !self.presses.is_empty()
    }

    /// Follows a transport that leaves `cx.beat`, and goes on from `to` unless it stops.
    pub fn relocate(&mut self, cx: &mut KeyboardContext<'_>, to: Option<f64>) {
        self.start_chords(cx);
        cx.beat.inspect(|&beat| self.pass(cx.marks, beat));
        for (channel, marks) in self.channels.iter_mut().zip(&cx.marks.0) {
            cx.beat.inspect(|&beat| channel.cursor.interrupt(marks, beat));
            to.inspect(|&beat| channel.cursor.seek(cx.syllables, marks, beat));
        }
        if cx.beat.is_some() {
            self.host_lyrics.clear();
        }
    }

    /// Finds the place again after the words or their marks have been replaced.
    pub fn rewind(&mut self, cx: &KeyboardContext<'_>) {
        for (channel, marks) in self.channels.iter_mut().zip(&cx.marks.0) {
            channel.cursor = Cursor::default();
            cx.beat.inspect(|&beat| channel.cursor.seek(cx.syllables, marks, beat));
        }
    }

    pub fn take(&mut self, event: Event<'_>, cx: &mut KeyboardContext<'_>) {
        let now = cx.engine.seconds();
        match event {
            Event::Press { key, velocity } => self.press(key, velocity, cx),
            Event::Lift(address) => self.lift(address, cx),
            Event::Choke(address) => self.stop(address, true, cx),
            Event::NoteExpression(address, kind, value) => {
                let pressed =
                    self.presses.iter_mut().map(|press| (press.key, &mut press.expressions));
                let sounding =
                    self.slots.0.iter_mut().filter(|slot| slot.state != KeyState::Released);
                let all = pressed.chain(sounding.map(|slot| (slot.key, &mut slot.expressions)));
                all.filter(|(key, _)| address.matches(key))
                    .for_each(|(_, expressions)| expressions.set(kind, value));
            }
            Event::Controller { channel, number, value } => {
                self.control(channel, number, value, cx)
            }
            Event::Bend { channel, value } => self.channel(channel).controllers.bend(value),
            Event::Pressure { channel, value } => {
                self.channel(channel).controllers.pressure = value
            }
            Event::Words(message) => self.host_lyrics.receive(message, cx.language, now),
        }
        self.shades_are_stale = true;
    }

    /// Forgets the marks that the transport has left behind without their notes.
    pub fn pass(&mut self, marks: &SyllableMarks, beat: f64) {
        for (channel, marks) in self.channels.iter_mut().zip(&marks.0) {
            channel.cursor.pass(marks, beat);
        }
    }

    /// Says whether a tick would only [`Self::pass`].
    pub fn is_settled(&self) -> bool {
        !self.is_waiting() && !self.shades_are_stale && self.modulations.is_empty()
    }

    pub fn tick(&mut self, cx: &mut KeyboardContext<'_>) {
        self.start_chords(cx);
        cx.beat.inspect(|&beat| self.pass(cx.marks, beat));
        if std::mem::take(&mut self.shades_are_stale) {
            self.modulation(cx);
        }
        let now = cx.engine.seconds();
        while let Some((_, slot, modulation)) =
            self.modulations.pop_front_if(|change| change.0 <= now)
        {
            cx.engine.modulate(part(slot), modulation);
        }
    }

    fn channel(&mut self, channel: u8) -> &mut Channel {
        &mut self.channels[usize::from(channel)]
    }

    fn press(&mut self, key: Key, velocity: f32, cx: &mut KeyboardContext<'_>) {
        let switch = match key.number {
            24 => Step::NextRow,
            25 => Step::PreviousRow,
            26 => Step::FirstRow,
            _ => {
                let (time, beat) = (cx.engine.seconds(), cx.beat);
                let lyric = self.host_lyrics.take(key.channel, time);
                let expressions = NoteExpressions::default();
                let _ = self.presses.try_push(Press {
                    key,
                    velocity,
                    time,
                    beat,
                    lyric,
                    expressions,
                    is_lifted: false,
                });
                return;
            }
        };
        let marks = &cx.marks.0[usize::from(key.channel)];
        self.channel(key.channel).cursor.step(cx.syllables, marks, switch, cx.beat);
    }

    fn modulation(&mut self, cx: &mut KeyboardContext<'_>) {
        let due = cx.engine.seconds() + cx.latency;
        for (index, slot) in self.slots.0.iter_mut().enumerate() {
            let Some(channel) = self.channels.get(usize::from(slot.key.channel)) else { continue };
            let modulation = channel.controllers.modulation(&slot.expressions);
            if slot.state == KeyState::Released && cx.engine.is_idle(part(index)) {
                slot.modulation = None;
            } else if slot.modulation.replace(modulation) != Some(modulation) {
                if self.modulations.len() == self.modulations.capacity()
                    && let Some((_, slot, early)) = self.modulations.pop_front()
                {
                    cx.engine.modulate(part(slot), early);
                }
                self.modulations.push_back((due, index, modulation));
            }
        }
    }
}
