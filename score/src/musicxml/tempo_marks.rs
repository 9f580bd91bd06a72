//! Reads metronome marks, tempo words and swing.

use super::marks::{Swing, TempoMark};
use super::notes::value_beats;
use super::tree::{Element, number};
use crate::timeline::{BEAT, ticks};

const PACES: [(&str, TempoMark); 14] = [
    ("grave larghissimo", TempoMark::Named(44.0)),
    ("largo lento lent langsam slow slowly broadly", TempoMark::Named(54.0)),
    ("larghetto adagio adagietto", TempoMark::Named(64.0)),
    ("andante andantino ruhig gently maestoso", TempoMark::Named(80.0)),
    ("moderato moderate moderately modere massig", TempoMark::Named(100.0)),
    ("allegretto bewegt", TempoMark::Named(112.0)),
    ("allegro lebhaft schnell fast lively brightly vif", TempoMark::Named(128.0)),
    ("vivace vivo", TempoMark::Named(148.0)),
    ("presto prestissimo", TempoMark::Named(172.0)),
    (
        "rit ritard ritardando rall rallent rallentando allarg allargando slowing",
        TempoMark::Gradually(0.75),
    ),
    ("accel accelerando string stringendo", TempoMark::Gradually(1.2)),
    ("riten ritenuto slower langsamer", TempoMark::Suddenly(0.85)),
    ("faster schneller", TempoMark::Suddenly(1.15)),
    ("atempo", TempoMark::Resume),
];

const TRIPLET_EIGHTHS: Swing = Swing { pair: BEAT, first_share: 2.0 / 3.0 };
const STRAIGHT: Swing = Swing { pair: BEAT, first_share: 0.5 };

/// A speed, or the ratio of two note values that last equally long before and after it.
pub fn metronome(mark: &Element) -> Option<TempoMark> {
    let value = |holder: &Element, name, dot| {
        value_beats(holder.text_of(name), holder.children(dot).count()).unwrap_or(0.0)
    };
    // Each side's length, and that of its last undotted value or dot.
    let mut sides: Vec<(f64, f64)> = Vec::new();
    for child in &mark.content {
        match (child.name(), sides.last_mut()) {
            ("beat-unit", _) => sides.push(value_beats(child.text(), 0).map(|v| (v, v))?),
            ("beat-unit-dot", Some(side)) => *side = (side.0 + side.1 / 2.0, side.1 / 2.0),
            ("beat-unit-tied", Some(side)) => side.0 += value(child, "beat-unit", "beat-unit-dot"),
            ("metronome-relation", _) => sides.push((0.0, 0.0)),
            ("metronome-note", side) => {
                let tuplet = child.child("metronome-tuplet");
                let share = tuplet
                    .and_then(|t| Some(t.number("normal-notes")? / t.number("actual-notes")?));
                let length = value(child, "metronome-type", "metronome-dot") * share.unwrap_or(1.0);
                match side {
                    Some(side) => side.0 += length,
                    None => sides.push((length, 0.0)),
                }
            }
            _ => {}
        }
    }
    match sides[..] {
        [(unit, _)] => Some(TempoMark::Exact(unit * first_number(mark.text_of("per-minute"))?)),
        [(old, _), (new, _)] if (1.0 / 64.0..=64.0).contains(&(new / old)) => {
            Some(TempoMark::Ratio(new / old))
        }
        _ => None,
    }
}

/// Two even notes that are equated with a triplet.
pub fn swing_symbol(mark: &Element) -> Option<Swing> {
    let notes: Vec<_> = mark.children("metronome-note").collect();
    let [first, _, _, last] = notes[..] else { return None };
    let pair = ticks(2.0 * value_beats(first.text_of("metronome-type"), 0)?);
    last.child("metronome-tuplet").map(|_| Swing { pair, ..TRIPLET_EIGHTHS })
}

pub fn swing_sound(swing: &Element) -> Swing {
    let pair = if swing.text_of("swing-type") == "16th" { BEAT / 2 } else { BEAT };
    let shares = swing.number("first").zip(swing.number("second"));
    let shares = shares.filter(|&(first, second)| first > 0.0 && second > 0.0);
    shares.map_or(STRAIGHT, |(first, second)| Swing {
        pair,
        first_share: (first / (first + second)).clamp(0.1, 0.9),
    })
}

pub fn swing_words(words: &[&str]) -> Option<Swing> {
    const AROUND: &str = "medium moderate slow fast easy light with a feel eighths quavers 8 ths s";
    let mut others = words.iter().filter(|word| !AROUND.split(' ').any(|known| known == **word));
    match (others.next().copied(), others.next()) {
        (Some("swing" | "swung" | "shuffle"), None) => Some(TRIPLET_EIGHTHS),
        (Some("straight"), None) | (Some("no"), Some(&"swing")) => Some(STRAIGHT),
        _ => None,
    }
}

pub fn from_text(text: &str, words: &[&str]) -> Option<TempoMark> {
    written_speed(text).map(TempoMark::Exact).or_else(|| pace(words))
}

/// The 72 of "c. 72-80".
fn first_number(text: &str) -> Option<f64> {
    let digits = text.trim_start_matches(|c: char| !c.is_ascii_digit());
    number(digits.split(|c: char| !c.is_ascii_digit() && c != '.').next()?).filter(|&n| n > 0.0)
}

/// A metronome mark typed as text: "♩ = 72", or "q. = 60" in a music font.
fn written_speed(text: &str) -> Option<f64> {
    let (unit, speed) = text.split_once('=')?;
    let dotted = if unit.trim_end().ends_with('.') { 1.5 } else { 1.0 };
    let beats = match unit.trim_end_matches([' ', '.']).rsplit([' ', '(']).next()? {
        "h" | "𝅗𝅥" => 2.0,
        "e" | "♪" => 0.5,
        "q" | "♩" | "" => 1.0,
        _ => return None,
    };
    first_number(speed)
        .filter(|speed| (20.0..=400.0).contains(speed))
        .map(|speed| speed * beats * dotted)
}

fn pace(words: &[&str]) -> Option<TempoMark> {
    let listed =
        |word: &&str| PACES.iter().find(|(list, _)| list.split(' ').any(|known| known == *word));
    match words {
        ["tempo", "i" | "1" | "primo" | "imo", ..] => Some(TempoMark::First),
        ["a" | "in" | "im", "tempo", ..] | ["tempo"] => Some(TempoMark::Resume),
        [.., "meno", "mosso"] | [.., "piu", "lento"] => Some(TempoMark::Suddenly(0.85)),
        [.., "piu", "mosso" | "allegro"] => Some(TempoMark::Suddenly(1.15)),
        // A longer text is a remark, in which "slow" or "fast" may mean anything.
        _ if words.len() > 6 => None,
        _ => words.iter().find_map(listed).map(|&(_, pace)| pace),
    }
}
