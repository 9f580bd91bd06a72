//! Finds the slot that goes on to each new key, so that its singers slide there.

use arrayvec::ArrayVec;

use super::slots::{KeyState, SLOTS, Slot};
use super::{Group, Press};

/// A note that starts this soon after another is of the same phrase.
pub const PHRASE_SECONDS: f64 = 2.0;
/// More keys than this at once get new slots.
const MOST_KEYS: usize = 12;

/// Costs are in squared semitones. A slot that has just come free is preferred to one whose key is
/// still down, and that to one that has long been silent or whose key is plainly being held.
const DOWN_COST: f32 = 40.0;
const STALE_COST: f32 = 200.0;
const HELD_COST: f32 = 260.0;
const OTHER_SECTION_COST: f32 = 150.0;
const NEW_SLOT_COST: f32 = 400.0;
/// A key that is down gives up its slot only to one this near: alone, in a chord, or when held.
const MELODY_SEMITONES: u8 = 11;
const CHORD_SEMITONES: u8 = 7;
const HELD_SEMITONES: u8 = 4;

/// Gives `None` if the slot cannot go on to the key.
fn cost(slot: &Slot, press: &Press, group: &Group) -> Option<f32> {
    let (gesture, apart) = (&group.gesture, slot.key.number.abs_diff(press.key.number));
    let is_of_gesture = slot.gesture == gesture.number;
    let is_brushed = is_of_gesture && gesture.is_brush(slot.key.number) && apart <= 2;
    let is_same_part = press.part.is_some() && press.part == slot.score_part;
    let is_held = slot.first_syllable != group.syllable_before;
    let reach = match gesture.around.down.count_ones() {
        _ if is_held => HELD_SEMITONES,
        1 => MELODY_SEMITONES,
        _ => CHORD_SEMITONES,
    };
    let base = match slot.state {
        KeyState::Released if press.time - slot.since > PHRASE_SECONDS => return None,
        _ if is_brushed => return Some(0.0),
        _ if is_of_gesture => return None,
        KeyState::Pedalled => return (apart == 0).then_some(0.0),
        _ if is_same_part => return Some(0.0),
        KeyState::Released if slot.since > gesture.previous_start => 0.0,
        KeyState::Released => STALE_COST,
        // A note with a syllable of its own may be a second part on the channel.
        KeyState::Down if press.lyric.is_some() || gesture.is_brush(press.key.number) => {
            return None;
        }
        KeyState::Down if apart > reach || apart == 0 => return None,
        KeyState::Down if is_held && !group.is_passing() => HELD_COST,
        KeyState::Down => DOWN_COST,
    };
    let is_other = press.section.is_some_and(|section| section != slot.section);
    Some(base + f32::from(apart).powi(2) + OTHER_SECTION_COST * f32::from(is_other))
}

/// Pairs `presses`, which go from the top, with the `free` slots, so that no two lines cross.
pub fn predecessors<'a>(
    presses: &[Press],
    free: impl Iterator<Item = (usize, &'a Slot)>,
    group: &Group,
) -> ArrayVec<Option<usize>, SLOTS> {
    let mut found: ArrayVec<_, SLOTS> = presses.iter().map(|_| None).collect();
    if presses.len() > MOST_KEYS {
        return found;
    }
    let mut slots: ArrayVec<_, SLOTS> = free.collect();
    slots.sort_unstable_by_key(|&(index, slot)| (std::cmp::Reverse(slot.key.number), index));
    let pair = |press: usize, slot: usize| {
        cost(slots[slot].1, &presses[press], group).unwrap_or(f32::INFINITY)
    };
    // Each cell has the least cost of the presses and the slots from its own on.
    let mut least = [[0.0; SLOTS + 1]; MOST_KEYS + 1];
    for press in (0..presses.len()).rev() {
        least[press][slots.len()] = least[press + 1][slots.len()] + NEW_SLOT_COST;
        for slot in (0..slots.len()).rev() {
            let apart = least[press][slot + 1].min(least[press + 1][slot] + NEW_SLOT_COST);
            least[press][slot] = apart.min(least[press + 1][slot + 1] + pair(press, slot));
        }
    }
    let (mut press, mut slot) = (0, 0);
    while press < presses.len() && slot < slots.len() {
        if least[press][slot] == least[press + 1][slot + 1] + pair(press, slot) {
            found[press] = Some(slots[slot].0);
            (press, slot) = (press + 1, slot + 1);
        } else if least[press][slot] == least[press][slot + 1] {
            slot += 1;
        } else {
            press += 1;
        }
    }
    found
}
