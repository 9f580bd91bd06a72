//! Starts the notes whose keys have gone down: on which slot, in which section, on which syllable.

use arrayvec::ArrayVec;
use cantoria_dsp::{Lyric, Note, Section};

use super::slots::{KeyState, SLOTS, Slot, part};
use super::spread::{MOST_NOTES, semitones_outside, spread};
use super::{Keyboard, KeyboardContext, Press};
use crate::events::Address;
use crate::words::{CHORD_SECONDS, Step};

/// A note that starts this soon after another's release goes on from it without a break.
const SLUR_SECONDS: f64 = 0.05;
/// A note that starts this soon is sung by the same people, if it is within their reach.
const PHRASE_SECONDS: f64 = 2.0;
const REACH_SEMITONES: u8 = 3;

type Presses = ArrayVec<Press, SLOTS>;

impl Keyboard {
    pub(super) fn start_chords(&mut self, cx: &mut KeyboardContext<'_>) {
        while let Some(channel) = self.presses.first().map(|press| press.key.channel) {
            let mut chord: Presses =
                self.presses.iter().filter(|p| p.key.channel == channel).copied().collect();
            self.presses.retain(|press| press.key.channel != channel);
            // Some hosts put a note before the message that came with it.
            for press in chord.iter_mut().filter(|press| press.lyric.is_none()) {
                press.lyric = self.host_lyrics.take(channel, press.time);
            }
            self.start_chord(channel, &mut chord, cx);
            for press in chord.iter().filter(|press| press.is_lifted) {
                self.lift(
                    Address {
                        channel: Some(channel),
                        key: Some(press.key.number),
                        id: press.key.id,
                    },
                    cx,
                );
            }
            self.shades_are_stale = true;
        }
    }

    fn start_chord(&mut self, channel: u8, chord: &mut Presses, cx: &mut KeyboardContext<'_>) {
        let first = chord[0];
        chord.sort_unstable_by_key(|press| std::cmp::Reverse(press.key.number));
        let mut legato = None;
        if first.time - self.channel(channel).chord_time > CHORD_SECONDS {
            let held =
                self.slots.of(channel, KeyState::Down).count() + self.channel(channel).passed.len();
            self.next_syllable(&first, held >= 2, cx);
            // A note with a syllable of its own may be a second part on the channel.
            if held == 1 && first.lyric.is_none() {
                legato = self
                    .slots
                    .of(channel, KeyState::Down)
                    .find(|(_, slot)| !slot.in_harmony)
                    .map(|v| v.0);
            }
        }

        let sections = self.cast(channel, chord, legato, cx);
        for (press, section) in chord.iter().zip(sections) {
            let index = legato.take().inspect(|&index| {
                let key = self.slots.0[index].key;
                let _ = self.channel(channel).passed.try_push(key);
            });
            self.start_note(press, section, index, cx);
        }
        if self.slots.of(channel, KeyState::Down).count() > 1 {
            let down =
                |slot: &&mut Slot| slot.key.channel == channel && slot.state == KeyState::Down;
            self.slots.0.iter_mut().filter(down).for_each(|slot| slot.in_harmony = true);
        }
    }

    /// Moves on in the typed words, unless the host sent the syllable or one line of the harmony is
    /// only moving.
    fn next_syllable(&mut self, first: &Press, is_moving: bool, cx: &KeyboardContext<'_>) {
        let marks = &cx.marks.0[usize::from(first.key.channel)];
        let channel = self.channel(first.key.channel);
        channel.chord_time = first.time;
        channel.sings_typed_words = first.lyric.is_none();
        channel.chord_keeps_syllable = match first.lyric {
            Some(lyric) => lyric == Lyric::Hold && is_moving,
            None => {
                let step = if is_moving { Step::Keep } else { Step::Next };
                channel.cursor.step(cx.syllables, marks, step, first.beat) == Step::Keep
            }
        };
    }

    /// Gives the section for each press. Earlier notes of the same chord may move to make room.
    fn cast(
        &mut self,
        channel: u8,
        chord: &Presses,
        legato: Option<usize>,
        cx: &mut KeyboardContext<'_>,
    ) -> ArrayVec<Section, SLOTS> {
        if let Some(section) = cx.routing.section(channel) {
            return chord.iter().map(|_| section).collect();
        }
        let chord_time = self.channel(channel).chord_time;
        let others =
            self.slots.of(channel, KeyState::Down).filter(|&(index, _)| Some(index) != legato);
        let others: ArrayVec<usize, SLOTS> = others.map(|(index, _)| index).collect();
        let is_joined = others.iter().any(|&index| self.slots.0[index].since >= chord_time);
        if let ([press], false) = (chord.as_slice(), is_joined) {
            let pause = if others.is_empty() { PHRASE_SECONDS } else { 2.0 * SLUR_SECONDS };
            let before =
                self.slots.predecessor(press.key, None, press.time - pause).filter(|&index| {
                    let slot = &self.slots.0[index];
                    let is_same_line = slot.in_harmony != others.is_empty();
                    is_same_line
                        && semitones_outside(slot.section, press.key.number) <= REACH_SEMITONES
                });
            if let Some(index) = legato.or(before) {
                return [self.slots.0[index].section].into_iter().collect();
            }
        }

        // The notes go from the top, each as its key and, if it sounds already, its slot.
        let sounding = others.iter().map(|&index| (self.slots.0[index].key.number, Some(index)));
        let all = chord.iter().map(|press| (press.key.number, None)).chain(sounding);
        let mut notes: ArrayVec<(u8, Option<usize>), { 2 * SLOTS }> = all.collect();
        notes.sort_unstable_by_key(|&note| std::cmp::Reverse(note));
        let mut sections = ArrayVec::new();
        for notes in notes.chunks(if notes.len() > MOST_NOTES { 1 } else { MOST_NOTES }) {
            let keys: ArrayVec<u8, MOST_NOTES> = notes.iter().map(|note| note.0).collect();
            for (&(_, slot), section) in notes.iter().zip(spread(&keys)) {
                match slot {
                    None => sections.push(section),
                    Some(index) if self.slots.0[index].since >= chord_time => {
                        self.slots.0[index].section = section;
                        cx.engine.assign(part(index), section, cx.latency > 0.0);
                    }
                    Some(_) => {}
                }
            }
        }
        sections
    }

    fn start_note(
        &mut self,
        press: &Press,
        section: Section,
        legato: Option<usize>,
        cx: &mut KeyboardContext<'_>,
    ) {
        let &Press { key, velocity, time, expressions, .. } = press;
        let pedalled = self
            .slots
            .of(key.channel, KeyState::Pedalled)
            .find(|(_, slot)| slot.key.number == key.number);
        let before = legato
            .or(pedalled.map(|(index, _)| index))
            .or_else(|| self.slots.predecessor(key, Some(section), time - PHRASE_SECONDS));
        let pause = before
            .map(|index| &self.slots.0[index])
            .map(|slot| if slot.state == KeyState::Released { time - slot.since } else { 0.0 });
        let lyric = self.lyric(press, section, pause, cx);
        let index = before.unwrap_or_else(|| self.slots.spare(|part| cx.engine.is_idle(part)));

        let mut modulation = self.slots.0[index].modulation;
        if cx.engine.is_idle(part(index)) {
            // The note's consonants come before the latency has passed.
            let first = self.channel(key.channel).controllers.modulation(&expressions);
            cx.engine.modulate(part(index), *modulation.insert(first));
        }
        let state = KeyState::Down;
        let sings = if lyric == Lyric::Hold { self.slots.0[index].sings } else { lyric };
        self.slots.0[index] = Slot {
            key,
            state,
            since: time,
            section,
            velocity,
            in_harmony: false,
            expressions,
            modulation,
            sings,
        };
        cx.engine.assign(part(index), section, cx.latency > 0.0);
        let (start, key) = (time + cx.latency, key.number.into());
        cx.engine.sing(
            part(index),
            &Note { start, end: f64::INFINITY, key, velocity, lyric, beat: cx.in_bar },
        );
    }

    /// `pause` is the time since the note that this one goes on from, if there is one.
    fn lyric(
        &mut self,
        press: &Press,
        section: Section,
        pause: Option<f64>,
        cx: &KeyboardContext<'_>,
    ) -> Lyric {
        let is_untyped = cx.syllables[section as usize].is_empty();
        let host_has_words = is_untyped && self.host_lyrics.serves(press.key.channel);
        let channel = self.channel(press.key.channel);
        let is_moving = channel.chord_keeps_syllable;
        // A vowel that goes on after a rest has had its closing consonants already.
        let go_on = |syllable: cantoria_dsp::Syllable| match pause {
            Some(pause) if pause <= SLUR_SECONDS => Lyric::Hold,
            _ if is_moving => Lyric::Sing(syllable.without_onset()),
            _ => Lyric::Sing(syllable.vowel_only()),
        };
        match press.lyric {
            Some(Lyric::Hold) => go_on(channel.sent),
            Some(lyric) => {
                if let Lyric::Sing(syllable) = lyric {
                    channel.sent = syllable;
                }
                lyric
            }
            // In a file, a note with no lyric event is part of a melisma.
            None if host_has_words && (is_moving || pause.is_some()) => go_on(channel.sent),
            None if is_moving => go_on(channel.cursor.syllable(cx.syllables, section)),
            None => Lyric::Sing(channel.cursor.syllable(cx.syllables, section)),
        }
    }
}
