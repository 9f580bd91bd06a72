//! Reads one part's share of one measure.

use std::ops::Range;

use super::marks::{Mark, Position, TempoMark};
use super::page::{MOST_STAVES, Measure, Page, PrintedNote, PrintedPart};
use super::tempo::MODERATE;
use super::times::Times;
use super::tree::{Element, number};
use super::{directions, notes, signs};
use crate::error::{Error, Limit, MAX_MARKS, MAX_NOTES, MAX_SECONDS};
use crate::timeline::{Tick, beats, ticks};

/// Rests beyond this many in a measure are not compared with its notes.
const MOST_RESTS: usize = 64;

struct Cursor<'a> {
    page: &'a mut Page,
    part: usize,
    measure: usize,
    /// The beats at which the next note begins and the last began, and the furthest reached.
    now: f64,
    chord: f64,
    end: f64,
    /// A pickup's whole-bar rests may have the length of a full bar.
    may_be_short: bool,
    /// The printed rests: staff, layer and time.
    rests: Vec<(u8, u8, Range<Tick>)>,
}

pub fn read(page: &mut Page, part: usize, tag: &Element, content: &[Element]) -> Result<(), Error> {
    let measure = page.parts[part].measures_read;
    page.parts[part].measures_read += 1;
    if measure == page.measures.len() {
        let number = tag.attribute("number").and_then(|number| number.parse().ok());
        page.measures.push(Measure { number, ..Measure::default() });
        page.marks += 1;
    }
    let first_pace = page.tempo_marks.len();
    let first_note = page.parts[part].notes.len();
    let may_be_short = measure == 0 || tag.says("implicit", "yes");
    let mut cursor = Cursor {
        page,
        part,
        measure,
        now: 0.0,
        chord: 0.0,
        end: 0.0,
        may_be_short,
        rests: Vec::new(),
    };
    content.iter().for_each(|element| cursor.read(element));
    let Cursor { end, rests, .. } = cursor;
    for note in &mut page.parts[part].notes[first_note..] {
        note.alone = rests.iter().any(|(staff, layer, time)| {
            *staff == note.staff && *layer != note.layer && time.contains(&note.position.offset)
        });
    }
    let growth = (ticks(end) - page.measures[measure].length).max(0);
    page.measures[measure].length += growth;
    page.beats += beats(growth);
    check_length_so_far(page, first_pace)?;
    if page.notes > MAX_NOTES {
        return Err(Limit::Notes.into());
    }
    if page.marks > MAX_MARKS { Err(Limit::Marks.into()) } else { Ok(()) }
}

/// Refuses a piece that is too long at any tempo it could have, without reading the rest.
fn check_length_so_far(page: &mut Page, first_new_pace: usize) -> Result<(), Limit> {
    /// Quarter notes a minute: faster than any tempo that a later part might bring.
    const UNSTATED: f64 = 1000.0;
    /// This leaves room for an accelerando.
    const HASTE: f64 = 1.25;
    for mark in &page.tempo_marks[first_new_pace..] {
        if let TempoMark::Exact(speed) | TempoMark::Named(speed) = mark.what {
            page.fastest = Some(page.fastest.unwrap_or(0.0).max(speed));
        }
    }
    let speed = page.fastest.map_or(UNSTATED, |fastest| HASTE * fastest.max(MODERATE));
    if page.beats * 60.0 / speed > MAX_SECONDS { Err(Limit::Length) } else { Ok(()) }
}

impl Cursor<'_> {
    fn beats(&self, element: &Element, field: &'static str) -> Option<f64> {
        const LONGEST: f64 = 1e9;
        let divisions = self.page.parts[self.part].divisions.unwrap_or(1.0);
        element.number(field).map(|count| (count / divisions).clamp(-LONGEST, LONGEST))
    }

    fn position(&self, beats: f64) -> Position {
        Position { measure: self.measure, offset: ticks(beats.max(0.0)) }
    }

    /// Where the reader stands, moved by an element's offset.
    fn shifted(&self, element: Option<&Element>) -> Position {
        self.position(self.now + element.and_then(|e| self.beats(e, "offset")).unwrap_or(0.0))
    }

    fn read(&mut self, element: &Element) {
        let duration = self.beats(element, "duration").map(|beats| beats.max(0.0));
        match element.name() {
            "note" => self.note(element, duration),
            "backup" => self.now = (self.now - duration.unwrap_or(0.0)).max(0.0),
            "forward" => {
                self.now += duration.unwrap_or(0.0);
                self.end = self.end.max(self.now);
            }
            "attributes" => {
                let meter = element.child("time").and_then(meter);
                let measure = &mut self.page.measures[self.measure];
                measure.meter = measure.meter.or(meter);
                read_attributes(&mut self.page.parts[self.part], element);
            }
            "direction" => {
                let printed = self.shifted(Some(element));
                let is_heard = element.child("offset").is_some_and(|o| o.says("sound", "yes"));
                let sound = element.child("sound").filter(|sound| sound.child("offset").is_some());
                let heard = self.shifted(sound.or(is_heard.then_some(element)));
                directions::read(self.page, self.part, heard, printed, element);
            }
            "sound" => {
                let at = self.shifted(Some(element));
                directions::read_sound(self.page, self.part, at, element, false);
            }
            "barline" => {
                let (now, has_notes) = (self.position(self.now), self.now > 0.0 || self.end > 0.0);
                signs::read_barline(self.page, now, has_notes, element);
            }
            "harmony" | "figured-bass" => {
                let warning = "chord symbols and figures are not played";
                self.page.leave_out(self.position(self.now), warning);
            }
            _ => {}
        }
    }

    fn note(&mut self, element: &Element, duration: Option<f64>) {
        let is_grace = element.child("grace").is_some();
        let beats =
            if is_grace { 0.0 } else { duration.unwrap_or_else(|| notes::written_beats(element)) };
        let in_chord = element.child("chord").is_some();
        if !in_chord {
            self.chord = self.now;
            self.now += beats;
        }
        let position = self.position(self.chord);
        let length = ticks(self.chord + beats) - position.offset;
        let rest = element.child("rest");
        if !(self.may_be_short && rest.is_some_and(|rest| rest.says("measure", "yes"))) {
            self.end = self.end.max(self.now);
        }
        self.notations(element, position, length);
        let (staff, layer) = notes::staff_and_layer(element);
        if rest.is_some() && !element.says("print-object", "no") && self.rests.len() < MOST_RESTS {
            self.rests.push((staff, layer, position.offset..position.offset + length));
        }
        if is_grace && in_chord {
            return self.page.leave_out(position, "a chord of grace notes has only its first");
        } else if element.child("cue").is_some() || (!is_grace && length == 0) {
            return;
        }
        let (part, times) = (&mut self.page.parts[self.part], Times::only(element));
        if let Some(note) = notes::read(element, part, position, length) {
            let marks = element.inside("notations").filter(|mark| mark.name() == "dynamics");
            let before = part.dynamics.len();
            let marks = marks.flat_map(directions::dynamics);
            part.dynamics.extend(marks.map(|what| Mark { at: position, times, what }));
            self.page.marks += note.syllables.len() + part.dynamics.len() - before;
            self.page.notes += 1;
            // Grace notes that are printed on another staff still belong to their main note.
            let is_own = |it: &&mut PrintedNote| it.length == 0 && it.layer == layer && !is_grace;
            part.notes.iter_mut().rev().take_while(is_own).for_each(|grace| grace.staff = staff);
            let is_guessed = note.is_guessed;
            part.notes.push(note);
            if is_guessed {
                let warning = "a microtone has only its accidental, which is given its usual size";
                self.page.leave_out(position, warning);
            }
        } else if element.child("unpitched").is_some() {
            match notes::drum_key(element, part) {
                Some(key) => {
                    self.page.drums.push(Mark { at: position, times, what: (key, length) })
                }
                None => self.page.leave_out(position, "an unpitched note is left out"),
            }
            self.page.marks += 1;
        }
    }

    /// Takes in the marks on a note that concern all parts, and those that are not performed.
    fn notations(&mut self, note: &Element, at: Position, length: Tick) {
        let mark = Mark { at, times: Times::only(note), what: length };
        let marks =
            note.inside("notations").flat_map(|mark| [mark].into_iter().chain(&mark.content));
        for name in marks.filter(|mark| !mark.says("type", "stop")).map(Element::name) {
            let warning = match name {
                "fermata" | "caesura" if length > 0 => {
                    let Page { fermatas, caesuras, marks, .. } = &mut *self.page;
                    if name == "fermata" { fermatas } else { caesuras }.push(mark);
                    *marks += 1;
                    continue;
                }
                "bend" => "a string's bend is left out",
                "arpeggiate" => "a spread chord is struck at once",
                "other-ornament" => "an ornament that has no standard name is left out",
                "tremolo" if note.child("unpitched").is_some() => "a roll is one stroke",
                _ => continue,
            };
            self.page.leave_out(at, warning);
        }
    }
}

/// Reads `3+2` over `8`, and 3/8 + 2/4, as well.
fn meter(time: &Element) -> Option<(u8, u8)> {
    let lowers = || time.children("beat-type").filter_map(|lower| number(lower.text()));
    let lower = lowers().reduce(f64::max)?;
    let count = |beats: &Element| beats.text().split('+').filter_map(number).sum::<f64>();
    let counts = time.children("beats").zip(lowers()).map(|(it, own)| count(it) * lower / own);
    let meter = (counts.sum::<f64>() as u8, lower as u8);
    (meter.0 > 0 && meter.1 > 0).then_some(meter)
}

fn read_attributes(part: &mut PrintedPart, attributes: &Element) {
    part.divisions = attributes.number("divisions").filter(|&count| count > 0.0).or(part.divisions);
    for element in &attributes.content {
        let staff = element.attribute("number").and_then(|text| number(&text));
        let staff = staff.map(|staff| (staff as usize).clamp(1, MOST_STAVES) - 1);
        let value = |field| element.number(field).unwrap_or(0.0) as i8;
        let staves = staff.map_or(0..MOST_STAVES, |staff| staff..staff + 1);
        match element.name() {
            "key" => part.scales[staves].iter_mut().for_each(|scale| scale.read_key(element)),
            "clef" => part.shifts[staff.unwrap_or(0)].clef_octaves = value("clef-octave-change"),
            "transpose" => {
                for shift in &mut part.shifts[staves] {
                    (shift.chromatic, shift.octaves) = (value("chromatic"), value("octave-change"));
                }
            }
            _ => {}
        }
    }
}
