//! Gives the engine each slot's note with its syllable: new keys, and held keys that join them.

use cantoria_dsp::{Lyric, Note, Syllable};

use super::slots::{Deferred, Entry, KeyState, SLOTS, Start, part};
use super::{Keyboard, KeyboardContext};
use crate::words::Step;

/// A note that starts this soon after another's release goes on from it without a break.
pub const SLUR_SECONDS: f64 = 0.05;
/// This share of the look-ahead is spent waiting for the rest of a gesture, where it could matter.
const WAITING_SHARE: f64 = 0.35;
/// After this share of it the new consonants begin, and a slot can change its section.
const MOVING_SHARE: f64 = 0.6;

/// With look-ahead, a note that the rest of the gesture may yet change waits a little.
#[derive(Clone, Copy, PartialEq)]
pub enum Urgency {
    Now,
    PassingKey,
    HeldKey,
}

impl Keyboard {
    /// Brings every key that is down to the syllable that it should now sing.
    pub(super) fn sing(&mut self, group: u8, cx: &mut KeyboardContext<'_>) {
        for index in 0..SLOTS {
            let slot = &mut self.slots.0[index];
            if slot.group == group && slot.state == KeyState::Down {
                match slot.start.take() {
                    Some(start) => self.start_note(index, start, cx),
                    None => self.join_syllable(index, cx),
                }
            }
        }
    }

    fn start_note(&mut self, index: usize, start: Start, cx: &mut KeyboardContext<'_>) {
        self.send_deferred(index, cx);
        self.assign(index, cx);
        let (lyric, sings) = self.lyric(index, start, cx);
        let first = self.modulation_of(&self.slots.0[index]);
        let slot = &mut self.slots.0[index];
        let state = &mut self.groups[usize::from(slot.group)];
        if cx.engine.is_idle(part(index)) {
            // The note's consonants come before the latency has passed.
            cx.engine.modulate(part(index), *slot.modulation.insert(first));
        }
        (slot.sings, slot.syllable, slot.joined) = (sings, Some(state.syllable), None);
        state.sings_typed_words = !slot.has_own_words;
        // What looks like a passing note may be the first key of a chord.
        let may_change = !slot.has_own_words && state.is_passing();
        if may_change && cx.latency > 0.0 && lyric == Lyric::Hold {
            cx.engine.release(part(index), slot.since + 2.0 * cx.latency);
        }
        let time = slot.since;
        self.send(
            index,
            lyric,
            time,
            if may_change { Urgency::PassingKey } else { Urgency::Now },
            cx,
        );
    }

    /// Gives the lyric for the engine, and the same with any hold spelt out.
    fn lyric(&mut self, index: usize, start: Start, cx: &KeyboardContext<'_>) -> (Lyric, Lyric) {
        let slot = &mut self.slots.0[index];
        let state = &mut self.groups[usize::from(slot.group)];
        let is_untyped = cx.syllables[slot.section as usize].is_empty();
        let host_has_words = is_untyped && self.host_lyrics.serves(slot.key.channel);
        let is_moving = state.gesture.around.down != 0;
        let is_joined = start.pause.is_some_and(|pause| pause <= SLUR_SECONDS);
        let has_syllable = slot.syllable == Some(state.syllable);
        let typed = state.follower.cursor.syllable(cx.syllables, slot.section);
        let whole = |lyric| (lyric, lyric);
        // A vowel that goes on after a rest has had its closing consonants already.
        let go_on = |syllable: Syllable, can_hold: bool, sings: Lyric| {
            let rest = if is_moving { syllable.without_onset() } else { syllable.vowel_only() };
            if is_joined && can_hold { (Lyric::Hold, sings) } else { whole(Lyric::Sing(rest)) }
        };
        match start.lyric {
            Some(Lyric::Hold) => go_on(state.sent, true, slot.sings),
            Some(lyric) => {
                if let Lyric::Sing(syllable) = lyric {
                    state.sent = syllable;
                }
                whole(lyric)
            }
            // In a file, a note with no lyric event is part of a melisma.
            None if host_has_words && (is_moving || start.pause.is_some()) => {
                slot.has_own_words = true;
                go_on(state.sent, true, slot.sings)
            }
            None => match typed {
                Lyric::Sing(syllable) if state.gesture.taken == Step::Keep => {
                    go_on(syllable, has_syllable, slot.sings)
                }
                // A brushed key has begun the syllable.
                Lyric::Sing(_) if has_syllable && slot.sings == typed => (Lyric::Hold, typed),
                _ => whole(typed),
            },
        }
    }

    /// A held key sings each new syllable, and so does a key that was thought to be passing.
    fn join_syllable(&mut self, index: usize, cx: &mut KeyboardContext<'_>) {
        let slot = &mut self.slots.0[index];
        let state = &self.groups[usize::from(slot.group)];
        if slot.has_own_words || state.gesture.asked.is_none() || state.gesture.taken != Step::Next
        {
            return;
        }
        let typed = state.follower.cursor.syllable(cx.syllables, slot.section);
        let is_new = slot.syllable.replace(state.syllable) != Some(state.syllable);
        let (is_sung, is_same_sound) = match (slot.sings, typed) {
            (Lyric::Sing(sung), Lyric::Sing(typed)) => (
                typed == sung || typed.without_onset() == sung,
                sung.tail().is_empty() && typed.sounds() == [sung.nucleus()],
            ),
            (sung, _) => (sung == typed, sung == typed),
        };
        if !is_new && is_sung {
            return;
        }
        slot.sings = typed;
        if is_same_sound || !cx.sings_words {
            return;
        }
        let now = cx.now;
        if slot.gesture == state.gesture.number {
            slot.first_syllable = state.syllable;
            let time = if slot.deferred.take().is_some() { slot.since } else { now };
            self.send(index, typed, time, Urgency::Now, cx);
        } else {
            (slot.joined, slot.entry) = (Some(now), Entry::Held);
            slot.deferred.take_if(|deferred| deferred.is_held_key);
            self.send_deferred(index, cx);
            self.send(index, typed, now, Urgency::HeldKey, cx);
        }
    }

    /// Sends a slot's note, due a latency after `time`.
    pub(super) fn send(
        &mut self,
        index: usize,
        lyric: Lyric,
        time: f64,
        urgency: Urgency,
        cx: &mut KeyboardContext<'_>,
    ) {
        let (velocity, articulation) = self.touch(&self.slots.0[index], lyric, cx);
        let slot = &mut self.slots.0[index];
        let plain = Note::new(time + cx.latency, f64::INFINITY, slot.sung_key(), velocity, lyric);
        let note = Note { beat: cx.in_bar, articulation, ..plain };
        if urgency == Urgency::Now || cx.latency == 0.0 {
            cx.engine.sing(part(index), &note);
        } else {
            let (until, is_held_key) =
                (time + WAITING_SHARE * cx.latency, urgency == Urgency::HeldKey);
            slot.deferred = Some(Deferred { until, note, is_held_key });
        }
    }

    /// Gives the engine a slot's section. With look-ahead, the slot may still be singing its last
    /// note, which must stay where it is.
    pub(super) fn assign(&mut self, index: usize, cx: &mut KeyboardContext<'_>) {
        let slot = &mut self.slots.0[index];
        let due = self.groups[usize::from(slot.group)].gesture.start + MOVING_SHARE * cx.latency;
        let waits = due > cx.now && !cx.engine.is_idle(part(index));
        slot.moves_at = (waits && cx.latency > 0.0).then_some(due);
        if slot.moves_at.is_none() {
            cx.engine.assign(part(index), slot.section, cx.latency > 0.0);
        }
    }

    pub(super) fn send_deferred(&mut self, index: usize, cx: &mut KeyboardContext<'_>) {
        if let Some(deferred) = self.slots.0[index].deferred.take() {
            cx.engine.sing(part(index), &deferred.note);
        }
    }

    pub(super) fn send_what_is_due(&mut self, cx: &mut KeyboardContext<'_>) {
        let now = cx.now;
        for index in 0..SLOTS {
            let slot = &mut self.slots.0[index];
            if slot.moves_at.take_if(|due| *due <= now).is_some() {
                cx.engine.assign(part(index), slot.section, cx.latency > 0.0);
            }
            if self.slots.0[index].deferred.as_ref().is_some_and(|deferred| deferred.until <= now) {
                self.send_deferred(index, cx);
            }
        }
    }
}
