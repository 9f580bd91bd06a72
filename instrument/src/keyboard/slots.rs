//! Slots are the engine's parts that sing a host's notes. Each belongs to one key at a time.

use cantoria_dsp::{Lyric, MAX_PARTS, Modulation, Note, PARTS, Section, Syllable};

use super::controllers::NoteExpressions;
use super::doubling::Doubling;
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

/// How a slot comes to its latest note, from the most detached to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Entry {
    Detached,
    /// The key before had only just come up.
    Touching,
    /// The key before was still down.
    Overlapping,
    /// The key was not struck for this note.
    Held,
}

/// A key has the slot, and the engine has yet to hear of it.
#[derive(Clone, Copy)]
pub struct Start {
    /// This lyric came with the key.
    pub lyric: Option<Lyric>,
    /// This is the time since the note that it goes on from, if there is one.
    pub pause: Option<f64>,
}

/// A note waits until the gesture has shown whether it is right.
#[derive(Clone, Copy)]
pub struct Deferred {
    pub until: f64,
    pub note: Note,
    /// The note is a new syllable on an old key, which may be about to come up.
    pub is_held_key: bool,
}

#[derive(Clone, Copy)]
pub struct Slot {
    pub key: Key,
    pub group: u8,
    pub state: KeyState,
    /// When its key went down or came up.
    pub since: f64,
    pub velocity: f32,
    pub expressions: NoteExpressions,
    /// The note's own key is off by this many semitones. Only later changes of tuning bend it.
    pub tuning: f32,
    pub entry: Entry,
    /// This is what the engine was last sent.
    pub modulation: Option<Modulation>,
    /// These are the group's counts of gestures and of syllables when the key went down.
    pub gesture: u32,
    pub first_syllable: u32,

    pub section: Section,
    /// Routing or a score has given the section, and not the key's place in a chord.
    pub has_own_section: bool,
    /// The section is that of the line that the key continues, or has been chosen since.
    pub is_cast: bool,
    /// The engine hears of the section at this time, if it has yet to.
    pub moves_at: Option<f64>,
    pub score_part: Option<usize>,
    pub doubling: Option<Doubling>,

    /// The host or a score gives its syllable, and not the typed words.
    pub has_own_words: bool,
    /// This is the latest lyric that was not a hold, and the group's count of syllables for it.
    pub sings: Lyric,
    pub syllable: Option<u32>,
    /// When the key, being held, last joined in a new syllable.
    pub joined: Option<f64>,
    pub start: Option<Start>,
    pub deferred: Option<Deferred>,
}

impl Slot {
    /// Gives the key that is sung. One above the engine's highest, E7, is sung as many octaves
    /// lower as it takes.
    pub fn sung_key(&self) -> f32 {
        const HIGHEST: u8 = 100;
        let key = self.key.number;
        let key = self.doubling.map_or(key, |doubling| doubling.sung_key(self.section, key));
        f32::from(key - key.saturating_sub(HIGHEST).next_multiple_of(12)) + self.tuning
    }
}

pub struct Slots(pub [Slot; SLOTS]);

impl Slots {
    pub fn new() -> Self {
        let unused = Slot {
            key: Key { channel: u8::MAX, number: 0, id: None },
            group: u8::MAX,
            state: KeyState::Released,
            since: f64::NEG_INFINITY,
            velocity: 0.0,
            expressions: NoteExpressions::default(),
            tuning: 0.0,
            entry: Entry::Detached,
            modulation: None,
            gesture: 0,
            first_syllable: 0,
            section: Section::Soprano,
            has_own_section: false,
            is_cast: false,
            moves_at: None,
            score_part: None,
            doubling: None,
            has_own_words: false,
            sings: Lyric::Sing(Syllable::AH),
            syllable: None,
            joined: None,
            start: None,
            deferred: None,
        };
        Self([unused; SLOTS])
    }

    /// Gives the slots of a group that are held in one way, with their indices.
    pub fn of(&self, group: u8, state: KeyState) -> impl Iterator<Item = (usize, &Slot)> {
        self.0
            .iter()
            .enumerate()
            .filter(move |(_, slot)| slot.group == group && slot.state == state)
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
