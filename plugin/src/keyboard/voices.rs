//! The engine's parts that sing a host's notes, and which key each belongs to.

use cantoria_dsp::{MAX_PARTS, PARTS, Section, Shade};

use super::controllers::Touches;
use crate::events::Key;

pub const VOICES: usize = PARTS - MAX_PARTS;

/// The engine's part for a voice.
pub fn part(voice: usize) -> usize {
    MAX_PARTS + voice
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hold {
    Released,
    Pedalled,
    Down,
}

#[derive(Clone, Copy)]
pub struct Voice {
    pub key: Key,
    pub hold: Hold,
    /// When its key went down or, once released, when that was.
    pub since: f64,
    pub section: Section,
    pub velocity: f32,
    /// Whether it has sounded with other notes of its channel, and so is not a lone melody.
    pub in_harmony: bool,
    pub touches: Touches,
    /// As last sent to the engine.
    pub shade: Option<Shade>,
}

pub struct Voices(pub [Voice; VOICES]);

impl Voices {
    pub fn new() -> Self {
        let unused = Voice {
            key: Key { channel: u8::MAX, number: 0, id: None },
            hold: Hold::Released,
            since: f64::NEG_INFINITY,
            section: Section::Soprano,
            velocity: 0.0,
            in_harmony: false,
            touches: Touches::default(),
            shade: None,
        };
        Self([unused; VOICES])
    }

    /// The voices of a channel that are held in one way, with their indices.
    pub fn of(&self, channel: u8, hold: Hold) -> impl Iterator<Item = (usize, &Voice)> {
        self.0
            .iter()
            .enumerate()
            .filter(move |(_, voice)| voice.key.channel == channel && voice.hold == hold)
    }

    /// The voice released after `time` that can best go on to `key`: the latest, then the nearest.
    pub fn predecessor(&self, key: Key, section: Option<Section>, time: f64) -> Option<usize> {
        let suits = |voice: &Voice| {
            voice.since >= time && section.is_none_or(|wanted| wanted == voice.section)
        };
        let cost = |voice: &Voice| {
            f64::from(voice.key.number.abs_diff(key.number)) - 100.0 * (voice.since - time)
        };
        let released = self.of(key.channel, Hold::Released).filter(|(_, voice)| suits(voice));
        released.min_by(|a, b| cost(a.1).total_cmp(&cost(b.1))).map(|(index, _)| index)
    }

    /// A silent voice, or else the one that will be missed least.
    pub fn spare(&self, is_idle: impl Fn(usize) -> bool) -> usize {
        let is_free = |&index: &usize| self.0[index].hold == Hold::Released && is_idle(part(index));
        (0..VOICES).find(is_free).unwrap_or_else(|| {
            let worth =
                |a: &Voice, b: &Voice| a.hold.cmp(&b.hold).then(a.since.total_cmp(&b.since));
            (0..VOICES).min_by(|&a, &b| worth(&self.0[a], &self.0[b])).unwrap_or(0)
        })
    }
}
