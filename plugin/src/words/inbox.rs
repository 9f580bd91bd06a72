//! The syllables that a host has sent, waiting for their notes.

use arrayvec::ArrayVec;
use cantoria_dsp::Lyric;
use cantoria_lyrics::{Language, Lyrics, Message, Reader};

use super::{CHANNELS, CHORD_SECONDS};

/// The messages for one channel, or for any.
#[derive(Clone)]
struct Tray {
    reader: Reader,
    /// For the coming chords, last first.
    waiting: ArrayVec<Lyric, { Lyrics::CAPACITY }>,
    /// For the other notes of the next chord, from messages that came together; last first.
    mates: ArrayVec<Lyric, 16>,
    /// The latest message, its syllables and its time.
    latest: Option<(Message, Lyrics, f64)>,
    /// Whether no note has come since the latest message.
    is_fresh: bool,
    /// What the latest chord took, and when.
    taken: Option<(Lyric, f64)>,
}

impl Tray {
    fn receive(&mut self, message: &Message, now: f64) {
        let together = self.latest.as_ref().filter(|latest| now - latest.2 <= CHORD_SECONDS);
        // Each track may bring its own copy, which must not count as a further syllable.
        let copy = together.filter(|latest| latest.0 == *message).map(|latest| latest.1);
        let is_mate = together.is_some() && self.is_fresh;
        let lyrics = copy.unwrap_or_else(|| self.reader.read(message));
        let Some(&first) = lyrics.first() else { return };
        if is_mate {
            let _ = self.mates.try_insert(0, first);
        } else {
            self.waiting = lyrics.iter().rev().copied().collect();
            self.mates.clear();
        }
        (self.latest, self.is_fresh) = (Some((*message, lyrics, now)), true);
    }

    fn take(&mut self, now: f64) -> Option<Lyric> {
        let is_fresh = std::mem::take(&mut self.is_fresh);
        match self.taken {
            Some((shared, then)) if !is_fresh && now - then <= CHORD_SECONDS => {
                self.mates.pop().or(Some(shared))
            }
            _ => {
                let lyric = self.waiting.pop()?;
                self.mates.retain(|_| is_fresh);
                self.taken = Some((lyric, now));
                Some(lyric)
            }
        }
    }
}

/// A tray for each channel, and last one for any.
pub struct Inbox(Vec<Tray>);

impl Inbox {
    pub fn new() -> Self {
        let empty = Tray {
            reader: Reader::new(None),
            waiting: ArrayVec::new(),
            mates: ArrayVec::new(),
            latest: None,
            is_fresh: false,
            taken: None,
        };
        Self(vec![empty; CHANNELS + 1])
    }

    pub fn receive(&mut self, message: &Message, language: Option<Language>, now: f64) {
        let tray = &mut self.0[message.channel().map_or(CHANNELS, usize::from)];
        tray.reader.set_language(language);
        tray.receive(message, now);
    }

    /// The syllable for a note on `channel`, if one has been sent. One for that very channel wins,
    /// since a converted file has both for each note.
    pub fn take(&mut self, channel: u8, now: f64) -> Option<Lyric> {
        self.0[usize::from(channel)].take(now).or(self.0[CHANNELS].take(now))
    }

    /// Whether the host has been sending this channel its words.
    pub fn serves(&self, channel: u8) -> bool {
        self.0[usize::from(channel)].latest.is_some() || self.0[CHANNELS].latest.is_some()
    }

    /// Drops what is waiting, as when the transport jumps.
    pub fn clear(&mut self) {
        for tray in &mut self.0 {
            tray.reader.reset();
            tray.waiting.clear();
            (tray.latest, tray.is_fresh, tray.taken) = (None, false, None);
        }
    }

    /// Also forgets what the words so far have shown of their language and their word breaks.
    pub fn reset(&mut self) {
        self.clear();
        self.0.iter_mut().for_each(|tray| tray.reader = Reader::new(None));
    }

    /// To be called when the engine's clock is moved on by `seconds`.
    pub fn rebase(&mut self, seconds: f64) {
        for tray in &mut self.0 {
            tray.latest.iter_mut().for_each(|latest| latest.2 += seconds);
            tray.taken = None;
        }
    }
}
