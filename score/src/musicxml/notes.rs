//! Reads a note and the syllables under it.

use cantoria_dsp::Delivery;
use cantoria_lyrics::Edge;

use super::graces::Grace;
use super::marks::Position;
use super::page::{LyricLine, MOST_STAVES, PrintedNote, PrintedPart, PrintedSyllable};
use super::times::Times;
use super::touch::Touch;
use super::tree::{Element, number};
use super::{deliveries, ornaments};
use crate::parsed::names;
use crate::parsed::written::Token;
use crate::timeline::Tick;

const MOST_LINES: usize = 99;
const MIDDLE_C: u8 = 60;
/// A wavy line that nothing ends goes no further than so many measures.
const LONGEST_TRILL_LINE: usize = 8;
const MOST_LAYERS: f64 = 32.0;

pub fn staff_and_layer(note: &Element) -> (u8, u8) {
    let staff = note.number("staff").unwrap_or(1.0).clamp(1.0, MOST_STAVES as f64);
    (staff as u8 - 1, note.number("voice").unwrap_or(1.0).clamp(0.0, MOST_LAYERS) as u8)
}

/// The quarter notes in a note value such as `eighth`, with so many dots.
pub fn value_beats(value: &str, dots: usize) -> Option<f64> {
    let values = "maxima long breve whole half quarter eighth 16th 32nd 64th 128th 256th";
    let halvings = values.split(' ').position(|known| known == value)?;
    Some(32.0 / f64::from(1 << halvings) * (2.0 - 0.5f64.powi(dots.min(4) as i32)))
}

/// The length of a note that gives no duration.
pub fn written_beats(note: &Element) -> f64 {
    value_beats(note.text_of("type"), note.children("dot").count()).unwrap_or(0.0)
}

/// The key in a General MIDI drum kit of an unpitched note's instrument.
pub fn drum_key(note: &Element, part: &PrintedPart) -> Option<u8> {
    let id = note.child("instrument").and_then(|instrument| instrument.attribute("id"));
    let mut keys = part.drum_keys.iter();
    keys.find(|(known, _)| id.as_ref().is_none_or(|id| id == known)).map(|&(_, key)| key)
}

/// `None` for a rest or a drum. An unpitched note with words is spoken.
pub fn read(
    element: &Element,
    part: &mut PrintedPart,
    position: Position,
    length: Tick,
) -> Option<PrintedNote> {
    let (staff, layer) = staff_and_layer(element);
    let shift = part.shifts[usize::from(staff)];
    let (chromatic, octaves) =
        (shift.chromatic % 12, shift.octaves.saturating_add(shift.chromatic / 12));
    let notations = || element.inside("notations");
    let tie = |kind| {
        let tied = notations().filter(|mark| mark.name() == "tied");
        element.children("tie").chain(tied).find(|tie| tie.says("type", kind)).map(Times::only)
    };
    let is_unpitched = element.child("unpitched").is_some();
    let doubtful_octaves = if octaves == shift.clef_octaves && !is_unpitched { octaves } else { 0 };
    let under_line = follow_trill_line(element, part, position.measure);
    let scale = &mut part.scales[usize::from(staff)];
    let pitch = scale.pitch(element, position.measure, tie("stop").is_some());
    let ornament = pitch
        .and_then(|pitch| ornaments::read(element, (pitch, scale), position.measure, under_line));
    let key = if is_unpitched {
        let last = part.notes.last();
        let goes_on = last.is_some_and(|last| last.is_unpitched && last.tied_on.is_some());
        // It stands in for a pitch until the singer is known, and leaves the part's range as it is.
        let key = last.map_or(MIDDLE_C, |last| last.key);
        (element.child("lyric").is_some() || goes_on).then_some(key.into())?
    } else {
        let shift = 12.0 * f64::from(octaves - doubtful_octaves) + f64::from(chromatic);
        (pitch?.key + shift).clamp(0.0, 127.0)
    };
    let is_spoken = is_unpitched || element.text_of("notehead") == "x";
    let slurs = |kind| {
        notations().filter(|mark| mark.name() == "slur" && mark.says("type", kind)).take(8).count()
    };
    let mut syllables: Vec<PrintedSyllable> = Vec::new();
    for lyric in element.children("lyric").take(MOST_LINES) {
        let is_late = *part.first_worded_measure.get_or_insert(position.measure) < position.measure;
        syllables.extend(read_lyric(lyric, (staff, is_late), &mut part.lines, &syllables));
    }
    Some(PrintedNote {
        position,
        length,
        key: key.round() as u8,
        cents: ((key - key.round()) * 100.0).round() as i8,
        is_guessed: pitch.is_some_and(|pitch| pitch.is_guessed),
        is_unpitched,
        delivery: if is_spoken { Delivery::Spoken } else { Delivery::Sung },
        is_silent: element.attribute("dynamics").and_then(|text| number(&text)) == Some(0.0),
        times: Times::only(element),
        doubtful_octaves,
        staff,
        layer,
        alone: false,
        tied_on: tie("start"),
        tied_back: tie("stop"),
        slurs: slurs("start") as i8 - slurs("stop") as i8,
        touch: Touch::read(element),
        ornament: ornament.filter(|_| length > 0),
        grace: Grace::read(element),
        syllables: syllables.into(),
    })
}

/// Whether a trill's wavy line runs over the note. A line with no "tr" is a vibrato.
fn follow_trill_line(note: &Element, part: &mut PrintedPart, measure: usize) -> bool {
    let (staff, layer) = staff_and_layer(note);
    let marks = || note.inside("notations").flat_map(|mark| &mark.content);
    let line = |kind| marks().any(|mark| mark.name() == "wavy-line" && mark.says("type", kind));
    let is_under = part.trill_line.is_some_and(|(on_staff, in_layer, from)| {
        (on_staff, in_layer) == (staff, layer) && measure < from + LONGEST_TRILL_LINE
    });
    if line("start") && !line("stop") && marks().any(|mark| mark.name() == "trill-mark") {
        part.trill_line = Some((staff, layer, measure));
    } else if is_under && (line("stop") || note.child("rest").is_some()) {
        part.trill_line = None;
    }
    is_under && note.child("chord").is_none()
}

/// `above` holds the note's syllables so far.
fn read_lyric(
    lyric: &Element,
    (staff, is_late): (u8, bool),
    lines: &mut Vec<LyricLine>,
    above: &[PrintedSyllable],
) -> Option<PrintedSyllable> {
    let mut raw = String::new();
    for piece in &lyric.content {
        match piece.name() {
            "text" => raw.extend(piece.raw_text().chars().take(400)),
            "elision" => raw.push('‿'),
            "humming" => raw.push_str(deliveries::HUM),
            _ => {}
        }
    }
    let extends = lyric.child("extend").is_some_and(|extend| !extend.says("type", "stop"));
    let is_whole = matches!(lyric.text_of("syllabic"), "" | "single");
    let is_hum = is_whole && deliveries::is_hum(raw.trim(), extends);
    let token = Token::new(if is_hum { deliveries::HUM } else { &raw });
    let line = find_line(lyric, staff, lines, above)?;
    let known = &mut lines[usize::from(line)];
    if known.syllables == 0 && known.label.is_none() {
        (known.label, known.is_late) = (token.verse.filter(|&label| label > 0), is_late);
    }
    known.syllables += usize::from(!token.text.is_empty());
    let mut syllabics = lyric.children("syllabic").map(Element::text);
    let first = syllabics.next().unwrap_or("single");
    let goes_on = matches!(syllabics.last().unwrap_or(first), "begin" | "middle");
    // Where the file says that a word is whole, a dash beside it is punctuation.
    let is_dash = |sign: Option<char>| {
        lyric.child("syllabic").is_some() && sign.is_some_and(|sign| "–—".contains(sign))
    };
    let joins_back = token.before == Edge::Hyphen
        && !(is_dash(raw.trim().chars().next()) && matches!(first, "single" | "begin"));
    let has_hyphen = token.after == Edge::Hyphen && !is_dash(raw.trim().chars().next_back());
    Some(PrintedSyllable {
        line,
        starts_word: !joins_back && !matches!(first, "middle" | "end"),
        ends_word: !goes_on && !has_hyphen,
        joins_back,
        extends,
        times: Times::only(lyric),
        text: token.text.into(),
    })
}

/// Lyrics with the same id on one note are on successive lines.
fn find_line(
    lyric: &Element,
    staff: u8,
    lines: &mut Vec<LyricLine>,
    above: &[PrintedSyllable],
) -> Option<u8> {
    let [number, name] = ["number", "name"].map(|field| lyric.attribute(field).unwrap_or_default());
    let either = format!("{number:.40} {name:.40}").to_lowercase();
    let is_refrain = either.contains("chorus") || either.contains("refrain");
    let id =
        if number.is_empty() || is_refrain { either.trim() } else { either.split(' ').next()? };
    let is_free = |index: usize| above.iter().all(|syllable| usize::from(syllable.line) != index);
    let is_same = |line: &LyricLine| line.id == id && line.staff == staff;
    let found = (0..lines.len()).find(|&index| is_same(&lines[index]) && is_free(index));
    if found.is_none() && lines.len() < MOST_LINES {
        let is_new =
            |number: &usize| (1..=MOST_LINES).contains(number) && !lines.iter().any(is_same);
        let next = 1 + lines.iter().filter(|line| line.staff == staff).count();
        let declared = lyric.child("text").and_then(|text| text.attribute("xml:lang"));
        let line = LyricLine {
            id: id.to_owned(),
            staff,
            number: (!is_refrain).then(|| names::number_in(id).filter(is_new).unwrap_or(next)),
            declared: declared.map(|code| format!("{code:.12}").to_lowercase()),
            ..LyricLine::default()
        };
        lines.push(line);
        return Some(lines.len() as u8 - 1);
    }
    found.map(|index| index as u8)
}
