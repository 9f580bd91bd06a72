//! A piece as a choir will perform it.

use cantoria_dsp::{Articulation, Lyric, Section};
use cantoria_lyrics::Language;

use crate::accompaniment::Instrument;
use crate::timeline::{Tick, Timeline};

/// A piece that is ready to sing. No text in it holds a control character.
#[derive(Clone, Debug, PartialEq)]
pub struct Score {
    pub title: String,
    pub timeline: Timeline,
    /// The highest part is first, and there is at least one.
    pub parts: Vec<Part>,
    /// The names of the tracks that are not sung.
    pub unsung: Vec<String>,
    pub(crate) instruments: Vec<Instrument<Tick>>,
    pub verses: usize,
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    /// No other part has this name.
    pub name: String,
    pub section: Section,
    /// One singer sings it.
    pub is_solo: bool,
    pub language: Language,
    /// The notes are in order and do not overlap, and there is at least one.
    pub notes: Vec<SungNote>,
    /// How its voice type and its words were chosen, where the file does not say.
    pub guesses: Vec<String>,
    /// What saved projects and scripts may call it instead.
    pub(crate) former_name: Option<String>,
    /// Each note's lyric as the words gave it, before any was shared out over rests, and its
    /// language. It is empty where the file has sounds and no words.
    pub(crate) as_read: Vec<(Lyric, Language)>,
    /// A curve of MIDI keys that the singers follow in place of the notes' own.
    pub(crate) pitch: Vec<(Tick, f32)>,
    /// A curve of decibels.
    pub(crate) swell: Vec<(Tick, f32)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SungNote {
    pub start: Tick,
    pub end: Tick,
    pub key: u8,
    /// How far above its key it sounds, from -50 to 50.
    pub cents: i8,
    /// Semitones away from that pitch, at so many ticks after its start. Most notes have none.
    pub bend: Vec<(Tick, f32)>,
    /// A staccato note's `end` is already half-way through it.
    pub articulation: Articulation,
    /// The velocity is from 0 to 1.
    pub velocity: f32,
    /// The text is empty on a melisma's later notes, and where there are no words.
    pub text: String,
    pub ends_word: bool,
    pub lyric: Lyric,
}

/// Something that was guessed or mended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// Where it first applies; `None` for the whole piece.
    pub at: Option<Tick>,
    pub message: String,
}

impl Warning {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { at: None, message: message.into() }
    }

    pub(crate) fn at(tick: Tick, message: impl Into<String>) -> Self {
        Self { at: Some(tick), message: message.into() }
    }

    /// One warning for all the places where a thing happens, if there are any.
    pub(crate) fn at_each(places: &[Tick], message: &str) -> Option<Self> {
        Some(Self::counted(*places.iter().min()?, message, places.len()))
    }

    pub(crate) fn counted(first: Tick, message: &str, count: usize) -> Self {
        match count {
            1 => Self::at(first, message),
            _ => Self::at(first, format!("{message} ({count} times in all)")),
        }
    }
}

impl Score {
    /// A piece of one verse, with no title and no accompaniment.
    pub(crate) fn new(timeline: Timeline, parts: Vec<Part>, warnings: Vec<Warning>) -> Self {
        let (title, unsung, instruments) = Default::default();
        Self { title, timeline, parts, unsung, instruments, verses: 1, warnings }
    }

    /// The instruments, on the same clock as [`Self::song`]. They may play on after the choir.
    pub fn accompaniment(&self) -> Vec<Instrument> {
        self.instruments.iter().map(|one| one.timed(|tick| self.timeline.seconds(tick))).collect()
    }

    pub fn has_accompaniment(&self) -> bool {
        !self.instruments.is_empty()
    }

    /// When the first note starts, be it sung or played.
    pub(crate) fn start(&self) -> Tick {
        let sung = self.parts.iter().map(|part| part.notes[0].start);
        sung.chain(self.instruments.iter().map(|one| one.notes[0].start)).min().unwrap_or(0)
    }

    /// The length of a quarter note at the start, without any fermata there.
    pub fn opening_seconds_per_beat(&self) -> f64 {
        self.timeline.opening(self.start())
    }

    /// When the last sung note ends.
    pub fn end(&self) -> Tick {
        self.parts.iter().filter_map(|part| part.notes.last()).map(|n| n.end).max().unwrap_or(0)
    }

    /// The warning with its bar.
    pub fn explain(&self, warning: &Warning) -> String {
        match warning.at {
            Some(tick) => format!("bar {}: {}", self.timeline.bar_at(tick).number, warning.message),
            None => warning.message.clone(),
        }
    }
}

impl Part {
    pub(crate) fn new(
        name: String,
        section: Section,
        language: Language,
        notes: Vec<SungNote>,
    ) -> Self {
        let (is_solo, guesses, former_name, as_read, pitch, swell) = Default::default();
        Self {
            name,
            section,
            is_solo,
            language,
            notes,
            guesses,
            former_name,
            as_read,
            pitch,
            swell,
        }
    }

    /// The name that a project of state format 1 or 2 has for it, such as "Soprano divisi".
    pub fn former_name(&self) -> &str {
        self.former_name.as_deref().unwrap_or(&self.name)
    }

    /// The running text, with its word breaks.
    pub fn words(&self) -> String {
        let mut words = String::new();
        for note in self.notes.iter().filter(|note| !note.text.is_empty()) {
            words.extend(note.text.chars().map(|c| if "‿~".contains(c) { ' ' } else { c }));
            if note.ends_word {
                words.push(' ');
            }
        }
        words.truncate(words.trim_end().len());
        words
    }

    /// What each note sounds, in IPA. A melisma has its closing consonants on its last note.
    pub fn phonemes(&self) -> impl Iterator<Item = String> + '_ {
        let lyrics: Vec<Lyric> = self.notes.iter().map(|note| note.lyric).collect();
        let shown = Lyric::spread_melismas(&lyrics).map(|lyric| match lyric {
            Lyric::Sing(syllable) => syllable.to_string(),
            Lyric::Exact(sound) => sound.to_string(),
            Lyric::Hold => String::new(),
        });
        shown.collect::<Vec<_>>().into_iter()
    }
}
