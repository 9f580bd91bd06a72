//! Turns a host's notes into the engine's parts.
//!
//! Events pass the `inbox`, which holds them back only while words are over their budget.
//! Keys that go down wait for the next tick, so that `chords` sees together all that came together.
//! It adds them to the `gesture` of their `group`, which says whether the words move on. `legato`
//! finds each key one of the `slots`, `casting` a section by `routing` or `spread`, and `singing`
//! gives the engine its note. Every key sounds at once, so a later key of the gesture, or one of
//! the `releases`, may change these choices before the vowel is heard.
//!
//! `doubling` gives one key to several sections, and `touch` says how each note is articulated.
//! `channels` takes the `controllers` and the `switches`, other keys choose `styles`, and `zones`
//! knows an MPE keyboard. A key that has yet to start is one of the `presses`.

mod casting;
mod channels;
mod chords;
mod context;
mod controllers;
mod doubling;
mod gesture;
mod group;
mod inbox;
mod legato;
mod presses;
mod releases;
mod routing;
mod singing;
mod slots;
mod spread;
mod status;
mod styles;
mod switches;
mod touch;
mod zones;

use std::collections::VecDeque;

use arrayvec::ArrayVec;
use cantoria_dsp::Modulation;

use crate::events::{CHANNELS, Event};
use crate::params::{Param, Settings};
use crate::track::{CAPACITY, Follower, Mark};
use crate::words::HostLyrics;
use controllers::Controllers;
use doubling::Doubling;
use group::{Group, Passed};
use inbox::Inbox;
use presses::Press;
use slots::{KeyState, SLOTS, Slots, part};
use zones::{Sign, Zones};

pub use context::KeyboardContext;
pub use routing::Routing;
pub use status::HeldNote;
pub use styles::{Style, StyleKeys, Styles};
pub use switches::{LEFT_PEDAL, MIDDLE_PEDAL, Switch};

/// Every choice about a gesture is final this long after its last key.
const SETTLED_SECONDS: f64 = 0.4;

pub struct Keyboard {
    inbox: Inbox,
    controllers: [Controllers; CHANNELS],
    /// Each channel has a bit for each controller that is past half way.
    pedals_down: [u128; CHANNELS],
    zones: Zones,
    /// A group has the index of its channel, or of its zone's master.
    groups: Vec<Group>,
    slots: Box<Slots>,
    presses: ArrayVec<Press, SLOTS>,
    /// The latest keys went down at this time.
    latest_chord: f64,
    host_lyrics: HostLyrics,
    /// This is the Line parameter, once it is known. A change is new until a note has been sung.
    line: Option<u8>,
    line_is_new: bool,
    doubling: Option<Doubling>,
    has_wheel_dynamics: bool,
    /// A style key was last pressed in this group.
    styled_group: u8,
    /// Changes of shade that wait out the latency, as (time, slot, shade). It never grows.
    modulations: VecDeque<(f64, usize, Modulation)>,
    shades_are_stale: bool,
    /// Marks are merged here. It never grows.
    scratch: Vec<Mark>,
}

impl Keyboard {
    pub fn new() -> Self {
        Self {
            inbox: Inbox::new(),
            controllers: [Controllers::UNTOUCHED; CHANNELS],
            pedals_down: [0; CHANNELS],
            zones: Zones::NONE,
            groups: vec![Group::new(); CHANNELS],
            slots: Box::new(Slots::new()),
            presses: ArrayVec::new(),
            latest_chord: f64::NEG_INFINITY,
            host_lyrics: HostLyrics::new(),
            line: None,
            line_is_new: false,
            doubling: None,
            has_wheel_dynamics: false,
            styled_group: 0,
            modulations: VecDeque::with_capacity(4096),
            shades_are_stale: false,
            scratch: Vec::with_capacity(4 * CAPACITY),
        }
    }

    /// Forgets every key, and goes back to the first word. Settings that a keyboard or a file
    /// sends only once are kept: volume, the range of bend, and MPE zones.
    pub fn reset(&mut self, cx: &KeyboardContext<'_>) {
        self.controllers.iter_mut().for_each(Controllers::reset);
        self.pedals_down.fill(0);
        self.groups.fill_with(Group::new);
        self.inbox.clear();
        self.presses.clear();
        self.host_lyrics.reset();
        self.rebase(0.0);
        self.rewind(cx, None);
    }

    /// Follows the engine when it is restarted with its clock moved on by `seconds`.
    pub fn rebase(&mut self, seconds: f64) {
        (*self.slots, self.latest_chord) = (Slots::new(), f64::NEG_INFINITY);
        self.modulations.clear();
        self.host_lyrics.rebase(seconds);
        for group in &mut self.groups {
            group.gesture = gesture::Gesture::NONE;
            group.passed.clear();
            group.style.settle();
        }
    }

    /// Says whether keys have gone down that the engine has yet to hear of.
    pub fn is_waiting(&self) -> bool {
        !self.presses.is_empty() || !self.inbox.is_empty()
    }

    /// Follows a transport that leaves `cx.beat`, and goes on from `to` unless it stops.
    pub fn relocate(&mut self, cx: &mut KeyboardContext<'_>, to: Option<f64>) {
        self.take_all(cx);
        self.start_chords(cx);
        for (group, marks) in self.groups.iter_mut().zip(&cx.marks.0) {
            cx.beat.inspect(|&beat| group.follower.interrupt(marks, beat));
            group.end_gesture();
            group.parts.relocate();
            marks.commit(&mut self.scratch);
        }
        if to.is_some() {
            self.rewind(cx, to);
        }
        if cx.beat.is_some() {
            self.host_lyrics.clear();
        }
    }

    /// Finds the place in the words at `beat`, or with `None` their start. Where no note has gone
    /// before, that is the line of the Line parameter.
    pub fn rewind(&mut self, cx: &KeyboardContext<'_>, beat: Option<f64>) {
        for (index, group) in (0..).zip(&mut self.groups) {
            let track = cx.track(index);
            track.marks.commit(&mut self.scratch);
            group.end_gesture();
            group.follower = Follower::default();
            let is_under_way = beat.is_some_and(|beat| group.follower.seek(track, beat));
            if let Some(row) =
                self.line.and_then(|line| line.checked_sub(1)).filter(|_| !is_under_way)
            {
                group.follower.steer(track.words, row, self.line_is_new);
            }
        }
    }

    /// Notes that are sounding keep their doubling.
    pub fn set(&mut self, settings: &Settings) {
        let has_wheel_dynamics = settings[Param::WheelDynamics] > 0.0;
        self.shades_are_stale |= has_wheel_dynamics != self.has_wheel_dynamics;
        (self.doubling, self.has_wheel_dynamics) = (Doubling::of(settings), has_wheel_dynamics);
    }

    /// Takes the Line parameter, which counts from 1 and does nothing at 0.
    pub fn set_line(&mut self, line: u8, cx: &KeyboardContext<'_>) {
        let has_changed = self.line.replace(line).is_some_and(|was| was != line);
        if let Some(row) = line.checked_sub(1).filter(|_| has_changed) {
            self.line_is_new = true;
            for (index, group) in (0..).zip(&mut self.groups) {
                group.end_gesture();
                group.follower.steer(cx.track(index).words, row, true);
            }
        }
    }

    fn act_on(&mut self, event: Event<'_>, cx: &mut KeyboardContext<'_>) {
        let now = cx.now;
        match event {
            Event::Press { key, velocity } => self.press(key, velocity, cx),
            Event::Lift(address) => self.lift(address, cx),
            Event::Choke(address) => self.stop(address, true, cx),
            Event::NoteExpression(address, kind, value) => self.express(address, kind, value),
            Event::Controller { channel, number, value } => {
                self.control(channel, number, value, cx)
            }
            Event::Bend { channel, value } => {
                self.zones.note_sign(channel, Sign::Bend, now);
                self.controllers[usize::from(channel)].bend(value);
            }
            Event::Pressure { channel, value } => {
                self.zones.note_sign(channel, Sign::Pressure, now);
                self.controllers[usize::from(channel)].pressure = value;
            }
            Event::Words(message) => {
                self.inbox.spend(self.host_lyrics.receive(message, cx.language, now))
            }
        }
        self.shades_are_stale = true;
    }

    /// Says whether a tick would do nothing.
    pub fn is_settled(&self) -> bool {
        let is_held = self.slots.0.iter().any(|slot| slot.state != KeyState::Released);
        !is_held
            && self.inbox.is_settled()
            && !self.is_waiting()
            && !self.shades_are_stale
            && self.modulations.is_empty()
    }

    pub fn tick(&mut self, cx: &mut KeyboardContext<'_>) {
        self.take_within_budget(cx);
        if self.presses.first().is_some_and(|press| !self.inbox.has_more_from(press.time)) {
            self.start_chords(cx);
        }
        if cx.now < self.latest_chord + SETTLED_SECONDS {
            (0..CHANNELS as u8).for_each(|group| self.settle(group, cx));
            self.send_what_is_due(cx);
        }
        if std::mem::take(&mut self.shades_are_stale) {
            self.modulate(cx);
        }
        let now = cx.now;
        while let Some((_, slot, modulation)) =
            self.modulations.pop_front_if(|change| change.0 <= now)
        {
            cx.engine.modulate(part(slot), modulation);
        }
    }
}
