//! Grace notes, and the time that they take from the notes beside them.

use super::tree::{Element, number};
use super::{notes::written_beats, page::PrintedNote};
use crate::parsed::score::{Underlay, WrittenNote};
use crate::timeline::{BEAT, Tick, ticks};

const QUICK: Tick = BEAT / 4;
/// On the beat, a quick grace note is shorter, since it keeps the main note waiting.
const CRUSHED: Tick = BEAT / 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grace {
    Quick,
    /// It has no slash and is an eighth or longer, so alone it is an appoggiatura of this length.
    Leaning(Tick),
    /// The file gives it this share of the note before, or of the note after.
    Before(f32),
    After(f32),
}

/// A note of one layer, and what is printed on it as far as that holds on this time through.
pub type Pair<'a> = (WrittenNote, Printed<'a>);

#[derive(Clone, Copy)]
pub struct Printed<'a> {
    pub note: &'a PrintedNote,
    pub tied_on: bool,
    pub tied_back: bool,
}

impl Grace {
    pub fn read(note: &Element) -> Self {
        let Some(grace) = note.child("grace") else { return Self::Quick };
        let share = |name| Some((number(&grace.attribute(name)?)? / 100.0).clamp(0.01, 1.0) as f32);
        let length = ticks(written_beats(note));
        let leans = !grace.says("slash", "yes") && length >= BEAT / 2;
        (share("steal-time-following").map(Self::After))
            .or(share("steal-time-previous").map(Self::Before))
            .unwrap_or(if leans { Self::Leaning(length) } else { Self::Quick })
    }

    /// How long it would be, beside a note of this length.
    fn length(self, beside: Tick, usual: Tick) -> Tick {
        match self {
            Self::Before(share) | Self::After(share) => (beside as f32 * share) as Tick,
            Self::Quick | Self::Leaning(_) => usual,
        }
    }
}

/// Quick grace notes take their time from the note before, so the main note stays on its beat. An
/// appoggiatura comes on the beat, and so does any grace note after a rest.
pub fn place(notes: &mut Vec<Pair>) {
    let mut index = 0;
    while index < notes.len() {
        let count = notes[index..].iter().take_while(|(_, p)| p.note.length == 0).count();
        let (before, rest) = notes.split_at_mut(index);
        let (graces, after) = rest.split_at_mut(count);
        index += count + 1;
        let Some(beat) = graces.first().map(|(grace, _)| grace.start) else { continue };
        let last = before.last_mut().filter(|(last, _)| last.end == beat);
        let is_main = |(main, printed): &&mut Pair| main.start == beat && printed.note.length > 0;
        let main = after.iter_mut().take_while(is_main).last();
        let leaning = match (&*graces, &main) {
            ([(_, only)], Some((_, main))) if only.note.position == main.note.position => {
                if let Grace::Leaning(length) = only.note.grace {
                    Some(length)
                } else {
                    None
                }
            }
            _ => None,
        };
        let early = match &last {
            // A tie is not broken for it.
            Some((_, printed)) if printed.tied_on => {
                main.into_iter().for_each(|(main, _)| pass_syllables(graces, main));
                continue;
            }
            Some(_) if main.is_none() => count,
            Some(_) if leaning.is_none() => {
                graces.iter().take_while(|(_, p)| !matches!(p.note.grace, Grace::After(_))).count()
            }
            _ => 0,
        };
        let (early, late) = graces.split_at_mut(early);
        if let Some((last, _)) = last {
            let lengths = lengths(early, last, QUICK);
            last.end -= lengths.iter().sum::<Tick>();
            lay(early, last.end, &lengths);
        }
        if let Some((main, _)) = main.filter(|_| !late.is_empty()) {
            let lengths = lengths(late, main, leaning.unwrap_or(CRUSHED));
            main.start = lay(late, beat, &lengths);
            if late.iter().all(|(grace, _)| grace.written().is_none()) && main.written().is_some() {
                late[0].0.underlay = std::mem::replace(&mut main.underlay, Underlay::Held);
            }
            main.slurred = true;
        }
    }
    notes.retain(|(note, _)| note.end > note.start);
}

/// Together they take no more than half of the note beside them.
fn lengths(graces: &[Pair], beside: &WrittenNote, usual: Tick) -> Vec<Tick> {
    let whole = (beside.end - beside.start).max(0);
    let length = |(_, printed): &Pair| {
        printed.note.grace.length(whole, usual).min(whole / 2 / graces.len() as Tick)
    };
    graces.iter().map(length).collect()
}

/// Returns when the last one ends.
fn lay(graces: &mut [Pair], start: Tick, lengths: &[Tick]) -> Tick {
    graces.iter_mut().zip(lengths).fold(start, |start, ((grace, _), length)| {
        (grace.start, grace.end) = (start, start + length);
        grace.end
    })
}

fn pass_syllables(graces: &[Pair], main: &mut WrittenNote) {
    let notes = graces.iter().map(|(grace, _)| grace).chain([&*main]);
    let mut syllables = notes.filter_map(WrittenNote::written);
    if let Some(mut written) = syllables.next().cloned() {
        syllables.for_each(|next| written.absorb(next));
        main.underlay = Underlay::Syllable(written);
    }
}
