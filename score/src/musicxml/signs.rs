//! Reads the signs that send the singers elsewhere: repeats, endings, segnos, codas and jumps.

use super::marks::{Mark, Position, PrintedSign, Sign};
use super::page::Page;
use super::times::Times;
use super::tree::{Element, number};
use crate::timeline::NEVER;

fn add(page: &mut Page, at: Position, times: Times, what: Sign, is_loose: bool) {
    page.signs.push(PrintedSign { mark: Mark { at, times, what }, is_loose });
    page.marks += 1;
}

fn name(element: &Element, attribute: &str) -> Option<Box<str>> {
    let value = element.attribute(attribute).filter(|value| value != "no")?;
    Some(format!("{value:.40}").into())
}

/// A sign that ends a passage and stands before a measure's first note is meant for its end.
fn closing(at: Position) -> Position {
    if at.offset == 0 { Position { offset: NEVER, ..at } } else { at }
}

pub fn read_sound(page: &mut Page, at: Position, sound: &Element) {
    let signs = [
        name(sound, "segno").map(Sign::Segno),
        name(sound, "coda").map(Sign::Coda),
        name(sound, "forward-repeat").map(|_| Sign::Forward),
        name(sound, "tocoda").map(Sign::ToCoda),
        name(sound, "fine").map(|_| Sign::Fine),
        name(sound, "dacapo").map(|_| Sign::DaCapo),
        name(sound, "dalsegno").map(Sign::DalSegno),
    ];
    for sign in signs.into_iter().flatten() {
        add(page, if sign.opens() { at } else { closing(at) }, Times::only(sound), sign, false);
    }
}

/// Reads the symbols and the words of a direction. `words` gives those of each text in it.
pub fn read_direction(page: &mut Page, at: Position, direction: &Element, words: &[Vec<&str>]) {
    let mut signs: Vec<Sign> = words.iter().flat_map(|words| from_words(words)).collect();
    // A symbol at the start of a jump is not also its target.
    let leads_away = signs.iter().any(|sign| !sign.opens())
        || direction.child("sound").is_some_and(|sound| {
            ["tocoda", "dalsegno", "dacapo"].iter().any(|jump| sound.attribute(jump).is_some())
        });
    let is_target = direction.child("sound").is_some_and(|s| s.attribute("coda").is_some());
    for mark in direction.inside("direction-type").filter(|_| !leads_away) {
        signs.extend(match mark.name() {
            "segno" => Some(Sign::Segno("".into())),
            // A coda sign late in its measure can only be the way out.
            "coda" if at.offset > 0 && !is_target => Some(Sign::ToCoda("".into())),
            "coda" => Some(Sign::Coda("".into())),
            _ => None,
        });
    }
    for sign in signs {
        let at = match sign {
            Sign::Coda(_) => Position { offset: 0, ..at },
            Sign::Segno(_) => at,
            _ => closing(at),
        };
        add(page, at, Times::EVERY, sign, true);
    }
}

fn from_words(words: &[&str]) -> Vec<Sign> {
    let jump = match words {
        ["d", "c", ..] | ["dc", ..] | ["da", "capo", ..] => Sign::DaCapo,
        ["d", "s", ..] | ["ds", ..] | ["dal", "segno", ..] => Sign::DalSegno("".into()),
        ["to" | "al" | "alla", "coda", ..] => return vec![Sign::ToCoda("".into())],
        ["fine" | "fin"] => return vec![Sign::Fine],
        ["coda"] => return vec![Sign::Coda("".into())],
        _ => return Vec::new(),
    };
    match (words.contains(&"fine"), words.contains(&"coda")) {
        (true, false) => vec![jump, Sign::AlFine],
        (false, true) => vec![jump, Sign::AlCoda],
        _ => vec![jump],
    }
}

/// `now` is where the reader stands, and `has_notes` says whether the measure has had any.
pub fn read_barline(page: &mut Page, now: Position, has_notes: bool, barline: &Element) {
    let (start, end) = (Position { offset: 0, ..now }, Position { offset: NEVER, ..now });
    let is_middle = barline.says("location", "middle");
    let (opening, closing) = match barline.attribute("location").as_deref() {
        Some("middle") => (now, now),
        Some("left") => (start, start),
        Some(_) => (end, end),
        None => (if has_notes { end } else { start }, end),
    };
    let mut signs = vec![name(barline, "segno").map(Sign::Segno), is_middle.then_some(Sign::Line)];
    signs.push(name(barline, "coda").map(Sign::Coda));
    for mark in &barline.content {
        signs.push(match mark.name() {
            "repeat" if mark.says("direction", "forward") => Some(Sign::Forward),
            "repeat" => Some(Sign::Backward {
                times: mark.attribute("times").and_then(|text| number(&text)).unwrap_or(2.0) as u32,
                after_jump: mark.says("after-jump", "yes"),
            }),
            "ending" if mark.says("type", "start") => {
                let written = [&mark.attribute("number").unwrap_or_default(), mark.text()];
                written.map(Times::parse).into_iter().find(|t| t.is_limited()).map(Sign::Ending)
            }
            "ending" => Some(Sign::EndingStop),
            "segno" => Some(Sign::Segno("".into())),
            "coda" => Some(Sign::Coda("".into())),
            _ => None,
        });
    }
    for sign in signs.into_iter().flatten() {
        let at = match sign {
            Sign::Ending(_) if !is_middle => start,
            _ if sign.opens() => opening,
            _ => closing,
        };
        add(page, at, Times::EVERY, sign, false);
    }
}
