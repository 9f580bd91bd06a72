//! What is remembered of one chord or switch on a track.

use crate::words::{ChannelWords, Cursor, Step};

/// A note this close to a mark is on the same beat.
pub const SAME_BEATS: f64 = 0.12;
const TICKS_PER_BEAT: f64 = 1920.0;
const PLAIN_STEPS: [Step; 7] = {
    use Step::*;
    [Next, Keep, NextRow, PreviousRow, FirstRow, SameRow, Back]
};

/// These are a chord's four highest keys, from the top. Key 0 is a switch, and so stands for none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Keys([u8; 4]);

impl FromIterator<u8> for Keys {
    fn from_iter<I: IntoIterator<Item = u8>>(keys: I) -> Self {
        let mut highest = [0; 4];
        for key in keys.into_iter().filter(|&key| key < 128) {
            if key > highest[3] && !highest.contains(&key) {
                highest[3] = key;
                highest.sort_unstable_by(|a, b| b.cmp(a));
            }
        }
        Self(highest)
    }
}

impl Keys {
    pub fn iter(self) -> impl Iterator<Item = u8> {
        self.0.into_iter().take_while(|&key| key > 0)
    }

    pub fn top(self) -> u8 {
        self.0[0]
    }

    /// Says whether a chord that may still lack some keys can be this one. Unknown keys suit any.
    pub fn suit(self, heard: Self) -> bool {
        self.top() == 0 || heard.iter().all(|key| self.0.contains(&key) || key < self.0[3])
    }
}

/// A pin makes a row of the words start on a note.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pin {
    pub row: u16,
    pub is_by_hand: bool,
}

impl Pin {
    pub fn automatic(row: usize) -> Self {
        Self { row: row as u16, is_by_hand: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mark {
    pub beat: f64,
    /// How long the keys stayed down.
    pub beats: f64,
    pub step: Step,
    pub keys: Keys,
    /// The step comes from a project of format 1 or 2, and holds however the note is played.
    pub is_fixed: bool,
    pub pin: Option<Pin>,
    /// On the first mark of a line that was just heard, this is the index of its earlier pin.
    pub replaces: Option<u16>,
}

impl Mark {
    pub fn new(beat: f64, step: Step, keys: Keys) -> Self {
        Self { beat, beats: 0.0, step, keys, is_fixed: false, pin: None, replaces: None }
    }

    /// Moves a cursor over this mark, and gives the step taken. A note for which its line has no
    /// syllable left keeps the last one.
    pub fn apply(&self, cursor: &mut Cursor, words: ChannelWords<'_>) -> Step {
        match self.pin {
            Some(Pin { row, is_by_hand: true }) => {
                cursor.start_from(words.all, words.leader, words.leading().start_of_row(row.into()))
            }
            Some(Pin { row, .. }) => cursor.skip_to_row(words, row.into()),
            None if self.step == Step::Next && cursor.is_at_row_end(words) => return Step::Keep,
            None => {}
        }
        cursor.take_step(words.all, self.step);
        self.step
    }

    pub(super) fn pack(self) -> [u64; 2] {
        let start = (self.beat * TICKS_PER_BEAT).round() as i32 as u32;
        let length = ((self.beats * TICKS_PER_BEAT).round() as u32).min(0xFF_FFFF);
        let step = match self.step {
            Step::Row(row) => 0x80 | row,
            plain => PLAIN_STEPS.iter().position(|&step| step == plain).unwrap_or(0) as u8,
        };
        // The two indices are stored one higher, so that 0 is none. Their top bits are flags.
        let index = |index: Option<u16>, flag: bool| {
            u64::from(index.map_or(0, |index| index.min(0x7FFE) + 1) | u16::from(flag) << 15)
        };
        let pin = index(self.pin.map(|pin| pin.row), self.pin.is_some_and(|pin| pin.is_by_hand));
        let keys = u64::from(u32::from_le_bytes(self.keys.0));
        [
            u64::from(start) << 32 | u64::from(length) << 8 | u64::from(step),
            keys << 32 | pin << 16 | index(self.replaces, self.is_fixed),
        ]
    }

    pub(super) fn unpack([time, rest]: [u64; 2]) -> Self {
        let index = |bits: u16| ((bits & 0x7FFF).checked_sub(1), bits >> 15 == 1);
        let ((row, is_by_hand), (replaces, is_fixed)) =
            (index((rest >> 16) as u16), index(rest as u16));
        let step = time as u8;
        Self {
            beat: f64::from((time >> 32) as i32) / TICKS_PER_BEAT,
            beats: f64::from(time as u32 >> 8) / TICKS_PER_BEAT,
            step: PLAIN_STEPS.get(usize::from(step)).copied().unwrap_or(Step::Row(step & 0x7F)),
            keys: Keys(((rest >> 32) as u32).to_le_bytes()),
            is_fixed,
            pin: row.map(|row| Pin { row, is_by_hand }),
            replaces,
        }
    }
}
