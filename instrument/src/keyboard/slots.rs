//! Slots are the engine's parts that sing a host's notes. Each belongs to one key at a time.

use cantoria_dsp::{Lyric, MAX_PARTS, Modulation, PARTS, Section, Syllable};

use super::controllers::NoteExpressions;
use crate::events::Key;

pub const SLOTS: usize = PARTS - MAX_PARTS;

/// Gives the engine's part for a slot.
pub fn part(slot: usize) -> usize {
    MAX_PARTS + slot
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum KeyState {
    Released,
    Pedalled,
    Down,
}

#[derive(Clone, Copy)]
pub struct Slot {
    pub key: Key,
    pub state: KeyState,
    /// When its key went down or, once released, when that was.
    pub since: f64,
    pub section: Section,
    pub velocity: f32,
    /// Whether it has sounded with other notes of its channel, and so is not a lone melody.
    pub in_harmony: bool,
    pub expressions: NoteExpressions,
    /// This is what the engine was last sent.
    pub modulation: Option<Modulation>,
    /// This is the latest lyric that was not a hold.
    pub sings: Lyric,
}

pub struct Slots(pub [Slot; SLOTS]);

impl Slots {
    pub fn new() -> Self {
        let unused = Slot {
            key: Key { channel: u8::MAX, number: 0, id: None },
            state: KeyState::Released,
            since: f64::NEG_INFINITY,
            section: Section::Soprano,
            velocity: 0.0,
            in_harmony: false,
            expressions: NoteExpressions::default(),
            modulation: None,
            sings: Lyric::Sing(Syllable::AH),
        };
        Self([unused; SLOTS])
    }

    /// Gives the slots of a channel that are held in one way, with their indices.
    pub fn of(&self, channel: u8, state: KeyState) -> impl Iterator<Item = (usize, &Slot)> {
        self.0
            .iter()
            .enumerate()
            .filter(move |(_, slot)| slot.key.channel == channel && slot.state == state)
    }

    /// Finds the slot released after `time` that best goes on to `key`: latest, then nearest.
    pub fn predecessor(&self, key: Key, section: Option<Section>, time: f64) -> Option<usize> {
        let suits =
            |slot: &Slot| slot.since >= time && section.is_none_or(|wanted| wanted == slot.section);
        let cost = |slot: &Slot| {
            f64::from(slot.key.number.abs_diff(key.number)) - 100.0 * (slot.since - time)
        };
        let released = self.of(key.channel, KeyState::Released).filter(|(_, slot)| suits(slot));
        released.min_by(|a, b| cost(a.1).total_cmp(&cost(b.1))).map(|(index, _)| index)
    }

    /// Finds a silent slot, or else the one that will be missed least.
    pub fn spare(&self, is_idle: impl Fn(usize) -> bool) -> usize {
        let is_free =
            |&index: &usize| self.0[index].state == KeyState::Released && is_idle(part(index));
        (0..SLOTS).find(is_free).unwrap_or_else(|| {
            let worth =
                |a: &Slot, b: &Slot| a.state.cmp(&b.state).then(a.since.total_cmp(&b.since));
            (0..SLOTS).min_by(|&a, &b| worth(&self.0[a], &self.0[b])).unwrap_or(0)
        })
    }
}
