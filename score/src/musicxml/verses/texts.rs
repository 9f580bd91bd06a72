//! The syllables of each verse in their places on the page, for comparing one line with another.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::musicxml::page::{Page, PrintedNote, PrintedSyllable};
use crate::parsed::align::TOGETHER;
use crate::timeline::{BEAT, Tick};

/// Another singer has the same syllable within this time; another verse does not.
pub const IMITATION: Tick = 8 * BEAT;
/// The most syllables that are looked at on either side of a time.
const MOST_NEAR: usize = 256;

#[derive(Clone, Copy)]
pub struct Placed {
    pub tick: Tick,
    /// A hash of its letters.
    pub letters: u64,
    /// Its part, staff and layer.
    pub layer: (usize, u8, u8),
    /// Its line is known to be one verse among several.
    pub is_verse: bool,
}

impl Placed {
    pub fn new(page: &Page, part: usize, note: &PrintedNote, syllable: &PrintedSyllable) -> Self {
        let mut hasher = DefaultHasher::new();
        let letters = syllable.text.chars().filter(|c| c.is_alphabetic());
        letters.flat_map(char::to_lowercase).for_each(|letter| letter.hash(&mut hasher));
        Self {
            tick: page.tick(note.position),
            letters: hasher.finish(),
            layer: (part, note.staff, note.layer),
            is_verse: page.parts[part].lines[usize::from(syllable.line)].is_verse,
        }
    }
}

/// Syllables in order of time.
#[derive(Default)]
pub struct Text(pub Vec<Placed>);

impl Text {
    fn near(&self, tick: Tick) -> impl Iterator<Item = &Placed> {
        let (before, after) = self.0.split_at(self.0.partition_point(|other| other.tick < tick));
        let is_near = move |other: &&Placed| (other.tick - tick).abs() <= IMITATION;
        let before = before.iter().rev().take(MOST_NEAR).take_while(is_near);
        after.iter().take(MOST_NEAR).take_while(is_near).chain(before)
    }

    /// Whether those of its syllables that `count` go on through this time.
    pub fn covers(&self, tick: Tick, counts: impl Fn(&Placed) -> bool) -> bool {
        self.near(tick).any(|other| counts(other) && other.tick >= tick - TOGETHER)
            && self.near(tick).any(|other| counts(other) && other.tick <= tick + TOGETHER)
    }

    /// Whether it has the same syllable at about the same time.
    pub fn has(&self, syllable: &Placed, counts: impl Fn(&Placed) -> bool) -> bool {
        self.near(syllable.tick).any(|other| other.letters == syllable.letters && counts(other))
    }

    pub fn is_within(&self, tick: Tick, reach: Tick) -> bool {
        self.near(tick).any(|other| (other.tick - tick).abs() <= reach)
    }
}

/// The text of each verse, from all the parts.
pub fn by_verse(page: &Page) -> BTreeMap<usize, Text> {
    let mut texts: BTreeMap<usize, Text> = BTreeMap::new();
    for (index, part) in page.parts.iter().enumerate() {
        for (note, syllable) in part.syllables() {
            if let Some(verse) = part.verse_of(syllable) {
                texts.entry(verse).or_default().0.push(Placed::new(page, index, note, syllable));
            }
        }
    }
    texts.values_mut().for_each(|text| text.0.sort_by_key(|syllable| syllable.tick));
    texts
}
