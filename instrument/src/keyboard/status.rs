//! What can be seen of the keyboard from outside, and how an editor moves through the words.

use cantoria_dsp::{Lyric, Section};

use super::Keyboard;
use super::slots::KeyState;
use super::styles::Styles;
use crate::events::Key;
use crate::ui::SectionMeters;
use crate::words::SectionSyllables;

/// A note that a key or the pedal holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HeldNote {
    pub key: Key,
    pub section: Section,
    /// A note that goes on with an earlier syllable has that syllable here, and never a hold.
    pub lyric: Lyric,
}

impl Keyboard {
    pub fn held_notes(&self) -> impl Iterator<Item = HeldNote> {
        let held = self.slots.0.iter().filter(|slot| slot.state != KeyState::Released);
        held.map(|slot| HeldNote { key: slot.key, section: slot.section, lyric: slot.sings })
    }

    pub fn styles(&self) -> Styles {
        self.groups[usize::from(self.styled_group)].style.styles
    }

    /// Moves every channel's cursor. When the transport next starts, the marks move it again.
    pub fn start_from(&mut self, syllables: &SectionSyllables, section: Section, entry: usize) {
        for group in &mut self.groups {
            group.end_gesture();
            group.follower.cursor.start_from(syllables, section, entry);
        }
    }

    /// Gives a section's keys, and its place in the words on the channel that it last sang.
    pub fn meters(&self, section: Section) -> SectionMeters {
        let all = self.slots.0.iter().filter(|slot| slot.since.is_finite());
        let own = all.clone().filter(|slot| slot.section == section);
        let held = own.clone().filter(|slot| slot.state != KeyState::Released);
        let latest = held.clone().next().or(own.max_by(|a, b| a.since.total_cmp(&b.since)));
        let latest = latest.or(all.max_by(|a, b| a.since.total_cmp(&b.since)));
        let group = latest.and_then(|slot| self.groups.get(usize::from(slot.group)));
        let group = group.unwrap_or(&self.groups[0]);
        let keys = held.fold(0, |keys, slot| keys | 1 << slot.key.number);
        let position = group.follower.cursor.position(section);
        let sung = position.sung.filter(|_| keys != 0 && group.sings_typed_words);
        SectionMeters { keys, sung, next: position.next, ..SectionMeters::default() }
    }
}
