//! A part's notes in the order of performance, by staff and layer. A solo has a staff of its own.

use std::collections::BTreeMap;

use super::form::{Form, Turn};
use super::marks::Position;
use super::page::{Page, PrintedNote, PrintedPart};
use super::remarks::{Only, is_descant};
use super::times::Times;
use super::verses::Plan;
use crate::parsed::names::{self, Role};
use crate::parsed::score::Staff;

/// One staff's notes, layer by layer.
pub type Layers<'a> = BTreeMap<u8, Vec<(&'a Turn, &'a PrintedNote)>>;

pub struct Staves<'a> {
    /// A staff's number, with the words that give a passage on it to a soloist.
    pub layers: BTreeMap<(Option<&'a str>, u8), Layers<'a>>,
    /// A remark such as "verse 3 only" has silenced some notes.
    pub is_silenced: bool,
}

pub fn in_order<'a>(part: &'a PrintedPart, page: &Page, form: &Form, plan: &'a Plan) -> Staves<'a> {
    let (remarks, solos) = (restrictions(part, page, form), solos(part));
    let mut staves = Staves { layers: BTreeMap::new(), is_silenced: false };
    for turn in plan.turns.iter().filter(|turn| turn.at.measure < part.measures_read) {
        let first = part.notes.partition_point(|note| note.position.measure < turn.at.measure);
        let notes = part.notes[first..].iter();
        for note in notes.take_while(|note| note.position.measure == turn.at.measure) {
            if !turn.holds(note.position.offset) || !note.times.includes(turn.time) {
                continue;
            }
            let remark = remarks.iter().rfind(|(at, ..)| *at <= note.position);
            if remark.is_some_and(|&(_, segment, only)| !plan.allows(only, segment, turn)) {
                staves.is_silenced = true;
                continue;
            }
            let solo = solos.iter().rfind(|(at, _)| *at <= note.position).and_then(|solo| solo.1);
            let layers = staves.layers.entry((solo, note.staff)).or_default();
            layers.entry(note.layer).or_default().push((turn, note));
        }
    }
    staves
}

/// The staff for the passages that `words`, such as "Tenor solo", give to one singer.
pub fn solo_staff(part: &PrintedPart, words: &str, is_whole_part: bool) -> Staff {
    let name = match &part.staff.name {
        _ if !names::sections(words).is_empty() => words.to_owned(),
        name if is_whole_part => name.clone(),
        name if names::sections(name).len() == 1 => format!("{name} solo"),
        _ => "Solo".to_owned(),
    };
    Staff { name, role: Role::Sung, is_solo: true, ..part.staff.clone() }
}

/// Where each solo begins and ends. One that nothing ends is believed only of a whole part.
fn solos(part: &PrintedPart) -> Vec<(Position, Option<&str>)> {
    let mut solos: Vec<_> = part.solos.iter().map(|(at, words)| (*at, words.as_deref())).collect();
    solos.sort_by_key(|&(at, _)| at);
    let opens_part = |at: Position| part.notes.first().is_some_and(|note| at <= note.position);
    if !solos.iter().any(|(_, words)| words.is_none()) {
        solos.retain(|&(at, _)| {
            opens_part(at) && part.notes.iter().all(|note| note.layer == part.notes[0].layer)
        });
    }
    if part.staff.role == Role::Instrument || part.staff.is_solo { Vec::new() } else { solos }
}

/// The remarks that say when the part is sung, each with its place and its segment. Over a staff
/// that has the tune or several verses, such a remark is about a few small notes.
fn restrictions(part: &PrintedPart, page: &Page, form: &Form) -> Vec<(Position, usize, Only)> {
    let verses: Vec<_> = part.lines.iter().filter(|line| line.verse.is_some()).collect();
    let has_one_layer = part.notes.windows(2).all(|pair| pair[0].layer == pair[1].layer);
    let others = page.parts.iter().filter(|other| !std::ptr::eq(*other, part));
    let is_tune = !verses.is_empty() && others.clone().all(|other| other.lines.is_empty());
    let is_shared = !has_one_layer && part.staff.role != Role::Instrument;
    if verses.len() > 1 || is_tune || is_shared || others.count() == 0 {
        return Vec::new();
    }
    let numbered = verses.first().and_then(|line| line.verse).filter(|&verse| verse > 1);
    let by_number = numbered.filter(|_| is_descant(&part.staff.name)).map(|verse| Only {
        times: Times::of([verse as u32]),
        counts_verses: true,
        is_tacet: false,
    });
    let whole = Only::read(&part.staff.name, false).or(by_number);
    let whole = whole.map(|only| (Position { measure: 0, offset: 0 }, only));
    let is_at_entry = |&(at, _): &(Position, Only)| {
        let sounds_before = |note: &PrintedNote| {
            note.position < at && page.tick(note.position) + note.length >= page.tick(at)
        };
        let opens_repeat = || {
            let targets = form.links.iter().filter_map(|links| links.repeat);
            targets.into_iter().any(|repeat| form.segments[repeat.target].at == at)
        };
        !part.notes.iter().any(sounds_before) || opens_repeat()
    };
    let mut remarks: Vec<_> = whole.into_iter().chain(part.only.iter().copied()).collect();
    remarks.retain(is_at_entry);
    remarks.sort_by_key(|&(at, _)| at);
    let segment = |at| form.segments.partition_point(|segment| segment.at <= at).saturating_sub(1);
    remarks.into_iter().map(|(at, only)| (at, segment(at), only)).collect()
}
