//! Starts the notes whose keys have gone down: in which gesture, on which slot, with which step
//! through the words.

use arrayvec::ArrayVec;
use cantoria_dsp::{Lyric, Section};

use super::gesture::{Strike, Surroundings};
use super::legato::{PHRASE_SECONDS, predecessors};
use super::singing::SLUR_SECONDS;
use super::slots::{Entry, KeyState, SLOTS, Slot, Start};
use super::{Keyboard, KeyboardContext, Passed, Press};
use crate::events::Address;
use crate::words::{CHORD_SECONDS, Step};

/// A key that came up this short a time ago may be the one that a new key replaces.
const JUST_LIFTED_SECONDS: f64 = 0.15;
/// A key that has given up its slot and is still down after this long is held, and sounds again.
const LONGEST_OVERLAP_SECONDS: f64 = 0.18;

type Presses = ArrayVec<Press, SLOTS>;

impl Keyboard {
    pub(super) fn start_chords(&mut self, cx: &mut KeyboardContext<'_>) {
        self.guess_zone(cx);
        while let Some(group) = self.presses.first().map(|press| press.group) {
            let mut chord: Presses =
                self.presses.iter().filter(|press| press.group == group).copied().collect();
            self.presses.retain(|press| press.group != group);
            chord.iter_mut().for_each(|press| self.find_own_words(press, cx));
            let lifted: ArrayVec<_, SLOTS> =
                chord.iter().filter(|press| press.is_lifted).map(|press| press.key).collect();
            self.start_chord(group, &mut chord, cx);
            self.latest_chord = cx.now;
            for key in lifted {
                let (channel, id) = (Some(key.channel), key.id);
                self.lift(Address { channel, key: Some(key.number), id }, cx);
            }
            (self.shades_are_stale, self.line_is_new) = (true, false);
        }
    }

    /// Looks for the press in the host's messages and in the score.
    fn find_own_words(&mut self, press: &mut Press, cx: &KeyboardContext<'_>) {
        // Some hosts put a note before the message that came with it.
        press.lyric = press.lyric.or_else(|| self.host_lyrics.take(press.key.channel, press.time));
        press.section = cx.routing.section(press.group);
        let (track, group) = (cx.track(press.group), &mut self.groups[usize::from(press.group)]);
        let Some(words) = cx.score else { return };
        let has_other_words = press.lyric.is_some()
            || !track.words.leading().is_empty()
            || group.has_fixed_mark(track, press.beat);
        if (words.is_only_words || !has_other_words)
            && let Some((index, lyric)) =
                group.parts.find(&words, press.key.number, press.section, cx.latency)
        {
            (press.lyric, press.part) = (Some(lyric), Some(index));
            press.section.get_or_insert(words.score.parts[index].section);
        }
    }

    fn start_chord(&mut self, group: u8, chord: &mut Presses, cx: &mut KeyboardContext<'_>) {
        self.join_gesture(group, chord, cx);
        chord.sort_unstable_by_key(|press| (std::cmp::Reverse(press.key.number), press.part));
        // A doubled message is one note.
        let mut last = None;
        chord.retain(|press| {
            let note = (press.key, press.part, press.lyric);
            last.replace(note) != Some(note)
        });
        if chord.iter().any(|press| press.lyric.is_none()) {
            let asked = self.groups[usize::from(group)].gesture.judge();
            self.step_words(group, asked, cx);
        } else if let state = &mut self.groups[usize::from(group)]
            && state.gesture.asked.is_none()
        {
            let holds = chord.iter().all(|press| press.lyric == Some(Lyric::Hold));
            state.gesture.taken = if holds { Step::Keep } else { Step::Next };
        }

        if let Some(doubling) = self.doubling {
            for &(section, _) in doubling.sections {
                let free = chord.iter().filter(|press| press.section.is_none());
                let (section, doubling) = (Some(section), Some(doubling));
                let mut doubled = free.map(|&press| Press { section, doubling, ..press }).collect();
                self.find_slots(group, &mut doubled, section, cx);
            }
            chord.retain(|press| press.section.is_some());
        }
        self.find_slots(group, chord, None, cx);
        self.cast(group, cx);
        self.sing(group, cx);
    }

    /// Gives each key a slot: the one that it has, one whose line it continues, or a new one. With
    /// a `section`, only that section's lines are continued.
    fn find_slots(
        &mut self,
        group: u8,
        chord: &mut Presses,
        section: Option<Section>,
        cx: &KeyboardContext<'_>,
    ) {
        let is_other = |slot: &Slot| section.is_some_and(|section| section != slot.section);
        let mut taken =
            self.slots.0.iter().rfold(0, |bits, one| bits << 1 | u64::from(is_other(one)));
        chord.retain(|press| {
            self.groups[usize::from(group)].passed.retain(|passed| passed.key != press.key);
            let mut down = self.slots.of(group, KeyState::Down);
            let again =
                down.find(|&(index, slot)| slot.key == press.key && taken >> index & 1 == 0);
            let Some(index) = again.map(|(index, _)| index) else { return true };
            drop(down);
            taken |= 1 << index;
            self.take_slot(index, press, true);
            false
        });
        let own = self.slots.0.iter().enumerate();
        let free = own.filter(|&(index, slot)| slot.group == group && taken >> index & 1 == 0);
        let found = predecessors(chord, free, &self.groups[usize::from(group)]);
        for (press, index) in chord.iter().zip(&found) {
            index.inspect(|&index| self.take_slot(index, press, true));
        }
        for (press, _) in chord.iter().zip(&found).filter(|(_, index)| index.is_none()) {
            let index = self.slots.spare(|part| cx.engine.is_idle(part));
            self.take_slot(index, press, false);
        }
    }

    fn join_gesture(&mut self, group: u8, chord: &Presses, cx: &KeyboardContext<'_>) {
        let strike = |press: &Press| {
            let &Press { velocity, time, .. } = press;
            Strike { key: press.key.number, velocity, time, is_down: true }
        };
        let (first, around) = (&chord[0], self.surroundings(group, chord[0].time));
        let state = &mut self.groups[usize::from(group)];
        let is_marked_apart = first.time - state.gesture.start > CHORD_SECONDS
            && state.has_fixed_mark(cx.track(group), first.beat);
        if !state.gesture.takes(&strike(first)) || is_marked_apart {
            state.gesture = state.gesture.next(first.time, first.beat, around);
            (state.before, state.syllable_before) = (state.follower, state.syllable);
        }
        chord.iter().for_each(|press| state.gesture.add(strike(press)));
    }

    fn surroundings(&self, group: u8, time: f64) -> Surroundings {
        let state = &self.groups[usize::from(group)];
        let bits = |keys: u128, key: u8| keys | 1 << key;
        let down = self.slots.of(group, KeyState::Down).map(|(_, slot)| slot.key.number);
        let down = down.chain(state.passed.iter().map(|passed| passed.key.number)).fold(0, bits);
        let lifted_within = |seconds: f64| {
            let own = self.slots.0.iter().filter(|slot| slot.group == group);
            let lifted =
                own.filter(|slot| slot.state != KeyState::Down && time - slot.since < seconds);
            lifted.map(|slot| slot.key.number).fold(0, bits)
        };
        let of_phrase = down | lifted_within(PHRASE_SECONDS);
        Surroundings {
            down,
            lifted: lifted_within(JUST_LIFTED_SECONDS),
            tune: state.tune.filter(|&key| of_phrase >> key & 1 == 1),
            melody: state.melody.filter(|_| of_phrase != 0),
        }
    }

    /// Moves through the typed words for the gesture, in place of any move that it has made. Once
    /// it has asked for a new syllable, it keeps asking.
    pub(super) fn step_words(&mut self, group: u8, asked: Step, cx: &KeyboardContext<'_>) {
        let (track, state) = (cx.track(group), &mut self.groups[usize::from(group)]);
        let (gesture, was) = (&mut state.gesture, state.follower.cursor);
        let asked = match gesture.asked {
            Some(Step::Next) => Step::Next,
            _ if state.holds != 0 => Step::Keep,
            _ => asked,
        };
        if let Some(earlier) = gesture.asked.replace(asked) {
            state.follower.take_back(track.marks, state.before);
            if earlier != asked {
                // The key that seemed to be passing may have come well before its chord.
                gesture.start = cx.now;
            }
        }
        gesture.taken = state.follower.hear(track, asked, gesture.keys(), gesture.beat);
        let is_first = state.syllable == state.syllable_before;
        if gesture.taken == Step::Next && is_first || state.follower.cursor != was {
            state.syllable = state.syllable.wrapping_add(1);
        }
        if asked == Step::Next {
            state.tune = Some(gesture.keys().top());
        }
    }

    /// Gives a slot to a key. If it `goes_on`, the key continues the line that the slot was singing.
    pub(super) fn take_slot(&mut self, index: usize, press: &Press, goes_on: bool) {
        let (old, state) = (self.slots.0[index], &mut self.groups[usize::from(press.group)]);
        if goes_on && old.state == KeyState::Down && old.key != press.key {
            let returns_at = press.time + LONGEST_OVERLAP_SECONDS;
            let _ = state.passed.try_push(Passed::of(index, &old, returns_at));
        }
        let drops_syllable = old.deferred.is_some_and(|deferred| deferred.is_held_key);
        let pause = if old.state == KeyState::Released { press.time - old.since } else { 0.0 };
        let entry = match old.state {
            KeyState::Down if goes_on && old.key.number != press.key.number => Entry::Overlapping,
            _ if goes_on && pause <= SLUR_SECONDS => Entry::Touching,
            _ => Entry::Detached,
        };
        self.slots.0[index] = Slot {
            key: press.key,
            group: press.group,
            state: KeyState::Down,
            since: press.time,
            velocity: press.velocity,
            expressions: press.expressions,
            tuning: press.expressions.tuning,
            entry,
            gesture: state.gesture.number,
            first_syllable: state.syllable,
            section: press.section.unwrap_or(old.section),
            has_own_section: press.section.is_some(),
            is_cast: goes_on,
            score_part: press.part,
            doubling: press.doubling,
            has_own_words: press.lyric.is_some(),
            start: Some(Start { lyric: press.lyric, pause: goes_on.then_some(pause) }),
            deferred: old.deferred.filter(|_| goes_on && !drops_syllable),
            syllable: old.syllable.filter(|_| goes_on && !drops_syllable),
            ..old
        };
    }
}
