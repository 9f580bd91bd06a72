//! Gives each key that is down its section.

use arrayvec::ArrayVec;
use cantoria_dsp::Section;

use super::slots::{KeyState, SLOTS};
use super::spread::{MOST_NOTES, semitones_outside, spread};
use super::{Keyboard, KeyboardContext};

/// A section follows its line this far beyond its range.
pub const REACH_SEMITONES: u8 = 3;

impl Keyboard {
    /// A chord is cast as a whole. One key that moves stays in its section, if that is in order.
    pub(super) fn cast(&mut self, group: u8, cx: &mut KeyboardContext<'_>) {
        let down = self.slots.of(group, KeyState::Down);
        let free = down.filter(|(_, slot)| !slot.has_own_section);
        let mut notes: ArrayVec<_, SLOTS> = free
            .map(|(index, slot)| (slot.key.number, index, slot.section, slot.is_cast))
            .collect();
        notes.sort_unstable_by_key(|&(key, index, ..)| (std::cmp::Reverse(key), index));
        let state = &mut self.groups[usize::from(group)];
        let (is_single, melody) = (state.gesture.is_single(), state.gesture.around.melody);
        let must_divide = notes.len() > Section::ALL.len();
        let is_in_order = notes.is_sorted_by(|a, b| a.2 < b.2 || must_divide && a.2 == b.2)
            && notes.iter().all(|&(key, _, section, is_cast)| is_cast && reaches(section, key));

        let mut sections = ArrayVec::<Section, SLOTS>::new();
        match (&notes[..], melody) {
            (&[(key, ..)], Some(section)) if is_single => sections.push(pass_on(section, key)),
            ([_, _, ..], _) if is_single && is_in_order => {
                sections.extend(notes.iter().map(|note| note.2))
            }
            _ => {
                for notes in notes.chunks(if notes.len() > MOST_NOTES { 1 } else { MOST_NOTES }) {
                    let keys: ArrayVec<u8, MOST_NOTES> = notes.iter().map(|note| note.0).collect();
                    sections.extend(spread(&keys));
                }
            }
        }
        if !sections.is_empty() {
            state.melody = (sections.len() == 1).then(|| sections[0]);
        }
        for (&(_, index, ..), section) in notes.iter().zip(sections) {
            (self.slots.0[index].section, self.slots.0[index].is_cast) = (section, true);
            self.assign(index, cx);
        }
    }
}

fn reaches(section: Section, key: u8) -> bool {
    semitones_outside(section, key) <= REACH_SEMITONES
}

/// A melody that leaves a section's reach passes to the nearest section that has the key.
fn pass_on(section: Section, key: u8) -> Section {
    let distance =
        |&other: &Section| (semitones_outside(other, key), (other as u8).abs_diff(section as u8));
    let nearest = Section::ALL.into_iter().min_by_key(distance);
    nearest.filter(|_| !reaches(section, key)).unwrap_or(section)
}
