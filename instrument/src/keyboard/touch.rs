//! How a key's velocity, its legato and the chosen styles shape its note.

use cantoria_dsp::{Articulation, Delivery, Join, Lyric};

use super::slots::{Entry, Slot};
use super::{Keyboard, KeyboardContext};

/// While the wheel has the dynamics, every key is sung at this velocity and only shapes its attack.
const MEZZO_FORTE: f32 = 90.0 / 127.0;
/// At this velocity and below, such a key gives the softest entry.
const SOFTEST: f32 = 20.0 / 127.0;

impl Keyboard {
    /// Gives the velocity and the articulation with which a slot sings a lyric.
    pub(super) fn touch(
        &self,
        slot: &Slot,
        lyric: Lyric,
        cx: &KeyboardContext<'_>,
    ) -> (f32, Articulation) {
        let mut sung = self.groups[usize::from(slot.group)].style.styles.articulation();
        let is_slurred = slot.entry >= Entry::Overlapping || lyric == Lyric::Hold;
        // A style's own attack holds however hard the key is struck.
        if self.has_wheel_dynamics && sung.attack == 0.0 && slot.entry != Entry::Held {
            sung.attack = attack_of(slot.velocity);
        }
        if is_slurred {
            sung.join = Join::Slurred;
        }
        if is_slurred || slot.entry == Entry::Touching {
            // A line that goes on may be accented, but it does not begin again.
            (sung.attack, sung.scoops) = (sung.attack.max(0.0), false);
        }
        let has_words = slot.has_own_words || !cx.syllables[slot.section as usize].is_empty();
        if sung.delivery == Delivery::Sung && !has_words {
            sung.delivery = Delivery::Wordless;
        }
        (if self.has_wheel_dynamics { MEZZO_FORTE } else { slot.velocity }, sung)
    }
}

fn attack_of(velocity: f32) -> f32 {
    let span = if velocity > MEZZO_FORTE { 1.0 - MEZZO_FORTE } else { MEZZO_FORTE - SOFTEST };
    ((velocity - MEZZO_FORTE) / span).clamp(-1.0, 1.0)
}
