//! Keeps the pronouncing of a host's words within a fixed budget for each tick.
//!
//! A message that is over the budget waits for a later tick, and every event after it waits behind
//! it. Each is then taken as of the time at which it came, so with look-ahead no note moves.

use std::collections::VecDeque;

use cantoria_lyrics::Message;

use super::{Keyboard, KeyboardContext};
use crate::events::Event;

/// This is enough for four parts to go on with a word of eight letters.
const LETTERS_A_TICK: isize = 28;
/// Beyond these counts the oldest events are taken at once, since none may be lost.
const MOST_MESSAGES: usize = 512;
const MOST_EVENTS: usize = 4096;
/// Events this close together came with each other.
const TOGETHER_SECONDS: f64 = 0.0015;

struct Arrival {
    /// `None` stands for the next of the messages.
    event: Option<Event<'static>>,
    time: f64,
    beat: Option<f64>,
}

/// Neither queue ever grows.
pub struct Inbox {
    arrivals: VecDeque<Arrival>,
    messages: VecDeque<Message>,
    /// A message is read whole, so this may fall below zero, and later ticks make up for it.
    letters_left: isize,
}

impl Inbox {
    pub fn new() -> Self {
        Self {
            arrivals: VecDeque::with_capacity(MOST_EVENTS),
            messages: VecDeque::with_capacity(MOST_MESSAGES),
            letters_left: LETTERS_A_TICK,
        }
    }

    pub fn clear(&mut self) {
        self.arrivals.clear();
        self.messages.clear();
        self.letters_left = LETTERS_A_TICK;
    }

    pub fn is_empty(&self) -> bool {
        self.arrivals.is_empty()
    }

    /// Says whether a tick would change nothing.
    pub fn is_settled(&self) -> bool {
        self.is_empty() && self.letters_left == LETTERS_A_TICK
    }

    /// Says whether an event that came at this time is still waiting.
    pub fn has_more_from(&self, time: f64) -> bool {
        self.arrivals.front().is_some_and(|next| next.time - time < TOGETHER_SECONDS)
    }

    /// A message with no letters to pronounce has still been read, and counts as one.
    pub fn spend(&mut self, letters: usize) {
        self.letters_left -= 1 + letters as isize;
    }
}

impl Keyboard {
    pub fn take(&mut self, event: Event<'_>, cx: &mut KeyboardContext<'_>) {
        let plain = event.without_words();
        if self.inbox.is_empty() && (plain.is_some() || self.inbox.letters_left > 0) {
            return self.act_on(event, cx);
        }
        while self.inbox.arrivals.len() == MOST_EVENTS || self.inbox.messages.len() == MOST_MESSAGES
        {
            self.take_oldest(cx);
            // What had to be read at once must not hold up the events that remain.
            self.inbox.letters_left = 0;
        }
        if let Event::Words(message) = event {
            self.inbox.messages.push_back(*message);
        }
        self.inbox.arrivals.push_back(Arrival { event: plain, time: cx.now, beat: cx.beat });
    }

    /// Takes the events that this tick has time for, and grants the next tick's budget.
    pub(super) fn take_within_budget(&mut self, cx: &mut KeyboardContext<'_>) {
        while let Some(next) = self.inbox.arrivals.front()
            && (next.event.is_some() || self.inbox.letters_left > 0)
        {
            self.take_oldest(cx);
        }
        self.inbox.letters_left = (self.inbox.letters_left + LETTERS_A_TICK).min(LETTERS_A_TICK);
    }

    /// Takes every event that waits, as must be done before the transport moves from under them.
    pub(super) fn take_all(&mut self, cx: &mut KeyboardContext<'_>) {
        while !self.inbox.is_empty() {
            self.take_oldest(cx);
        }
        self.inbox.clear();
    }

    fn take_oldest(&mut self, cx: &mut KeyboardContext<'_>) {
        let Some(Arrival { event, time, beat }) = self.inbox.arrivals.pop_front() else { return };
        let present = (cx.now, cx.beat);
        (cx.now, cx.beat) = (time, beat);
        // Keys that came earlier make a chord of their own, as they would have at their tick.
        if self.presses.first().is_some_and(|press| time - press.time >= TOGETHER_SECONDS) {
            self.start_chords(cx);
        }
        if let Some(event) = event {
            self.act_on(event, cx);
        } else if let Some(message) = self.inbox.messages.pop_front() {
            self.act_on(Event::Words(&message), cx);
        }
        (cx.now, cx.beat) = present;
    }
}
