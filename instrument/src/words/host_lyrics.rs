//! The syllables that a host has sent, waiting for their notes.

use arrayvec::ArrayVec;
use cantoria_dsp::Lyric;
use cantoria_lyrics::{EventReader, Language, Message, MessageLyrics};

use crate::events::CHANNELS;

/// Notes this close together are one chord, and sing one syllable.
pub const CHORD_SECONDS: f64 = 0.03;

/// The messages for one channel, or for any.
#[derive(Clone)]
struct LyricQueue {
    reader: EventReader,
    /// These lyrics are for the coming chords, last first.
    waiting: ArrayVec<Lyric, { MessageLyrics::CAPACITY }>,
    /// These came together with the next chord's, and are for its other notes, last first.
    mates: ArrayVec<Lyric, 16>,
    /// The latest message, its syllables and its time.
    latest: Option<(Message, MessageLyrics, f64)>,
    /// Whether no note has come since the latest message.
    is_fresh: bool,
    /// What the latest chord took, and when.
    taken: Option<(Lyric, f64)>,
}

impl LyricQueue {
    fn receive(&mut self, message: &Message, now: f64) -> usize {
        let together = self.latest.as_ref().filter(|latest| now - latest.2 <= CHORD_SECONDS);
        // Each track may bring its own copy, which must not count as a further syllable.
        let copy = together.filter(|latest| latest.0 == *message).map(|latest| latest.1);
        let is_mate = together.is_some() && self.is_fresh;
        let lyrics = copy.unwrap_or_else(|| self.reader.read(message));
        let letters_read = if copy.is_some() { 0 } else { lyrics.letters_read };
        let Some(&first) = lyrics.first() else { return letters_read };
        if is_mate {
            let _ = self.mates.try_insert(0, first);
        } else {
            self.waiting = lyrics.iter().rev().copied().collect();
            self.mates.clear();
        }
        (self.latest, self.is_fresh) = (Some((*message, lyrics, now)), true);
        letters_read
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

/// There is a queue for each channel, and a last one for any channel.
pub struct HostLyrics(Vec<LyricQueue>);

impl HostLyrics {
    pub fn new() -> Self {
        let empty = LyricQueue {
            reader: EventReader::new(None),
            waiting: ArrayVec::new(),
            mates: ArrayVec::new(),
            latest: None,
            is_fresh: false,
            taken: None,
        };
        Self(vec![empty; CHANNELS + 1])
    }

    /// Says how many letters it has pronounced.
    pub fn receive(&mut self, message: &Message, language: Option<Language>, now: f64) -> usize {
        let queue = &mut self.0[message.channel().map_or(CHANNELS, usize::from)];
        queue.reader.set_language(language);
        queue.receive(message, now)
    }

    /// Takes the syllable for a note on `channel`, if any. One sent for that very channel wins,
    /// since a converted file has both for each note.
    pub fn take(&mut self, channel: u8, now: f64) -> Option<Lyric> {
        self.0[usize::from(channel)].take(now).or(self.0[CHANNELS].take(now))
    }

    /// Says whether the host has been sending this channel its words.
    pub fn serves(&self, channel: u8) -> bool {
        self.0[usize::from(channel)].latest.is_some() || self.0[CHANNELS].latest.is_some()
    }

    /// Drops what is waiting, as when the transport jumps.
    pub fn clear(&mut self) {
        for queue in &mut self.0 {
            queue.reader.reset();
            queue.waiting.clear();
            (queue.latest, queue.is_fresh, queue.taken) = (None, false, None);
        }
    }

    /// Also forgets what the words so far have shown of their language and their word breaks.
    pub fn reset(&mut self) {
        self.clear();
        self.0.iter_mut().for_each(|queue| queue.reader = EventReader::new(None));
    }

    /// Follows the engine's clock when it is moved on by `seconds`.
    pub fn rebase(&mut self, seconds: f64) {
        for queue in &mut self.0 {
            queue.latest.iter_mut().for_each(|latest| latest.2 += seconds);
            queue.taken = None;
        }
    }
}
