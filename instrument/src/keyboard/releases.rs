//! Ends notes, and settles what an overlap was: legato if the earlier key comes up, else a chord.

use cantoria_dsp::Lyric;

use super::singing::Urgency;
use super::slots::{Entry, KeyState, SLOTS, Slot, part};
use super::{Keyboard, KeyboardContext, Passed, Press};
use crate::events::Address;
use crate::words::Step;

/// A key that comes up this soon after a gesture has begun is no part of its chord.
const OVERLAP_SECONDS: f64 = 0.2;
/// A hand lifts its keys within this time, so one that stays down longer is being held.
const LIFT_SECONDS: f64 = 0.045;
/// A live syllable's vowel has not begun this soon after its key.
const BEFORE_VOWEL_SECONDS: f64 = 0.07;

impl Keyboard {
    /// Ends the notes at `address`, pedal or no pedal: at once if `abruptly`, else as if released.
    pub fn stop(&mut self, address: Address, abruptly: bool, cx: &mut KeyboardContext<'_>) {
        self.presses.retain(|press| !address.matches(&press.key));
        self.lift_silent_keys(address, cx);
        for index in 0..SLOTS {
            if address.matches(&self.slots.0[index].key) {
                if self.slots.0[index].state != KeyState::Released {
                    self.release(index, cx);
                }
                if abruptly {
                    cx.engine.stop(part(index));
                }
            }
        }
    }

    /// One note-off ends every note at its address, so that a lost one leaves no key stuck. A key
    /// struck in this very tick is spared, since a host may put a note before the last one's end.
    pub(super) fn lift(&mut self, address: Address, cx: &mut KeyboardContext<'_>) {
        let mut has_lifted = self.lift_silent_keys(address, cx);
        for index in 0..SLOTS {
            let slot = &self.slots.0[index];
            if slot.state == KeyState::Down && address.matches(&slot.key) {
                self.lift_slot(index, cx);
                has_lifted = true;
            }
        }
        if !has_lifted || address.key.is_none() {
            let presses = self.presses.iter_mut().filter(|press| address.matches(&press.key));
            presses.for_each(|press| press.is_lifted = true);
        }
    }

    /// Lifts the switch that holds a syllable, and keys that have given up their slots. It says
    /// whether there were any of those.
    fn lift_silent_keys(&mut self, address: Address, cx: &KeyboardContext<'_>) -> bool {
        self.lift_switch(address, cx);
        let mut has_lifted = false;
        for group in 0..self.groups.len() {
            let is_lifted = |passed: &Passed| address.matches(&passed.key);
            while let Some(index) = self.groups[group].passed.iter().position(is_lifted) {
                let key = self.groups[group].passed.remove(index).key;
                self.note_earlier_lift(group as u8, key.number, cx);
                has_lifted = true;
            }
        }
        has_lifted
    }

    fn lift_slot(&mut self, index: usize, cx: &mut KeyboardContext<'_>) {
        let (now, slot) = (cx.now, self.slots.0[index]);
        let state = &mut self.groups[usize::from(slot.group)];
        let strikes = state.gesture.strikes.iter_mut();
        strikes.filter(|one| one.key == slot.key.number).for_each(|one| one.is_down = false);
        if let Some(passed) = state.passed.iter().rposition(|passed| passed.slot == index) {
            // As in a trill, the line goes back to the key that is still down, on the same
            // syllable.
            let Passed { key, expressions, .. } = state.passed.remove(passed);
            self.send_deferred(index, cx);
            let (tuning, entry) = (expressions.tuning, Entry::Held);
            self.slots.0[index] = Slot { key, expressions, tuning, entry, ..self.slots.0[index] };
            return self.send(index, Lyric::Hold, now, Urgency::Now, cx);
        }
        if slot.gesture != state.gesture.number || state.gesture.is_brush(slot.key.number) {
            self.note_earlier_lift(slot.group, slot.key.number, cx);
        }
        if self.is_pedalled(&slot) {
            let slot = &mut self.slots.0[index];
            (slot.state, slot.since) = (KeyState::Pedalled, now);
            let group = slot.group;
            self.note_silence(group, cx);
        } else {
            self.release(index, cx);
        }
    }

    /// Takes note that a key from before the gesture has come up.
    fn note_earlier_lift(&mut self, group: u8, key: u8, cx: &KeyboardContext<'_>) {
        let (now, state) = (cx.now, &mut self.groups[usize::from(group)]);
        let age = now - state.gesture.start;
        if age < OVERLAP_SECONDS {
            state.has_lost_key = true;
            for passed in &mut state.passed {
                passed.returns_at = passed.returns_at.min(now + LIFT_SECONDS);
            }
        }
        if age < BEFORE_VOWEL_SECONDS {
            state.gesture.around.down &= !(1 << key);
        }
    }

    pub(super) fn release(&mut self, index: usize, cx: &mut KeyboardContext<'_>) {
        let now = cx.now;
        let was_waiting = self.slots.0[index].deferred.take_if(|note| note.is_held_key).is_some();
        self.send_deferred(index, cx);
        let slot = &mut self.slots.0[index];
        let gesture = &self.groups[usize::from(slot.group)].gesture;
        let is_earlier = slot.gesture != gesture.number;
        let has_others = gesture.strikes.iter().any(|strike| strike.is_down);
        let is_replaced = has_others && now - gesture.start < OVERLAP_SECONDS;
        let joined = slot.joined.filter(|_| !was_waiting).map(|time| now - time);
        (slot.state, slot.since) = (KeyState::Released, now);
        // Whichever key goes on with the syllable closes it.
        let shares_syllable = gesture.is_brush(slot.key.number)
            || is_earlier
                && (gesture.taken == Step::Keep || joined.is_some_and(|age| age < OVERLAP_SECONDS));
        let stops = cx.latency == 0.0 && joined.is_some_and(|age| age < BEFORE_VOWEL_SECONDS);
        // A key that takes the slot next must sing the syllable that this one never reached.
        slot.syllable.take_if(|_| was_waiting || stops);
        if stops {
            cx.engine.stop(part(index));
        } else if is_replaced && shares_syllable {
            cx.engine.hand_over(part(index), now + cx.latency);
        } else {
            cx.engine.release(part(index), now + cx.latency);
        }
        self.note_silence(self.slots.0[index].group, cx);
    }

    /// Ends the mark if the group's last key has come up.
    fn note_silence(&mut self, group: u8, cx: &KeyboardContext<'_>) {
        if let (Some(beat), None) = (cx.beat, self.slots.of(group, KeyState::Down).next()) {
            self.groups[usize::from(group)].follower.lift(cx.track(group).marks, beat);
        }
    }

    /// Judges and casts a gesture again once its overlaps have turned out one way or the other.
    pub(super) fn settle(&mut self, group: u8, cx: &mut KeyboardContext<'_>) {
        let (now, state) = (cx.now, &mut self.groups[usize::from(group)]);
        let is_sounding = state.gesture.strikes.iter().any(|one| one.is_down);
        let mut has_changed = std::mem::take(&mut state.has_lost_key) && is_sounding;
        if has_changed && state.is_passing() && state.gesture.judge() == Step::Next {
            self.step_words(group, Step::Next, cx);
        }
        let is_due = |passed: &Passed| passed.returns_at <= now;
        while let Some(index) = self.groups[usize::from(group)].passed.iter().position(is_due) {
            let passed = self.groups[usize::from(group)].passed.remove(index);
            self.bring_back(group, &passed, cx);
            has_changed = true;
        }
        if has_changed {
            self.cast(group, cx);
            self.sing(group, cx);
            self.shades_are_stale = true;
        }
    }

    /// A key that was taken for legato is being held. It comes in again on the present syllable,
    /// with its consonants if there is still time for them.
    fn bring_back(&mut self, group: u8, passed: &Passed, cx: &mut KeyboardContext<'_>) {
        let &Passed { key, velocity, expressions, slot, .. } = passed;
        let (taker, gesture) = (self.slots.0[slot], &self.groups[usize::from(group)].gesture);
        // With look-ahead, the moment at which the key fell silent has yet to be heard.
        let time = gesture.start.max(cx.now - cx.latency);
        let earlier_gesture = gesture.number.wrapping_sub(1);
        let age = cx.now - gesture.start;
        let has_time = gesture.taken == Step::Next && age < BEFORE_VOWEL_SECONDS + cx.latency / 4.0;
        let lyric = match taker.sings {
            Lyric::Sing(syllable) if !has_time => Lyric::Sing(syllable.without_onset()),
            other => other,
        };
        let section = taker.has_own_section.then_some(taker.section);
        let doubling = taker.doubling;
        let press =
            Press { velocity, expressions, section, doubling, ..Press::new(key, group, time) };
        let index = self.slots.spare(|part| cx.engine.is_idle(part));
        self.take_slot(index, &press, false);
        let slot = &mut self.slots.0[index];
        slot.start.iter_mut().for_each(|start| start.lyric = Some(lyric));
        (slot.gesture, slot.has_own_words) = (earlier_gesture, taker.has_own_words);
        slot.entry = Entry::Held;
        slot.first_syllable = slot.first_syllable.wrapping_sub(1);
    }
}
