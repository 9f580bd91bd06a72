//! One part as a `.pho` file for one of MBROLA's voices, timed by the planner that times the choir.

use std::collections::BTreeMap;
use std::fmt::Write;

use cantoria_dsp::{Line, Phoneme, TimedSound, timed_sounds};

use super::HEADER;
use super::diphones::{self, Phone};
use super::voices::{SILENCE, Voice};
use crate::score::{Score, Warning};
use crate::timeline::ticks;

/// The silence that MBROLA needs at the end.
const CLOSING_SECONDS: f64 = 0.2;
/// MBROLA reads lines of 1,023 bytes, which these two keep within.
const MOST_POINTS: usize = 50;
const LONGEST_TITLE: usize = 200;
/// MBROLA makes at most 2,000 periods of a diphone, which may take nearly all of two phones.
const MOST_PERIODS: f64 = 900.0;
/// Where there is no voice, it counts periods at up to this rate.
const UNVOICED_HZ: f64 = 200.0;
/// Beyond these pitches it fails.
const RANGE_HZ: (f64, f64) = (40.0, 2000.0);
/// A rest is written in pieces of this length at most.
const LONGEST_SILENCE_SECONDS: f64 = 2.0;
const STEP_SECONDS: f64 = 0.02;
/// Points of a curve that are closer than this are one.
const CLOSEST_SECONDS: f64 = 0.008;

/// A `.pho` file, and what a user should know of it.
pub struct PhoFile {
    pub text: String,
    /// The name of the MBROLA voice that plays it.
    pub voice: &'static str,
    /// How many seconds late it starts, to make room for the first consonants.
    pub lead_in: f64,
    /// One for each sound that the voice lacks.
    pub warnings: Vec<Warning>,
}

impl Score {
    /// The file for part `index`.
    pub fn to_pho(&self, index: usize) -> PhoFile {
        let part = &self.parts[index];
        let voice = Voice::of(part.language);
        let line = self.song().lines.swap_remove(index);
        let sounds = timed_sounds(&line.notes);
        let first = sounds.first().map_or(0.0, |sound| sound.start);
        let last = sounds.last().map_or(0.0, |sound| sound.end);
        let lead_in = if first < 0.0 { -first } else { 0.0 };
        let warnings = self.lacking_sounds(&sounds, voice);
        let rest = |start: f64, end: f64| TimedSound { sound: None, start, end };
        let (before, after) = (rest(-lead_in, first), rest(last, last + CLOSING_SECONDS));
        // Rounding each end, and not each length, keeps a long piece in time.
        let milliseconds = |seconds: f64| ((seconds + lead_in) * 1e3).round();
        let mut phones = spell([before].into_iter().chain(sounds).chain([after]), voice);
        phones.retain(|phone| milliseconds(phone.end) > milliseconds(phone.start));
        let phones: Vec<Phone> = phones.into_iter().flat_map(|it| divide(it, &line)).collect();

        let title = format!("{} {}", self.title, part.name);
        let title: String = title.trim().chars().take(LONGEST_TITLE).collect();
        let mut text = format!("{HEADER}{}: {title}\n", voice.name);
        let mut was_silent = false;
        for Phone { symbol, start, end } in diphones::join(&phones, voice) {
            let _ = write!(text, "{symbol} {}", milliseconds(end) - milliseconds(start));
            // MBROLA reads only 250 phones ahead for a pitch, so a long rest has some too.
            let has_pitch = symbol != SILENCE || was_silent;
            for (seconds, hertz) in if has_pitch { pitch(&line, start, end) } else { Vec::new() } {
                let percent = (100.0 * (seconds - start) / (end - start)).clamp(0.0, 100.0);
                let _ = write!(text, " {} {hertz:.1}", (percent * 10.0).round() / 10.0);
            }
            text.push('\n');
            was_silent = symbol == SILENCE;
        }
        PhoFile { text, voice: voice.name, lead_in, warnings }
    }

    fn lacking_sounds(&self, sounds: &[TimedSound], voice: &Voice) -> Vec<Warning> {
        let mut places: BTreeMap<Phoneme, Vec<_>> = BTreeMap::new();
        for timed in sounds {
            if let Some(sound) = timed.sound.filter(|&sound| voice.symbol(sound).is_none()) {
                // A consonant starts before its bar line, and ends just before it too.
                let seconds = if sound.is_vowel() { timed.start } else { timed.end } + STEP_SECONDS;
                places
                    .entry(sound)
                    .or_default()
                    .push(ticks(self.timeline.beat_at_seconds(seconds)));
            }
        }
        let warn = |(sound, places): (Phoneme, Vec<_>)| {
            let remedy = match voice.symbols_for(sound).join(" ") {
                nearest if nearest.is_empty() => "left out".to_owned(),
                nearest => format!("written as {nearest:?}"),
            };
            let message =
                format!("MBROLA's voice {} has no {sound}, so it is {remedy}", voice.name);
            Warning::at_each(&places, &message)
        };
        let mut warnings: Vec<Warning> = places.into_iter().filter_map(warn).collect();
        warnings.sort_by_key(|warning| warning.at);
        warnings
    }
}

/// The voice's symbols for some sounds. A sound with no symbol gives its time to the next.
fn spell(sounds: impl Iterator<Item = TimedSound>, voice: &Voice) -> Vec<Phone> {
    let mut phones: Vec<Phone> = Vec::new();
    for TimedSound { sound, start, end } in sounds {
        let symbols = sound.map_or(vec![SILENCE], |sound| voice.symbols_for(sound));
        let from = phones.last().map_or(start, |last| last.end);
        for (index, &symbol) in symbols.iter().enumerate() {
            let at = |share: usize| from + (end - from) * share as f64 / symbols.len() as f64;
            let is_vowel = sound.is_some_and(Phoneme::is_vowel);
            match phones.last_mut().filter(|last| last.symbol == symbol) {
                // A double consonant that the voice cannot join is one long one.
                Some(last) if !is_vowel && !voice.joins(symbol, symbol) => last.end = at(index + 1),
                _ => phones.push(Phone { symbol, start: at(index), end: at(index + 1) }),
            }
        }
    }
    phones
}

/// Cuts a long note or a long melisma into pieces that MBROLA can take.
fn divide(phone: Phone, line: &Line) -> Vec<Phone> {
    let points = pitch(line, phone.start, phone.end);
    let highest = points.iter().map(|&(_, hertz)| hertz).fold(UNVOICED_HZ, f64::max);
    let longest = match phone.symbol {
        SILENCE => LONGEST_SILENCE_SECONDS.min(MOST_PERIODS / highest),
        _ => MOST_PERIODS / highest,
    };
    let (mut pieces, mut start) = (Vec::new(), phone.start);
    while start < phone.end {
        let count = ((phone.end - start) / longest).ceil();
        let even = if count > 1.0 { start + (phone.end - start) / count } else { phone.end };
        let crowded = points.get(points.partition_point(|&(time, _)| time <= start) + MOST_POINTS);
        let end = crowded.map_or(even, |&(time, _)| time.min(even));
        pieces.push(Phone { start, end, ..phone });
        start = end;
    }
    pieces
}

/// Seconds and hertz from `start` to `end`: level through each note, or along the line's bend.
fn pitch(line: &Line, start: f64, end: f64) -> Vec<(f64, f64)> {
    // A sound belongs to the first note that has not ended, so a consonant after a rest has the
    // pitch of its vowel.
    let from = line.notes.partition_point(|note| note.end <= start + STEP_SECONDS);
    let to = line.notes.partition_point(|note| note.start < end - STEP_SECONDS);
    let from = from.min(line.notes.len() - 1);
    let notes = &line.notes[from..to.max(from + 1)];
    let key_at = |time: f64| {
        notes[..notes.partition_point(|note| note.start <= time)].last().unwrap_or(&notes[0]).key
    };
    let inside = |time: &f64| start < *time && *time < end;
    let steps = notes[1..].iter().flat_map(|note| [note.start - STEP_SECONDS, note.start]);
    let bends = &line.bend.0[line.bend.0.partition_point(|&(time, _)| time <= start)..];
    let bends = bends.iter().map(|&(time, _)| time).take_while(inside);
    let mut times: Vec<f64> = steps.filter(inside).chain(bends).collect();
    times.sort_by(f64::total_cmp);
    times.dedup_by(|next, last| *next - *last < CLOSEST_SECONDS);
    let hertz = |time: f64| {
        let key = f64::from(key_at(time) + line.bend.at(time));
        (440.0 * ((key - 69.0) / 12.0).exp2()).clamp(RANGE_HZ.0, RANGE_HZ.1)
    };
    [start].into_iter().chain(times).chain([end]).map(|time| (time, hertz(time))).collect()
}
