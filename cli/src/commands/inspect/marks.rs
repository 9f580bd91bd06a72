//! Names how a note is sung.

use cantoria_dsp::{Delivery, Join};
use cantoria_score::SungNote;

/// An attack from this on is a marcato, and a lighter one an accent.
const MARCATO: f32 = 0.75;

/// `None` for a voice that sings.
pub fn delivery(note: &SungNote) -> Option<&'static str> {
    match note.articulation.delivery {
        Delivery::Sung | Delivery::Wordless => None,
        Delivery::Hummed => Some("hummed"),
        Delivery::Whispered => Some("whispered"),
        Delivery::Spoken => Some("spoken"),
        Delivery::Shouted => Some("shouted"),
    }
}

pub fn of(note: &SungNote) -> Vec<&'static str> {
    let own = note.articulation;
    let marks = [
        (own.join == Join::AfterBreath, "after-breath"),
        (own.join == Join::Slurred, "slurred"),
        (own.attack < 0.0, "soft-attack"),
        (0.0 < own.attack && own.attack < MARCATO, "accent"),
        (own.attack >= MARCATO, "marcato"),
        (own.staccato, "staccato"),
        (own.glide_seconds > 0.0, "glide"),
        (own.scoops, "scoop"),
        (own.falls, "fall"),
        (!note.bend.is_empty(), "bent"),
    ];
    let marks = marks.into_iter().filter_map(|(is_there, name)| is_there.then_some(name));
    delivery(note).into_iter().chain(marks).collect()
}
