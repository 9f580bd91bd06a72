//! One part as a `.pho` file, timed by the planner that times the choir.

use std::fmt::Write;

use cantoria_dsp::{Line, TimedSound, timed_sounds};

use super::sampa;
use crate::score::Score;

/// The silence that MBROLA needs at the end.
const CLOSING_SECONDS: f64 = 0.2;

impl Score {
    /// The file for part `index`, and how many seconds late it starts to make room for the first
    /// consonants.
    pub fn to_pho(&self, index: usize) -> (String, f64) {
        let part = &self.parts[index];
        let line = self.song().lines.swap_remove(index);
        let sounds = timed_sounds(&line.notes);
        let first = sounds.first().map_or(0.0, |sound| sound.start);
        let last = sounds.last().map_or(0.0, |sound| sound.end);
        let lead_in = if first < 0.0 { -first } else { 0.0 };
        let rest = |start: f64, end: f64| TimedSound { sound: None, start, end };
        let (before, after) = (rest(-lead_in, first), rest(last, last + CLOSING_SECONDS));
        let mut text = format!("; {}\n", format!("{} {}", self.title, part.name).trim());
        let mut start = -lead_in;
        for TimedSound { sound, end, .. } in [before].into_iter().chain(sounds).chain([after]) {
            // Rounding each end, and not each length, keeps a long piece in time.
            let milliseconds = ((end + lead_in) * 1e3).round() - ((start + lead_in) * 1e3).round();
            if milliseconds > 0.0 {
                let symbol = sound.map_or("_", |sound| sampa::symbol(sound, part.language));
                let _ = write!(text, "{symbol} {milliseconds}");
                for (seconds, key) in sound.map(|_| pitch(&line, start, end)).unwrap_or_default() {
                    let percent = (100.0 * (seconds - start) / (end - start)).clamp(0.0, 100.0);
                    let hertz = 440.0 * ((key - 69.0) / 12.0).exp2();
                    let _ = write!(text, " {} {hertz:.1}", (percent * 10.0).round() / 10.0);
                }
                text.push('\n');
                start = end;
            }
        }
        (text, lead_in)
    }
}

/// Seconds and MIDI keys from `start` to `end`: level through each note, or along the line's bend.
fn pitch(line: &Line, start: f64, end: f64) -> Vec<(f64, f32)> {
    const STEP_SECONDS: f64 = 0.02;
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
    let mut times: Vec<f64> = steps.filter(inside).chain(bends).chain([start, end]).collect();
    times.sort_by(f64::total_cmp);
    times.into_iter().map(|time| (time, key_at(time) + line.bend.at(time))).collect()
}
