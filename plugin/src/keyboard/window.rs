//! What the window sees of the keyboard, and its one way of moving through the words.

use cantoria_dsp::Section;
use cantoria_editor::SectionSight;

use super::Keyboard;
use super::voices::Hold;
use crate::words::Verses;

impl Keyboard {
    /// On every channel. It holds until the transport starts, which goes by the ledger.
    pub fn start_from(&mut self, verses: &Verses, section: Section, entry: usize) {
        for channel in &mut self.channels {
            channel.bookmark.start_from(verses, section, entry);
        }
    }

    /// A section's keys, and its place in the words on the channel that it last sang.
    pub fn sight(&self, section: Section) -> SectionSight {
        let all = self.voices.0.iter().filter(|voice| voice.since.is_finite());
        let own = all.clone().filter(|voice| voice.section == section);
        let held = own.clone().filter(|voice| voice.hold != Hold::Released);
        let latest = held.clone().next().or(own.max_by(|a, b| a.since.total_cmp(&b.since)));
        let latest = latest.or(all.max_by(|a, b| a.since.total_cmp(&b.since)));
        let channel = latest.and_then(|voice| self.channels.get(usize::from(voice.key.channel)));
        let channel = channel.unwrap_or(&self.channels[0]);
        let keys = held.fold(0, |keys, voice| keys | 1 << voice.key.number);
        let place = channel.bookmark.place(section);
        let sung = place.sung.filter(|_| keys != 0 && channel.sings_typed_words);
        SectionSight { keys, sung, next: place.next, ..SectionSight::default() }
    }
}
