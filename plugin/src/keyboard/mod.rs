//! Turns a host's notes into the engine's parts.
//!
//! Keys that go down wait for the next tick, so that `chords` sees together all that came together,
//! in whatever order. It gives each one of the `voices`, a section by `routing` or `spread`, and
//! its syllable. Keys that come up (`releases`) and the `controllers` act at once.

mod chords;
mod controllers;
mod releases;
mod routing;
mod spread;
mod voices;
mod window;

use std::collections::VecDeque;

use arrayvec::ArrayVec;
use cantoria_dsp::{Beat, Engine, Lyric, Shade, Syllable};
use cantoria_lyrics::Language;

use crate::events::{Event, Key};
use crate::words::{Bookmark, CHANNELS, Inbox, Ledger, Step, Verses};
use controllers::{Controllers, Touches};
pub use routing::Routing;
use voices::{Hold, VOICES, Voices, part};

/// All that the keyboard needs from outside at one instant.
pub struct Scene<'a> {
    pub engine: &'a mut Engine,
    pub verses: &'a Verses,
    pub ledger: &'a Ledger,
    pub language: Option<Language>,
    pub routing: Routing,
    /// How long after its key a note is due.
    pub latency: f64,
    /// The host's, while it plays.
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
    /// From the host.
    lyric: Option<Lyric>,
    touches: Touches,
    is_lifted: bool,
}

#[derive(Clone)]
struct Channel {
    controllers: Controllers,
    bookmark: Bookmark,
    /// When the latest chord began, and whether it keeps the syllable of the one before.
    chord_time: f64,
    chord_keeps_syllable: bool,
    /// The latest syllable from the host.
    sent: Syllable,
    /// Whether the latest chord took its syllable from the bookmark.
    sings_typed_words: bool,
    /// Keys that are down, but whose voice has gone on legato to a later key.
    passed: ArrayVec<Key, 16>,
}

impl Channel {
    fn new() -> Self {
        Self {
            controllers: Controllers::UNTOUCHED,
            bookmark: Bookmark::default(),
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
    voices: Voices,
    presses: ArrayVec<Press, VOICES>,
    inbox: Inbox,
    /// Changes of shade that wait out the latency, as (time, voice, shade). It never grows.
    shades: VecDeque<(f64, usize, Shade)>,
    shades_are_stale: bool,
}

impl Keyboard {
    pub fn new() -> Self {
        Self {
            channels: std::array::from_fn(|_| Channel::new()),
            voices: Voices::new(),
            presses: ArrayVec::new(),
            inbox: Inbox::new(),
            shades: VecDeque::with_capacity(4096),
            shades_are_stale: false,
        }
    }

    /// Forgets every key and controller, and goes back to the first word.
    pub fn reset(&mut self) {
        self.channels.fill_with(Channel::new);
        self.presses.clear();
        self.inbox.reset();
        self.rebase(0.0);
    }

    /// To be called when the engine is restarted with its clock moved on by `seconds`.
    pub fn rebase(&mut self, seconds: f64) {
        self.voices = Voices::new();
        self.shades.clear();
        self.inbox.rebase(seconds);
        for channel in &mut self.channels {
            channel.chord_time = f64::NEG_INFINITY;
            channel.passed.clear();
        }
    }

    /// Whether keys have gone down that the engine has yet to hear of.
    pub fn is_waiting(&self) -> bool {
        !self.presses.is_empty()
    }

    /// The transport leaves `scene.beat`, and goes on from `to` unless it stops.
    pub fn relocate(&mut self, scene: &mut Scene<'_>, to: Option<f64>) {
        self.start_chords(scene);
        scene.beat.inspect(|&beat| self.pass(scene.ledger, beat));
        for (channel, page) in self.channels.iter_mut().zip(&scene.ledger.0) {
            scene.beat.inspect(|&beat| channel.bookmark.interrupt(page, beat));
            to.inspect(|&beat| channel.bookmark.seek(scene.verses, page, beat));
        }
        if scene.beat.is_some() {
            self.inbox.clear();
        }
    }

    /// The words or their marks have been replaced.
    pub fn rewind(&mut self, scene: &Scene<'_>) {
        for (channel, page) in self.channels.iter_mut().zip(&scene.ledger.0) {
            channel.bookmark = Bookmark::default();
            scene.beat.inspect(|&beat| channel.bookmark.seek(scene.verses, page, beat));
        }
    }

    pub fn take(&mut self, event: Event<'_>, scene: &mut Scene<'_>) {
        let now = scene.engine.seconds();
        match event {
            Event::Press { key, velocity } => self.press(key, velocity, scene),
            Event::Lift(address) => self.lift(address, scene),
            Event::Choke(address) => self.stop(address, true, scene),
            Event::Touch(address, touch, value) => {
                let pressed = self.presses.iter_mut().map(|press| (press.key, &mut press.touches));
                let sounding =
                    self.voices.0.iter_mut().filter(|voice| voice.hold != Hold::Released);
                let all = pressed.chain(sounding.map(|voice| (voice.key, &mut voice.touches)));
                all.filter(|(key, _)| address.matches(key))
                    .for_each(|(_, touches)| touches.set(touch, value));
            }
            Event::Controller { channel, number, value } => {
                self.control(channel, number, value, scene)
            }
            Event::Bend { channel, value } => self.channel(channel).controllers.bend(value),
            Event::Pressure { channel, value } => {
                self.channel(channel).controllers.pressure = value
            }
            Event::Words(message) => self.inbox.receive(message, scene.language, now),
        }
        self.shades_are_stale = true;
    }

    /// Forgets the marks that the transport has left behind without their notes.
    pub fn pass(&mut self, ledger: &Ledger, beat: f64) {
        for (channel, page) in self.channels.iter_mut().zip(&ledger.0) {
            channel.bookmark.pass(page, beat);
        }
    }

    /// Whether a tick would only [`Self::pass`].
    pub fn is_settled(&self) -> bool {
        !self.is_waiting() && !self.shades_are_stale && self.shades.is_empty()
    }

    pub fn tick(&mut self, scene: &mut Scene<'_>) {
        self.start_chords(scene);
        scene.beat.inspect(|&beat| self.pass(scene.ledger, beat));
        if std::mem::take(&mut self.shades_are_stale) {
            self.shade(scene);
        }
        let now = scene.engine.seconds();
        while let Some((_, voice, shade)) = self.shades.pop_front_if(|change| change.0 <= now) {
            scene.engine.shade(part(voice), shade);
        }
    }

    fn channel(&mut self, channel: u8) -> &mut Channel {
        &mut self.channels[usize::from(channel)]
    }

    fn press(&mut self, key: Key, velocity: f32, scene: &mut Scene<'_>) {
        let switch = match key.number {
            24 => Step::NextRow,
            25 => Step::PreviousRow,
            26 => Step::FirstRow,
            _ => {
                let (time, beat) = (scene.engine.seconds(), scene.beat);
                let lyric = self.inbox.take(key.channel, time);
                let touches = Touches::default();
                let _ = self.presses.try_push(Press {
                    key,
                    velocity,
                    time,
                    beat,
                    lyric,
                    touches,
                    is_lifted: false,
                });
                return;
            }
        };
        let page = &scene.ledger.0[usize::from(key.channel)];
        self.channel(key.channel).bookmark.step(scene.verses, page, switch, scene.beat);
    }

    fn shade(&mut self, scene: &mut Scene<'_>) {
        let due = scene.engine.seconds() + scene.latency;
        for (index, voice) in self.voices.0.iter_mut().enumerate() {
            let Some(channel) = self.channels.get(usize::from(voice.key.channel)) else { continue };
            let shade = channel.controllers.shade(&voice.touches);
            if voice.hold == Hold::Released && scene.engine.is_idle(part(index)) {
                voice.shade = None;
            } else if voice.shade.replace(shade) != Some(shade) {
                if self.shades.len() == self.shades.capacity()
                    && let Some((_, voice, early)) = self.shades.pop_front()
                {
                    scene.engine.shade(part(voice), early);
                }
                self.shades.push_back((due, index, shade));
            }
        }
    }
}
