//! One part as a `.pho` file, with each vowel on its beat.

use std::fmt::Write;

use cantoria_dsp::{Line, Lyric, Note, Phoneme, Syllable};

use super::sampa;
use crate::score::Score;

/// A diphthong's second vowel, and the silence that MBROLA needs at the end.
const GLIDE_SECONDS: f64 = 0.08;
const CLOSING_SECONDS: f64 = 0.2;
/// The most of a note that the consonants after its vowel take.
const CONSONANT_SHARE: f64 = 0.6;

/// A sound, or silence, that lasts until `end`.
struct Segment {
    sound: Option<Phoneme>,
    end: f64,
    /// Seconds and MIDI keys.
    pitch: Vec<(f64, f32)>,
}

impl Score {
    /// The file for part `index`, and how many seconds late it starts to make room for the first
    /// consonants.
    pub fn to_pho(&self, index: usize) -> (String, f64) {
        let part = &self.parts[index];
        let line = self.song().lines.swap_remove(index);
        let lead_in = (length(onset(&line.notes[0])) - line.notes[0].start).max(0.0);
        let mut text = format!("; {}\n", format!("{} {}", self.title, part.name).trim());
        let mut start = -lead_in;
        for Segment { sound, end, pitch } in segments(&line, start) {
            // Rounding each end, and not each length, keeps a long piece in time.
            let milliseconds = ((end + lead_in) * 1e3).round() - ((start + lead_in) * 1e3).round();
            if milliseconds > 0.0 {
                let symbol = sound.map_or("_", |sound| sampa::symbol(sound, part.language));
                let _ = write!(text, "{symbol} {milliseconds}");
                for (seconds, key) in pitch {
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

fn onset(note: &Note) -> &[Phoneme] {
    match &note.lyric {
        Lyric::Sing(syllable) => syllable.onset(),
        _ => &[],
    }
}

fn seconds(sound: Phoneme) -> f64 {
    if sound.is_vowel() { GLIDE_SECONDS } else { sound.seconds() }
}

fn length(sounds: &[Phoneme]) -> f64 {
    sounds.iter().map(|&sound| seconds(sound)).sum()
}

fn segments(line: &Line, from: f64) -> Vec<Segment> {
    let mut made = Vec::new();
    let mut now = from;
    let mut push = |sound: Option<Phoneme>, end: f64, notes: &[Note]| {
        made.push(Segment { sound, end, pitch: pitch(line, notes, now, end) });
        now = end;
    };
    let melismas: Vec<&[Note]> = line.notes.chunk_by(|_, next| next.lyric == Lyric::Hold).collect();
    let mut squeeze = 1.0;
    for (index, notes) in melismas.iter().enumerate() {
        let (first, last) = (&notes[0], &notes[notes.len() - 1]);
        let mut time = first.start - squeeze * length(onset(first));
        push(None, time, &[]);
        for &sound in onset(first) {
            time += squeeze * seconds(sound);
            push(Some(sound), time, &notes[..1]);
        }
        let (body, tail) = match &first.lyric {
            Lyric::Sing(syllable) => body_and_tail(syllable),
            Lyric::Exact(sound) => (vec![(*sound, true)], &[][..]),
            Lyric::Hold => (vec![(Phoneme::A, true)], &[][..]),
        };
        let next = melismas.get(index + 1).map(|notes| &notes[0]);
        let (rest, coming) =
            next.map_or((0.0, 0.0), |next| (next.start - last.end, length(onset(next))));
        let between: f64 =
            body.iter().filter(|(_, held)| !held).map(|&(sound, _)| seconds(sound)).sum();
        let needed = between + length(tail) + (coming - rest).max(0.0);
        squeeze = (CONSONANT_SHARE * (last.end - last.start) / needed.max(f64::EPSILON)).min(1.0);
        let end = last.end.min(last.end + rest - squeeze * coming);
        let held = body.iter().filter(|(_, held)| *held).count() as f64;
        let share = (end - first.start - squeeze * (between + length(tail))) / held;
        for (sound, held) in body.into_iter().chain(tail.iter().map(|&sound| (sound, false))) {
            time += if held { share } else { squeeze * seconds(sound) };
            push(Some(sound), time, notes);
        }
    }
    let end = line.notes.last().map_or(0.0, |note| note.end);
    push(None, end + CLOSING_SECONDS, &[]);
    made
}

/// The sounds from the first held one to the last, and those after it.
fn body_and_tail(syllable: &Syllable) -> (Vec<(Phoneme, bool)>, &[Phoneme]) {
    let tail = syllable.tail();
    let until_tail = syllable.marked().take(syllable.sounds().len() - tail.len());
    (until_tail.skip(syllable.onset().len()).collect(), tail)
}

/// The pitch of `notes` from `start` to `end`: level through each note, or along the line's bend.
fn pitch(line: &Line, notes: &[Note], start: f64, end: f64) -> Vec<(f64, f32)> {
    const STEP_SECONDS: f64 = 0.02;
    let Some(first) = notes.first().filter(|_| end > start) else { return Vec::new() };
    let key_at = |time: f64| {
        notes[..notes.partition_point(|note| note.start <= time)].last().unwrap_or(first).key
    };
    let inside = |time: &f64| start < *time && *time < end;
    let steps = notes[1..].iter().flat_map(|note| [note.start - STEP_SECONDS, note.start]);
    let bends = &line.bend.0[line.bend.0.partition_point(|&(time, _)| time <= start)..];
    let bends = bends.iter().map(|&(time, _)| time).take_while(inside);
    let mut times: Vec<f64> = steps.filter(inside).chain(bends).chain([start, end]).collect();
    times.sort_by(f64::total_cmp);
    times.into_iter().map(|time| (time, key_at(time) + line.bend.at(time))).collect()
}
