//! Plays keys at given times, as a hand or a track would, and says what is sung meanwhile.

use cantoria_dsp::{Lyric, Section};
use cantoria_instrument::{Address, Event, Key};

use crate::harness::Harness;

/// Times are in seconds.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub down: f64,
    pub up: f64,
    pub key: u8,
    pub velocity: f32,
    pub channel: u8,
}

pub fn stroke(key: u8, down: f64, up: f64) -> Stroke {
    Stroke { down, up, key, velocity: 0.7, channel: 0 }
}

#[derive(Clone, Default)]
pub struct Take {
    pub strokes: Vec<Stroke>,
    /// Each has a time, a channel, a controller and a value.
    pub controllers: Vec<(f64, u8, u8, u8)>,
}

/// The notes go from the top, each with its section, key and syllable.
pub type Sounding = Vec<(Section, u8, String)>;

/// Gives a different syllable for each of 45 places, which Spanish reads as it is written.
pub fn syllable(place: usize) -> String {
    let consonant = ["l", "m", "n", "p", "t", "s", "f", "pl", "fl"][place / 5];
    format!("{consonant}{}", ["a", "e", "i", "o", "u"][place % 5])
}

pub fn syllables(places: std::ops::Range<usize>) -> String {
    places.map(syllable).collect::<Vec<_>>().join(" ")
}

impl Take {
    pub fn of(strokes: impl IntoIterator<Item = Stroke>) -> Self {
        Self { strokes: strokes.into_iter().collect(), controllers: Vec::new() }
    }

    /// A finger must lift before it strikes again.
    pub fn strike(&mut self, new: Stroke) -> usize {
        for old in &mut self.strokes {
            if (old.key, old.channel) == (new.key, new.channel) {
                old.up = old.up.min(new.down - 0.04);
            }
        }
        self.strokes.push(new);
        self.strokes.len() - 1
    }

    /// Plays all that happens from the time `from` on, and gives what sounds at each of `moments`.
    pub fn play(&self, choir: &mut Harness, from: f64, moments: &[f64]) -> Vec<Sounding> {
        let strokes = self.strokes.iter().filter(|stroke| stroke.down >= from);
        let ups = strokes.clone().map(|&Stroke { up, key, channel, .. }| {
            (up, Some(Event::Lift(Address { channel: Some(channel), key: Some(key), id: None })))
        });
        let downs = strokes.map(|&Stroke { down, key, velocity, channel, .. }| {
            (down, Some(Event::Press { key: Key { channel, number: key, id: None }, velocity }))
        });
        let controllers = self.controllers.iter().map(|&(time, channel, number, value)| {
            (time, Some(Event::Controller { channel, number, value: f32::from(value) / 127.0 }))
        });
        let looks = moments.iter().map(|&time| (time, None));
        let mut events: Vec<_> = controllers.chain(ups).chain(downs).chain(looks).collect();
        events.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut frames, mut heard) = (Harness::frames(from), Vec::new());
        for (time, event) in events {
            let due = Harness::frames(time);
            choir.wait_frames(due - std::mem::replace(&mut frames, due));
            match event {
                Some(event) => choir.send(event),
                None => heard.push(sounding(choir)),
            }
        }
        choir.wait(0.01);
        heard
    }
}

fn sounding(choir: &Harness) -> Sounding {
    let notes = choir.instrument.held_notes().map(|note| {
        let Lyric::Sing(syllable) = note.lyric else { panic!("{note:?} has no syllable") };
        (note.section, note.key.number, syllable.to_string())
    });
    let mut notes: Sounding = notes.collect();
    notes.sort_by_key(|note| (std::cmp::Reverse(note.1), note.0));
    notes
}

/// Gives the top note's syllable at each moment, with a dash for silence.
pub fn words_of(heard: &[Sounding]) -> String {
    let top = heard.iter().map(|notes| notes.first().map_or("-", |note| &note.2));
    top.collect::<Vec<_>>().join(" ")
}
