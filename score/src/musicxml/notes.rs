//! Reads a note and the syllables under it.

use cantoria_lyrics::Edge;

use super::page::{LyricLine, MOST_STAVES, Position, PrintedNote, PrintedPart, PrintedSyllable};
use super::tree::Element;
use crate::parsed::names;
use crate::parsed::written::Token;
use crate::timeline::Tick;

const MOST_LINES: usize = 99;
const MOST_LAYERS: f64 = 32.0;

pub fn staff_and_layer(note: &Element) -> (u8, u8) {
    let staff = note.number("staff").unwrap_or(1.0).clamp(1.0, MOST_STAVES as f64);
    (staff as u8 - 1, note.number("voice").unwrap_or(1.0).clamp(0.0, MOST_LAYERS) as u8)
}

/// The quarter notes in a note value such as `eighth`, with so many dots.
pub fn value_beats(value: &str, dots: usize) -> Option<f64> {
    let values = ["long", "breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th"];
    let halvings = values.iter().position(|&known| known == value)?;
    Some(16.0 / f64::from(1 << halvings) * (2.0 - 0.5f64.powi(dots.min(4) as i32)))
}

/// The length of a note that gives no duration.
pub fn written_beats(note: &Element) -> f64 {
    value_beats(note.text_of("type"), note.children("dot").count()).unwrap_or(0.0)
}

/// `None` for a rest or a drum.
pub fn read(
    element: &Element,
    part: &mut PrintedPart,
    position: Position,
    length: Tick,
) -> Option<PrintedNote> {
    let pitch = element.child("pitch")?;
    let steps = ["C", "", "D", "", "E", "F", "", "G", "", "A", "", "B"];
    let step = steps
        .iter()
        .position(|step| !step.is_empty() && step.eq_ignore_ascii_case(pitch.text_of("step")))?;
    let (staff, layer) = staff_and_layer(element);
    let shift = part.shifts[usize::from(staff)];
    let (chromatic, octaves) =
        (shift.chromatic % 12, shift.octaves.saturating_add(shift.chromatic / 12));
    let doubtful_octaves = if octaves == shift.clef_octaves { octaves } else { 0 };
    let octave = pitch.number("octave")? + 1.0 + f64::from(octaves - doubtful_octaves);
    let key =
        12.0 * octave + step as f64 + pitch.number("alter").unwrap_or(0.0) + f64::from(chromatic);
    let notations = || element.inside("notations");
    let is_tied = |kind| {
        let tied = notations().filter(|mark| mark.name() == "tied");
        element.children("tie").chain(tied).any(|tie| tie.says("type", kind))
    };
    let has = |names: &[&str]| {
        notations().flat_map(|mark| &mark.content).any(|mark| names.contains(&mark.name()))
    };
    let mut syllables: Vec<PrintedSyllable> = Vec::new();
    for lyric in element.children("lyric").take(MOST_LINES) {
        syllables.extend(read_lyric(lyric, &mut part.lines, &syllables));
    }
    Some(PrintedNote {
        position,
        length,
        key: key.round().clamp(0.0, 127.0) as u8,
        doubtful_octaves,
        staff,
        layer,
        alone: false,
        tied_on: is_tied("start"),
        tied_back: is_tied("stop"),
        accent: has(&["accent", "strong-accent"]),
        staccato: has(&["staccato", "staccatissimo", "spiccato"]),
        breath: has(&["breath-mark", "caesura"]),
        syllables: syllables.into(),
    })
}

/// `above` holds the note's syllables so far.
fn read_lyric(
    lyric: &Element,
    lines: &mut Vec<LyricLine>,
    above: &[PrintedSyllable],
) -> Option<PrintedSyllable> {
    let mut raw = String::new();
    for piece in &lyric.content {
        match piece.name() {
            "text" => raw.extend(piece.raw_text().chars().take(400)),
            "elision" => raw.push('‿'),
            "humming" => raw.push_str("[m]"),
            _ => {}
        }
    }
    let token = Token::new(&raw);
    let line = find_line(lyric, lines, above)?;
    let known = &mut lines[usize::from(line)];
    if known.syllables == 0 && token.verse.is_some() {
        (known.verse, known.labelled) = (token.verse, true);
    }
    known.syllables += usize::from(!token.text.is_empty());
    let mut syllabics = lyric.children("syllabic").map(Element::text);
    let first = syllabics.next().unwrap_or("single");
    let goes_on = matches!(syllabics.last().unwrap_or(first), "begin" | "middle");
    let joins_back = token.before == Edge::Hyphen;
    Some(PrintedSyllable {
        line,
        starts_word: !joins_back && !matches!(first, "middle" | "end"),
        ends_word: !goes_on && token.after != Edge::Hyphen,
        joins_back,
        extends: lyric.child("extend").is_some_and(|extend| !extend.says("type", "stop")),
        text: token.text.into(),
    })
}

/// Lyrics with the same id on one note are on successive lines.
fn find_line(lyric: &Element, lines: &mut Vec<LyricLine>, above: &[PrintedSyllable]) -> Option<u8> {
    let [number, name] = ["number", "name"].map(|field| lyric.attribute(field).unwrap_or_default());
    let either = format!("{number:.40} {name:.40}").to_lowercase();
    let is_refrain = either.contains("chorus") || either.contains("refrain");
    let id =
        if number.is_empty() || is_refrain { either.trim() } else { either.split(' ').next()? };
    let is_free = |index: usize| above.iter().all(|syllable| usize::from(syllable.line) != index);
    let found = (0..lines.len()).find(|&index| lines[index].id == id && is_free(index));
    if found.is_none() && lines.len() < MOST_LINES {
        let is_new = |verse: &usize| {
            (1..=MOST_LINES).contains(verse) && lines.iter().all(|line| line.id != id)
        };
        let verse = names::number_in(id).filter(is_new).unwrap_or(lines.len() + 1);
        let language = lyric.child("text").and_then(|text| text.attribute("xml:lang"));
        lines.push(LyricLine {
            id: id.to_owned(),
            verse: (!is_refrain).then_some(verse),
            labelled: false,
            language: language.map(|code| format!("{code:.2}").to_lowercase()),
            syllables: 0,
        });
        return Some(lines.len() as u8 - 1);
    }
    found.map(|index| index as u8)
}
