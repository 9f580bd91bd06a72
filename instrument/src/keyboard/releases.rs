//! Ends notes: keys that come up, the pedal, and the controllers that stop a channel.

use arrayvec::ArrayVec;
use cantoria_dsp::{Lyric, Note};

use super::slots::{KeyState, SLOTS, part};
use super::{Keyboard, KeyboardContext};
use crate::events::Address;

/// A key that comes up this soon after a moving note has entered is the one that it replaces.
const OVERLAP_SECONDS: f64 = 0.25;

impl Keyboard {
    /// Ends the notes at `address`, pedal or no pedal: at once if `abruptly`, else as if released.
    pub fn stop(&mut self, address: Address, abruptly: bool, cx: &mut KeyboardContext<'_>) {
        self.presses.retain(|press| !address.matches(&press.key));
        self.channels
            .iter_mut()
            .for_each(|channel| channel.passed.retain(|key| !address.matches(key)));
        for index in (0..SLOTS)
            .filter(|&index| address.matches(&self.slots.0[index].key))
            .collect::<ArrayVec<_, SLOTS>>()
        {
            if self.slots.0[index].state != KeyState::Released {
                self.release(index, cx);
            }
            if abruptly {
                cx.engine.stop(part(index));
            }
        }
    }

    /// A key may be down twice, so a plain note-off lifts only the oldest.
    pub(super) fn lift(&mut self, address: Address, cx: &mut KeyboardContext<'_>) {
        let lifts_all = address.key.is_none() || address.channel.is_none();
        while self.lift_one(address, cx) && lifts_all {}
    }

    fn lift_one(&mut self, address: Address, cx: &mut KeyboardContext<'_>) -> bool {
        for channel in &mut self.channels {
            if let Some(index) = channel.passed.iter().position(|key| address.matches(key)) {
                channel.passed.remove(index);
                return true;
            }
        }
        let slots = &self.slots.0;
        let down = (0..SLOTS)
            .filter(|&i| slots[i].state == KeyState::Down && address.matches(&slots[i].key));
        let Some(index) = down.min_by(|&a, &b| slots[a].since.total_cmp(&slots[b].since)) else {
            let press = self
                .presses
                .iter_mut()
                .find(|press| !press.is_lifted && address.matches(&press.key));
            return press.map(|press| press.is_lifted = true).is_some();
        };
        let slot = &mut self.slots.0[index];
        let channel = &mut self.channels[usize::from(slot.key.channel)];
        if !slot.in_harmony
            && let Some(key) = channel.passed.pop()
        {
            // As in a trill, the line goes back to the key that is still down, on the same
            // syllable.
            slot.key = key;
            let (start, key) = (cx.engine.seconds() + cx.latency, key.number.into());
            let note = Note {
                start,
                end: f64::INFINITY,
                key,
                velocity: slot.velocity,
                lyric: Lyric::Hold,
                beat: cx.in_bar,
            };
            cx.engine.sing(part(index), &note);
        } else if channel.controllers.pedal {
            slot.state = KeyState::Pedalled;
            let channel = slot.key.channel;
            self.note_silence(channel, cx);
        } else {
            self.release(index, cx);
        }
        true
    }

    fn release(&mut self, index: usize, cx: &mut KeyboardContext<'_>) {
        let now = cx.engine.seconds();
        let slot = &mut self.slots.0[index];
        let channel = &self.channels[usize::from(slot.key.channel)];
        let is_replaced = channel.chord_keeps_syllable
            && slot.since < channel.chord_time
            && now - channel.chord_time < OVERLAP_SECONDS;
        (slot.state, slot.since) = (KeyState::Released, now);
        if is_replaced {
            cx.engine.hand_over(part(index), now + cx.latency);
        } else {
            cx.engine.release(part(index), now + cx.latency);
        }
        self.note_silence(self.slots.0[index].key.channel, cx);
    }

    /// Tells the cursor if the channel's last key has come up.
    fn note_silence(&mut self, channel: u8, cx: &KeyboardContext<'_>) {
        if let (Some(beat), None) = (cx.beat, self.slots.of(channel, KeyState::Down).next()) {
            self.channels[usize::from(channel)]
                .cursor
                .lift(&cx.marks.0[usize::from(channel)], beat);
        }
    }

    pub(super) fn control(
        &mut self,
        channel: u8,
        number: u8,
        value: f32,
        cx: &mut KeyboardContext<'_>,
    ) {
        self.channel(channel).controllers.set(number, value);
        if matches!(number, 120 | 123..=127) {
            self.stop(Address { channel: Some(channel), ..Address::default() }, number == 120, cx);
        }
        while !self.channel(channel).controllers.pedal {
            let Some((index, _)) = self.slots.of(channel, KeyState::Pedalled).next() else { break };
            self.release(index, cx);
        }
    }
}
