//! The melodies that nobody sings, gathered into instruments.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::accompaniment::{Instrument, PlayedNote};
use crate::parsed::names;
use crate::parsed::score::{ParsedScore, WrittenNote};
use crate::score::Warning;
use crate::timeline::Tick;

/// General MIDI's volume for a channel that sets none.
const USUAL_VOLUME: f32 = 100.0 / 127.0;

/// `played` has the notes of each staff. The staves of one keyboard make one instrument.
pub fn gather(
    played: BTreeMap<usize, Vec<WrittenNote>>,
    parsed: &ParsedScore,
) -> Vec<Instrument<Tick>> {
    let mut instruments: Vec<Instrument<Tick>> = Vec::new();
    for (index, notes) in played {
        let staff = &parsed.staves[index];
        let next = Instrument {
            name: if staff.name.is_empty() { "Accompaniment" } else { &staff.name }.to_owned(),
            program: staff.program.or_else(|| names::program(&staff.name)).unwrap_or(0).min(127),
            is_percussion: false,
            volume: staff.volume.unwrap_or(USUAL_VOLUME),
            notes: notes.iter().flat_map(play).collect(),
            pedal: staff.pedal.clone(),
        };
        let is_same = |last: &&mut Instrument<Tick>| {
            (&last.name, last.program, last.volume, &last.pedal)
                == (&next.name, next.program, next.volume, &next.pedal)
        };
        match instruments.last_mut().filter(is_same) {
            Some(last) => last.notes.extend(next.notes),
            None => instruments.push(next),
        }
    }
    instruments.push(Instrument {
        name: "Percussion".to_owned(),
        program: 0,
        is_percussion: true,
        volume: USUAL_VOLUME,
        notes: parsed.percussion.iter().flat_map(play).collect(),
        pedal: Vec::new(),
    });
    for Instrument { notes, .. } in &mut instruments {
        // A key that two layers share is struck once, and held for the longer of them.
        notes.sort_by_key(|note| (note.start, note.key, Reverse(note.end)));
        notes.dedup_by_key(|note| (note.start, note.key));
    }
    instruments.retain(|instrument| !instrument.notes.is_empty());
    instruments
}

/// An instrument here has only keys.
pub fn plain_slides(played: &BTreeMap<usize, Vec<WrittenNote>>) -> Option<Warning> {
    let slides =
        |note: &&WrittenNote| note.slides_on || note.articulation.scoops || note.articulation.falls;
    let places: Vec<Tick> = played.values().flatten().filter(slides).map(|it| it.start).collect();
    Warning::at_each(&places, "an instrument plays a slide as plain notes")
}

/// The note, or each note of its ornament.
fn play(note: &WrittenNote) -> impl Iterator<Item = PlayedNote<Tick>> {
    // General MIDI's level goes with the square of the velocity.
    let velocity = (note.velocity * 10f32.powf(note.swell_db[0] / 40.0)).min(1.0);
    let steps = [(0, 0.0)].into_iter().chain(note.figure.iter().copied());
    let ends = note.figure.iter().map(|&(after, _)| note.start + after).chain([note.end]);
    let played = steps.zip(ends).map(move |((after, semitones), end)| PlayedNote {
        start: note.start + after,
        end: end.min(note.release()),
        key: (f32::from(note.key) + semitones).round().clamp(0.0, 127.0) as u8,
        velocity,
    });
    played.filter(|played| !note.is_unpitched && played.start < played.end)
}
