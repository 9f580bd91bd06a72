//! A `.pho` file as one part, with a note for each phoneme.

use std::borrow::Cow;

use cantoria_dsp::{Articulation, Lyric, Phoneme};

use super::voices::{VOICES, Voice};
use super::{HEADER, sampa};
use crate::choir::by_range;
use crate::encoding::{decode, printable};
use crate::error::{Error, Limit, MAX_MARKS, MAX_NOTES, MAX_SECONDS};
use crate::options::Options;
use crate::score::{Part, Score, SungNote, Warning};
use crate::timeline::{Tick, Timeline, ticks};

/// 110 Hz, for a file with no pitch at all.
const PLAIN_KEY: f32 = 45.0;
/// No singer goes below this pitch.
const LOWEST_HZ: f64 = 50.0;
const VELOCITY: f32 = 0.7;
/// So many lines that are not phonemes, before any that is, make it some other kind of file.
const MOST_STRAY_LINES: usize = 20;

/// A beat is a second.
#[derive(Default)]
struct Speech {
    seconds: f64,
    sounds: Vec<(Tick, Tick, Phoneme)>,
    pitch: Vec<(Tick, f32)>,
    /// What `;; T=` and `;; F=` multiply the lengths and the pitches by.
    ratios: [Option<f64>; 2],
    /// What `;; FLUSH` has put in place of `#`.
    flush: Option<String>,
    voice: Option<&'static Voice>,
    lines: usize,
    faults: usize,
    first_fault: Option<String>,
}

pub fn read(bytes: &[u8], options: &Options) -> Result<Score, Error> {
    let text = decode(bytes, None)?;
    let mut speech = Speech::default();
    let lines = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    for (index, line) in lines.enumerate() {
        if let Err(fault) = speech.read_line(line) {
            speech.faults += 1;
            speech.first_fault.get_or_insert_with(|| format!("line {}: {fault}", index + 1));
        }
        if speech.faults > speech.lines + MOST_STRAY_LINES {
            break;
        } else if speech.seconds > MAX_SECONDS {
            return Err(Limit::Length.into());
        } else if speech.sounds.len() > MAX_NOTES {
            return Err(Limit::Notes.into());
        } else if speech.pitch.len() > MAX_MARKS {
            return Err(Limit::Marks.into());
        }
    }
    if speech.lines == 0 || speech.faults > speech.lines {
        return Err(if text.trim().is_empty() { Error::Empty } else { Error::Unrecognised });
    } else if speech.sounds.is_empty() {
        return Err(speech.first_fault.map_or(Error::NoNotes, Error::Damaged));
    }
    speech.into_score(options)
}

fn number(field: &str) -> Option<f64> {
    field.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0)
}

/// A comma parts numbers in `(0,110)`, `0,110 100,220` and `a,120`. Elsewhere, as in
/// `a 120,5 50 98,4`, it is a decimal comma.
fn with_decimal_points(line: &str) -> Cow<'_, str> {
    let fields = || line.split_whitespace();
    let has_decimal = |field: &str| {
        field.split_once(',').is_some_and(|(whole, rest)| number(whole).and(number(rest)).is_some())
    };
    let is_pitch = |field: &str| {
        let (percent, hertz) = field.split_once(',').unwrap_or_default();
        number(percent).is_some_and(|p| p <= 100.0) && number(hertz) >= Some(LOWEST_HZ)
    };
    let is_decimal = line.contains(',')
        && !line.contains('(')
        && fields().filter(|field| field.contains(',')).all(has_decimal)
        && (fields().nth(1).is_some_and(has_decimal) || !fields().skip(2).all(is_pitch));
    if is_decimal { line.replace(',', ".").into() } else { line.into() }
}

impl Speech {
    fn read_comment(&mut self, line: &str) {
        if let Some((name, _)) = line.strip_prefix(HEADER).and_then(|rest| rest.split_once(':')) {
            self.voice = VOICES.iter().find(|voice| voice.name == name);
        }
        let Some(command) = line.strip_prefix(";;").map(str::trim) else { return };
        if let Some(rest) = command.strip_prefix("FLUSH") {
            self.flush = rest.split_whitespace().next().map(String::from);
        } else if let Some((name, value)) = command.split_once('=')
            && let Some(index) = ["T", "F"].iter().position(|&known| known == name.trim())
        {
            let value = value.split_whitespace().next().unwrap_or_default();
            self.ratios[index] = number(&value.replace(',', "."));
        }
    }

    fn read_line(&mut self, line: &str) -> Result<(), String> {
        self.read_comment(line.trim());
        // The sign only makes MBROLA play what it has read so far.
        if line.trim_start().starts_with(self.flush.as_deref().unwrap_or("#")) {
            return Ok(());
        }
        let content = with_decimal_points(line.split(';').next().unwrap_or(""));
        let is_gap = |c: char| c.is_whitespace() || "(),\0\u{1a}".contains(c);
        let mut fields = content.split(is_gap).filter(|field| !field.is_empty());
        let Some(symbol) = fields.next() else { return Ok(()) };
        let milliseconds =
            fields.next().and_then(number).ok_or("there is no length in milliseconds")?;
        let [slower, higher] = self.ratios.map(|ratio| ratio.unwrap_or(1.0));
        let (from, length) = (self.seconds, milliseconds * slower / 1000.0);
        self.seconds += length;
        let sounds = match self.voice.and_then(|voice| voice.sound(symbol)) {
            Some(sound) => Some(vec![sound]),
            None if symbol.chars().all(|c| c == '_' || c == '#') => Some(Vec::new()),
            None => sampa::sounds(symbol),
        };
        let sounds =
            sounds.ok_or_else(|| format!("{:?} is not a SAMPA phoneme", printable(symbol)))?;
        self.lines += 1;
        let at = |share: f64| ticks(from + length * share);
        for (index, &sound) in sounds.iter().enumerate() {
            let [start, end] = [index, index + 1].map(|edge| at(edge as f64 / sounds.len() as f64));
            if end > start {
                self.sounds.push((start, end, sound));
            }
        }
        while let Some(position) = fields.next() {
            let point = number(position).zip(fields.next().and_then(number));
            let (percent, hertz) =
                point.ok_or("a pitch needs a position in percent, then hertz")?;
            if hertz * higher > 0.0 {
                let key = 69.0 + 12.0 * (hertz * higher / 440.0).log2();
                self.pitch.push((at(percent.min(100.0) / 100.0), key.clamp(0.0, 127.0) as f32));
            }
        }
        Ok(())
    }

    fn into_score(mut self, options: &Options) -> Result<Score, Error> {
        let mut warnings = Vec::new();
        if let Some(fault) = &self.first_fault {
            let count = if self.faults > 1 {
                format!(" ({} lines in all)", self.faults)
            } else {
                String::new()
            };
            warnings.push(Warning::new(format!("{fault}; it is passed over{count}")));
        }
        if self.pitch.is_empty() {
            warnings.push(Warning::new("the file gives no pitch, so it is all at 110 Hz"));
            self.pitch.push((0, PLAIN_KEY));
        }
        if !options.words.is_empty() {
            warnings
                .push(Warning::new("a .pho file keeps its own sounds, so the words are not used"));
        }
        self.pitch.sort_by_key(|&(tick, _)| tick);
        let curve =
            cantoria_dsp::Curve(self.pitch.iter().map(|&(t, key)| (t as f64, key)).collect());
        let note = |(index, &(start, end, sound)): (usize, &(Tick, Tick, Phoneme))| SungNote {
            start,
            end,
            key: curve.at((start + end) as f64 / 2.0).round() as u8,
            cents: 0,
            bend: Vec::new(),
            articulation: Articulation::PLAIN,
            velocity: VELOCITY,
            text: sound.to_string(),
            ends_word: self.sounds.get(index + 1).is_none_or(|next| next.0 > end),
            lyric: Lyric::Exact(sound),
        };
        let notes: Vec<SungNote> = self.sounds.iter().enumerate().map(note).collect();
        let mean = notes.iter().map(|note| f32::from(note.key)).sum::<f32>() / notes.len() as f32;
        let name = String::from("Voice");
        let language = options.reading.language.or(self.voice.map(Voice::language));
        let language = language.unwrap_or_default();
        let section = by_range(mean);
        let names = options.parts.iter().chain(&options.soloists);
        let mut names = names.chain(options.sections.iter().map(|(name, _)| name));
        let is_known =
            |asked: &str| [&name, section.name()].iter().any(|n| n.eq_ignore_ascii_case(asked));
        if let Some(asked) = names.find(|asked| !is_known(asked)) {
            return Err(Error::NoSuchPart { name: printable(asked), known: vec![name] });
        } else if let Some(wanted) = options.verses.highest().filter(|&verse| verse > 1) {
            return Err(Error::NoSuchVerse { wanted, last: 1 });
        }
        let section = options.sections.last().map_or(section, |&(_, section)| section);
        let mut part = Part::new(name, section, language, notes);
        (part.pitch, part.is_solo) = (self.pitch, !options.soloists.is_empty());
        Ok(Score::new(Timeline::new([(0, 1.0)], []), vec![part], warnings))
    }
}
