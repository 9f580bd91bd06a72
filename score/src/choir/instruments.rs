//! The melodies that nobody sings, gathered into instruments.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::accompaniment::{Instrument, PlayedNote};
use crate::parsed::names;
use crate::parsed::score::{ParsedScore, WrittenNote};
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
            notes: notes.iter().filter_map(play).collect(),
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
        notes: parsed.percussion.iter().filter_map(play).collect(),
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

fn play(note: &WrittenNote) -> Option<PlayedNote<Tick>> {
    // General MIDI's level goes with the square of the velocity.
    let velocity = (note.velocity * 10f32.powf(note.swell_db[0] / 40.0)).min(1.0);
    let played = PlayedNote { start: note.start, end: note.release(), key: note.key, velocity };
    (!note.is_spoken && played.start < played.end).then_some(played)
}
