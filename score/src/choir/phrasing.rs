//! How each of a part's notes is sung, which depends on the notes beside it.

use cantoria_dsp::{Articulation, Delivery, Join, Lyric, Phoneme, Section, Syllable};

use crate::parsed::score::{SWELL_POINTS, WrittenNote};
use crate::score::SungNote;
use crate::timeline::{BEAT, Tick, Timeline};

/// A longer silence between two notes is a rest.
const SHORTEST_REST: Tick = BEAT / 4;
/// A glissando takes this share of the note that it leaves, up to these seconds.
const GLISSANDO_SHARE: f64 = 0.6;
const LONGEST_GLISSANDO: f64 = 4.0;
/// A voice takes this long from one note of an ornament to the next.
const STEP_SECONDS: f64 = 0.035;
/// A voice repeats a note of a tremolo by dropping this far before it.
const PULSE_DB: f32 = -18.0;

pub fn is_joined(note: &SungNote, next: &SungNote) -> bool {
    next.start - note.end < SHORTEST_REST
}

pub fn articulation(notes: &[WrittenNote], index: usize, timeline: &Timeline) -> Articulation {
    let note = &notes[index];
    let mut made = note.articulation;
    let meets =
        |note: &WrittenNote, next: &WrittenNote| next.start - note.release() < SHORTEST_REST;
    // A glissando that leads to no note is a fall.
    made.falls |= note.slides_on && notes.get(index + 1).is_none_or(|next| !meets(note, next));
    let Some(before) = index.checked_sub(1).map(|index| &notes[index]) else { return made };
    if before.breathes {
        made.join = Join::AfterBreath;
    } else if before.slides_on && meets(before, note) {
        let seconds = timeline.seconds(note.start) - timeline.seconds(before.start);
        made.glide_seconds = (GLISSANDO_SHARE * seconds).min(LONGEST_GLISSANDO) as f32;
        made.join = Join::Slurred;
    } else if note.slurred && before.release() == note.start {
        made.join = Join::Slurred;
    }
    made
}

/// A note's own bend, or that of its ornament.
pub fn bend(note: &WrittenNote, timeline: &Timeline) -> Vec<(Tick, f32)> {
    if note.figure.iter().all(|&(_, semitones)| semitones == 0.0) {
        return note.bend.clone();
    }
    let mut curve = Vec::with_capacity(2 * note.figure.len());
    for (at, lead, from, to) in steps(note, timeline) {
        curve.extend((at > 0).then_some((at - lead, from)).into_iter().chain([(at, to)]));
    }
    curve
}

/// Each step of a figure: its time, how long the way to it takes, and the pitches before and after.
fn steps(note: &WrittenNote, timeline: &Timeline) -> impl Iterator<Item = (Tick, Tick, f32, f32)> {
    let usual = timeline.ticks_in(STEP_SECONDS, note.start);
    note.figure.iter().scan((0, 0.0), move |last: &mut (Tick, f32), &(at, to)| {
        let (since, from) = std::mem::replace(last, (at, to));
        Some((at, usual.min((at - since) / 2), from, to))
    })
}

/// The curve of decibels that hairpins and tremolos make.
pub fn swell(notes: &[WrittenNote], timeline: &Timeline) -> Vec<(Tick, f32)> {
    let mut curve: Vec<(Tick, f32)> = Vec::new();
    for note in notes {
        let mut points: Vec<(Tick, f32)> =
            (0..SWELL_POINTS).map(|point| (note.swell_time(point), note.swell_db[point])).collect();
        let level = |after: Tick| {
            let place =
                (after * (SWELL_POINTS as Tick - 1)) as f32 / (note.end - note.start) as f32;
            let point = (place as usize).min(SWELL_POINTS - 2);
            let (from, to) = (note.swell_db[point], note.swell_db[point + 1]);
            from + (to - from) * (place - point as f32)
        };
        let repeats = steps(note, timeline)
            .filter(|&(at, _, from, to)| from == to && at < note.end - note.start);
        let pulses: Vec<(Tick, f32)> = repeats
            .flat_map(|(at, lead, ..)| [(at - 2 * lead, 0.0), (at - lead, PULSE_DB), (at, 0.0)])
            .map(|(after, db)| (note.start + after, level(after) + db))
            .collect();
        if !pulses.is_empty() {
            points.splice(1..SWELL_POINTS - 1, pulses);
        }
        for (tick, level) in points {
            if matches!(curve[..], [.., (_, a), (_, b)] if a == level && b == level) {
                curve.pop();
            }
            curve.push((tick, level));
        }
    }
    if curve.iter().all(|&(_, level)| level == 0.0) { Vec::new() } else { curve }
}

/// Speech lies near the bottom of a singer's range.
pub fn speaking_key(section: Section) -> u8 {
    match section {
        Section::Soprano => 60,
        Section::Alto => 56,
        Section::Tenor => 49,
        Section::Bass => 45,
    }
}

/// Gives a hummed note the sound of one, and marks a note that has that sound as hummed. A note
/// that has no syllable of its own when the humming ends is wordless.
pub fn hum(notes: &mut [SungNote]) {
    let is_hum = |syllable: Syllable| syllable.sounds() == [Phoneme::M];
    // Whether the last syllable's own sound was a hum, and whether the last note was hummed.
    let (mut is_written, mut was_hummed) = (false, false);
    for note in notes {
        if let Lyric::Sing(syllable) = note.lyric {
            is_written = is_hum(syllable);
        }
        let delivery = &mut note.articulation.delivery;
        if is_written && *delivery == Delivery::Sung {
            *delivery = Delivery::Hummed;
        }
        let is_hummed = *delivery == Delivery::Hummed;
        if is_hummed && !is_written && (note.lyric != Lyric::Hold || !was_hummed) {
            note.lyric = Lyric::Sing(Syllable::of(Phoneme::M));
        } else if was_hummed && !is_hummed && note.lyric == Lyric::Hold {
            note.lyric = Lyric::Sing(Syllable::AH);
        }
        was_hummed = is_hummed;
    }
}
