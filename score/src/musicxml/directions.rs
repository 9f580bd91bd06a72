//! Reads the marks between the notes: dynamics and pedal here, and the rest through `signs`,
//! `tempo_marks`, `remarks` and `deliveries`.

use super::deliveries::Remark;
use super::marks::{Dynamic, Mark, Position, TempoMark};
use super::page::Page;
use super::remarks::{self, Only};
use super::times::Times;
use super::tree::{Element, number};
use super::{notes, signs, tempo_marks};
use crate::encoding::printable;
use crate::parsed::names::words_of;

/// Further remarks of one kind in a part are ignored.
const MOST_REMARKS: usize = 64;
/// A `sound` gives its dynamics in percent of this velocity.
const FORTE_VELOCITY: f64 = 90.0;
const LEVELS: [(&str, f32); 10] = [
    ("pppp", 34.0),
    ("ppp", 40.0),
    ("pp", 50.0),
    ("p", 62.0),
    ("mp", 75.0),
    ("mf", 90.0),
    ("f", 104.0),
    ("ff", 116.0),
    ("fff", 124.0),
    ("ffff", 127.0),
];

/// `heard` is where it takes effect, and `printed` is where it stands.
pub fn read(page: &mut Page, part: usize, heard: Position, printed: Position, direction: &Element) {
    let sound = direction.child("sound");
    // With no playback mark, it is read as a singer would read it: where it stands.
    let at = if sound.is_some() { heard } else { printed };
    let (mut levels, mut paces, mut swings, mut pedals) = (vec![], vec![], vec![], vec![]);
    let texts = direction.inside("direction-type").filter(|mark| mark.name() == "words");
    let texts: Vec<String> = texts.map(|mark| format!("{:.200}", mark.text())).collect();
    let owned: Vec<Vec<String>> = texts.iter().map(|text| words_of(text)).collect();
    let words: Vec<Vec<&str>> =
        owned.iter().map(|w| w.iter().map(String::as_str).collect()).collect();
    for (text, words) in texts.iter().zip(&words) {
        paces.extend(tempo_marks::from_text(text, words));
        swings.extend(tempo_marks::swing_words(words));
        levels.extend(if let [only] = words[..] { named(only) } else { Vec::new() });
        levels.extend(hairpin_word(words));
        read_delivery(page, part, printed, text, direction);
        read_remark(page, part, heard, text, words);
    }
    for mark in direction.inside("direction-type") {
        let kind = mark.attribute("type").unwrap_or_default();
        match (mark.name(), &*kind) {
            ("dynamics", _) => levels.extend(dynamics(mark)),
            ("wedge", "crescendo") => levels.push(Dynamic::Hairpin(1.0)),
            ("wedge", "diminuendo") => levels.push(Dynamic::Hairpin(-1.0)),
            ("wedge", "stop") => levels.push(Dynamic::HairpinEnd),
            ("pedal", "start" | "resume" | "change") => pedals.push(true),
            ("pedal", "stop" | "discontinue") => pedals.push(false),
            ("metronome", _) => {
                swings.extend(tempo_marks::swing_symbol(mark));
                paces.extend(tempo_marks::metronome(mark));
            }
            _ => {}
        }
    }
    signs::read_direction(page, heard, direction, &words);
    let times = sound.map_or(Times::EVERY, Times::only);
    page.marks += levels.len() + paces.len() + swings.len() + pedals.len();
    let has_level = !levels.is_empty();
    for what in levels {
        // What ends at a bar line belongs to the bar before, which a repeat may leave there.
        let ends = what == Dynamic::HairpinEnd && at.offset > 0;
        let at = Position { offset: at.offset - i64::from(ends), ..at };
        page.parts[part].dynamics.push(Mark { at, times, what });
    }
    page.parts[part].pedal.extend(pedals.into_iter().map(|what| Mark { at, times, what }));
    page.tempo_marks.extend(paces.into_iter().map(|what| Mark { at, times, what }));
    page.swings.extend(swings.into_iter().map(|what| Mark { at, times, what }));
    sound.into_iter().for_each(|sound| read_sound(page, part, heard, sound, has_level));
}

fn read_delivery(page: &mut Page, part: usize, at: Position, text: &str, direction: &Element) {
    let staff = direction.child("staff").map(|_| notes::staff_and_layer(direction).0);
    let remark = Remark::read(text, at, staff);
    page.marks += usize::from(remark.is_some());
    page.parts[part].deliveries.extend(remark);
}

fn read_remark(page: &mut Page, part: usize, at: Position, text: &str, words: &[&str]) {
    let part = &mut page.parts[part];
    if part.only.len() < MOST_REMARKS {
        let only = Only::read(text, remarks::is_descant(&part.staff.name));
        part.only.extend(only.map(|only| (at, only)));
    }
    if part.solos.len() < MOST_REMARKS && remarks::begins_solo(words) {
        part.solos.push((at, Some(printable(text))));
    } else if part.solos.len() < MOST_REMARKS && remarks::ends_solo(words) {
        part.solos.push((at, None));
    }
}

/// A printed dynamic beside it outweighs its own, which each program scales in its own way.
pub fn read_sound(page: &mut Page, part: usize, at: Position, sound: &Element, has_level: bool) {
    let times = Times::only(sound);
    let value = |name| number(&sound.attribute(name)?);
    let tempo = value("tempo").filter(|&tempo| tempo > 0.0).map(TempoMark::Exact);
    page.tempo_marks.extend(tempo.map(|what| Mark { at, times, what }));
    let swing = sound.child("swing").map(tempo_marks::swing_sound);
    page.swings.extend(swing.map(|what| Mark { at, times, what }));
    let velocity = value("dynamics").filter(|_| !has_level).map(|n| n / 100.0 * FORTE_VELOCITY);
    let level = velocity.map(|velocity| Dynamic::Level(velocity.clamp(1.0, 127.0) as f32));
    page.parts[part].dynamics.extend(level.map(|what| Mark { at, times, what }));
    let pedal = sound.attribute("damper-pedal").map(|v| v == "yes" || number(&v) >= Some(50.0));
    page.parts[part].pedal.extend(pedal.map(|what| Mark { at, times, what }));
    page.marks += 1;
    signs::read_sound(page, at, sound);
}

pub fn dynamics(element: &Element) -> Vec<Dynamic> {
    let is_other = |mark: &Element| mark.name() == "other-dynamics";
    let marks = element.content.iter();
    marks.flat_map(|mark| named(if is_other(mark) { mark.text() } else { mark.name() })).collect()
}

fn named(name: &str) -> Vec<Dynamic> {
    let dropping_to = |name| [Dynamic::LoudStart].into_iter().chain(level(name)).collect();
    match name {
        "sf" | "sff" | "sfz" | "sffz" | "sfffz" | "fz" | "ffz" | "rf" | "rfz" => {
            vec![Dynamic::Sforzando]
        }
        "fp" | "ffp" | "sfp" | "sfzp" => dropping_to("p"),
        "fpp" | "sfpp" => dropping_to("pp"),
        _ if name.trim_matches('p').is_empty() || name.trim_matches('f').is_empty() => {
            level(&name[..name.len().min(4)]).into_iter().collect()
        }
        _ => level(name).into_iter().collect(),
    }
}

fn level(name: &str) -> Option<Dynamic> {
    LEVELS.iter().find(|(known, _)| *known == name).map(|&(_, level)| Dynamic::Level(level))
}

fn hairpin_word(words: &[&str]) -> Option<Dynamic> {
    let has =
        |stems: &[&str]| words.iter().any(|word| stems.iter().any(|stem| word.starts_with(stem)));
    match words {
        _ if has(&["cres"]) => Some(Dynamic::Hairpin(1.0)),
        _ if has(&["dimin", "decres", "morendo", "smorz"]) || words.contains(&"dim") => {
            Some(Dynamic::Hairpin(-1.0))
        }
        _ => None,
    }
}
