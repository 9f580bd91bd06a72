//! What a reader finds in a file, before anything is decided about the choir.

use std::ops::Range;

use cantoria_dsp::{Articulation, Lyric};
use cantoria_lyrics::Language;

use crate::error::{Limit, MAX_SECONDS};
use crate::parsed::names::{self, Role};
use crate::score::Warning;
use crate::timeline::{Tick, Timeline};

pub struct ParsedScore {
    pub title: String,
    pub timeline: Timeline,
    pub staves: Vec<Staff>,
    pub melodies: Vec<Melody>,
    /// The keys of these notes are those of a General MIDI drum kit.
    pub percussion: Vec<WrittenNote>,
    /// Where all stop for a moment, and where a new verse begins.
    pub caesuras: Vec<Tick>,
    pub breaths: Vec<Tick>,
    /// The language that the file says it is in.
    pub language: Option<Language>,
    /// A language that the file gives its words, which may only be its author's own.
    pub language_hint: Option<Language>,
    /// It is karaoke or has drums, so its tune may have been written for an instrument.
    pub is_band: bool,
    pub has_drums: bool,
    pub verses: usize,
    pub sings_all_verses: bool,
    pub warnings: Vec<Warning>,
}

impl ParsedScore {
    pub fn new(title: String, timeline: Timeline, warnings: Vec<Warning>) -> Self {
        Self {
            title,
            timeline,
            staves: Vec::new(),
            melodies: Vec::new(),
            percussion: Vec::new(),
            caesuras: Vec::new(),
            breaths: Vec::new(),
            language: None,
            language_hint: None,
            is_band: false,
            has_drums: false,
            verses: 1,
            sings_all_verses: false,
            warnings,
        }
    }

    /// Every note of the file, once.
    pub fn notes(&self) -> impl Iterator<Item = &WrittenNote> {
        let pitched = self.melodies.iter().flat_map(|melody| &melody.notes);
        pitched.filter(|note| !note.doubled).chain(&self.percussion)
    }
}

/// A staff of a score, or a channel of a track.
#[derive(Clone, Default)]
pub struct Staff {
    pub name: String,
    pub role: Role,
    /// It is for one singer.
    pub is_solo: bool,
    /// The General MIDI program, from 0.
    pub program: Option<u8>,
    /// The channel's volume, from 0 to 1.
    pub volume: Option<f32>,
    /// When the sustain pedal is down. The spans are in order and do not overlap.
    pub pedal: Vec<Range<Tick>>,
    /// These are reported only if the staff is sung.
    pub warnings: Vec<Warning>,
    /// Where a note ran into the next and was cut short.
    pub overlaps: Vec<Tick>,
}

impl Staff {
    pub fn new(name: String, program: Option<u8>) -> Self {
        Self {
            role: names::role(&name),
            is_solo: names::is_solo(&name),
            name,
            program,
            ..Self::default()
        }
    }
}

/// One melody on a staff.
#[derive(Clone)]
pub struct Melody {
    pub staff: usize,
    /// Its place on the staff: the main melodies from the top, then the occasional ones.
    pub rank: usize,
    /// How many main melodies the staff has.
    pub main_count: usize,
    /// The notes are in order and do not overlap, and there is at least one.
    pub notes: Vec<WrittenNote>,
}

/// How many points give the level through a note, evenly spaced from its start to its end.
pub const SWELL_POINTS: usize = 5;

#[derive(Clone, Debug)]
pub struct WrittenNote {
    pub start: Tick,
    pub end: Tick,
    /// The silence that staccato or a breath takes from its end.
    pub gap: Tick,
    pub key: u8,
    /// How far above its key it sounds, from -50 to 50.
    pub cents: i8,
    /// Semitones away from that pitch, at so many ticks after its start. Most notes have none.
    pub bend: Vec<(Tick, f32)>,
    /// The later notes of its ornament: the ticks after its start at which each begins, and its
    /// semitones from the main note. Most notes have none.
    pub figure: Vec<(Tick, f32)>,
    /// Its key only stands in for a pitch.
    pub is_unpitched: bool,
    /// What its own marks ask. The notes beside it decide how it is joined to them.
    pub articulation: Articulation,
    /// Its gap is a breath.
    pub breathes: bool,
    /// A glissando leads on from it.
    pub slides_on: bool,
    /// A slur joins it to the note before.
    pub slurred: bool,
    /// The velocity is from 0 to 1.
    pub velocity: f32,
    pub swell_db: [f32; SWELL_POINTS],
    /// Its layer on the staff, from 0, where the file says. MusicXML calls a layer a voice.
    pub layer: u8,
    /// Another layer on its staff rests, so it is not a unison.
    pub alone: bool,
    /// It is a copy of a note that stands for a unison.
    pub doubled: bool,
    pub underlay: Underlay,
}

/// What stands under a note.
#[derive(Clone, Debug, PartialEq)]
pub enum Underlay {
    /// The note is in a melisma, or its words are left for another part to show.
    Blank,
    /// A marked melisma.
    Held,
    /// This verse's words are under another staff.
    Elsewhere,
    Syllable(WrittenSyllable),
}

#[derive(Clone, Debug, PartialEq)]
pub struct WrittenSyllable {
    /// A space stands between two words that share the note.
    pub text: String,
    pub ends_word: bool,
    /// Its sounds, where they are settled already.
    pub lyric: Option<Box<Lyric>>,
}

impl WrittenSyllable {
    pub fn new(text: impl Into<String>, ends_word: bool) -> Self {
        Self { text: text.into(), ends_word, lyric: None }
    }

    /// The syllable's share of the running text.
    pub fn running(&self) -> [&str; 2] {
        [&self.text, if self.ends_word { " " } else { "" }]
    }

    /// Takes the next syllable onto the same note.
    pub fn absorb(&mut self, next: &Self) {
        if self.ends_word {
            self.text.push(' ');
        }
        self.text.push_str(&next.text);
        self.ends_word = next.ends_word;
        self.lyric = match (self.lyric.as_deref(), next.lyric.as_deref()) {
            (Some(Lyric::Sing(a)), Some(Lyric::Sing(b))) => Some(Lyric::Sing(a.joined(b)).into()),
            _ => None,
        };
    }
}

impl WrittenNote {
    pub fn new(start: Tick, end: Tick, key: u8, velocity: f32) -> Self {
        Self {
            start,
            end,
            gap: 0,
            key,
            cents: 0,
            bend: Vec::new(),
            figure: Vec::new(),
            is_unpitched: false,
            articulation: Articulation::PLAIN,
            breathes: false,
            slides_on: false,
            slurred: false,
            velocity,
            swell_db: [0.0; SWELL_POINTS],
            layer: 0,
            alone: false,
            doubled: false,
            underlay: Underlay::Blank,
        }
    }

    pub fn written(&self) -> Option<&WrittenSyllable> {
        match &self.underlay {
            Underlay::Syllable(written) => Some(written),
            _ => None,
        }
    }

    /// When it stops sounding.
    pub fn release(&self) -> Tick {
        self.end - self.gap.min((self.end - self.start) / 2)
    }

    /// When point `index` of its swell falls.
    pub fn swell_time(&self, index: usize) -> Tick {
        self.start + (self.end - self.start) * index as Tick / (SWELL_POINTS as Tick - 1)
    }
}

impl Melody {
    pub fn is_divisi(&self) -> bool {
        self.rank >= self.main_count
    }

    pub fn mean_key(&self) -> f32 {
        self.notes.iter().map(|note| f32::from(note.key)).sum::<f32>() / self.notes.len() as f32
    }

    pub fn syllables(&self) -> impl Iterator<Item = (Tick, &WrittenSyllable)> {
        self.notes.iter().filter_map(|note| Some((note.start, note.written()?)))
    }

    /// How many syllables the file gives this very melody.
    pub fn own_syllables(&self) -> usize {
        self.notes.iter().filter(|note| note.written().is_some() && !note.doubled).count()
    }
}

pub fn check_length(timeline: &Timeline, end: Tick) -> Result<(), Limit> {
    if timeline.seconds(end) > MAX_SECONDS { Err(Limit::Length) } else { Ok(()) }
}
