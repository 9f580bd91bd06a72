//! Reads the marks between the notes: tempo, dynamics, repeats and jumps.

use super::notes::value_beats;
use super::page::{Dynamic, Jump, Measure, Page, Position, TempoMark};
use super::tree::{Element, number};
use crate::parsed::names::words_of;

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

pub fn read(page: &mut Page, part: usize, position: Position, direction: &Element) {
    let mut marks = Vec::new();
    let mut tempo_marks = Vec::new();
    let sound = direction.child("sound");
    // A sign that is the start of a jump is not also its target.
    let leads_away = sound.is_some_and(|s| {
        ["tocoda", "dalsegno", "dacapo"].iter().any(|jump| s.attribute(jump).is_some())
    });
    let mut jumps = false;
    for mark in direction.inside("direction-type") {
        let measure = &mut page.measures[position.measure];
        match mark.name() {
            "dynamics" => marks.extend(dynamics(mark)),
            "wedge" if mark.says("type", "crescendo") => marks.push(Dynamic::Hairpin(1.0)),
            "wedge" if mark.says("type", "diminuendo") => marks.push(Dynamic::Hairpin(-1.0)),
            "wedge" if mark.says("type", "stop") => marks.push(Dynamic::HairpinEnd),
            "metronome" => tempo_marks.extend(metronome(mark).map(TempoMark::Exact)),
            "segno" if !leads_away && !jumps => measure.segno = true,
            // A coda sign late in its measure can only be the way out.
            "coda" if position.offset > 0 && !jumps => measure.to_coda = true,
            "coda" if !leads_away && !jumps => measure.coda = true,
            "words" => {
                let words = words_of(&format!("{:.200}", mark.text()));
                let words: Vec<&str> = words.iter().map(String::as_str).collect();
                jumps |= read_jump(measure, &words);
                tempo_marks.extend(
                    written_speed(mark.text()).map(TempoMark::Exact).or_else(|| pace(&words)),
                );
                marks.extend(dynamic_word(&words));
            }
            _ => {}
        }
    }
    let percent = sound.and_then(|sound| number(&sound.attribute("dynamics")?));
    if let Some(percent) = percent.filter(|_| marks.is_empty()) {
        marks.push(Dynamic::Level((percent / 100.0 * FORTE_VELOCITY).clamp(1.0, 127.0) as f32));
    }
    page.marks += marks.len() + tempo_marks.len();
    page.parts[part].dynamics.extend(marks.into_iter().map(|mark| (position, mark)));
    page.tempo_marks.extend(tempo_marks.into_iter().map(|pace| (position, pace)));
    sound.into_iter().for_each(|sound| read_sound(page, position, sound));
}

pub fn read_sound(page: &mut Page, position: Position, sound: &Element) {
    if let Some(tempo) =
        sound.attribute("tempo").and_then(|text| number(&text)).filter(|&t| t > 0.0)
    {
        page.tempo_marks.push((position, TempoMark::Exact(tempo)));
        page.marks += 1;
    }
    let has = |name| sound.attribute(name).is_some_and(|value| value != "no");
    let measure = &mut page.measures[position.measure];
    measure.segno |= has("segno");
    measure.coda |= has("coda");
    measure.to_coda |= has("tocoda");
    measure.fine |= has("fine");
    measure.opens_repeat |= has("forward-repeat");
    let jump = has("dalsegno").then_some(Jump::DalSegno).or(has("dacapo").then_some(Jump::DaCapo));
    measure.jump = jump.or(measure.jump);
}

pub fn read_barline(page: &mut Page, index: usize, barline: &Element) {
    let measure = &mut page.measures[index];
    for mark in &barline.content {
        match mark.name() {
            "repeat" if mark.says("direction", "forward") => measure.opens_repeat = true,
            "repeat" => {
                let times = mark.attribute("times").and_then(|text| number(&text));
                measure.closes_repeat =
                    measure.closes_repeat.max(Some(times.unwrap_or(2.0) as u32));
            }
            "ending" if mark.says("type", "start") => {
                let passes =
                    [mark.text(), &mark.attribute("number").unwrap_or_default()].map(passes);
                measure.ending = Some(if passes[1] == 0 { passes[0] } else { passes[1] })
                    .filter(|&bits| bits != 0);
            }
            "ending" => measure.closes_ending = true,
            "segno" => measure.segno = true,
            "coda" => measure.coda = true,
            _ => {}
        }
    }
}

/// Reads "1, 3" and "1.-3.".
fn passes(text: &str) -> u64 {
    let list = text.split([',', ' ', '+', '&']).flat_map(|range| {
        let (first, last) = range.split_once(['-', '–']).unwrap_or((range, range));
        let [first, last] =
            [first, last].map(|n| n.trim_end_matches('.').parse::<u32>().unwrap_or(0));
        first.max(1)..=last.min(63)
    });
    list.fold(0, |bits, pass| bits | 1 << pass)
}

pub fn dynamics(element: &Element) -> Vec<Dynamic> {
    let named = |name: &str| match name {
        "sf" | "sfz" | "sffz" | "fz" | "rf" | "rfz" => vec![Dynamic::Accent],
        "fp" | "sfp" | "sfzp" | "sfpp" => [Dynamic::Accent].into_iter().chain(level("p")).collect(),
        _ => level(&name[..name.floor_char_boundary(4)]).into_iter().collect(),
    };
    element.content.iter().flat_map(|mark| named(mark.name())).collect()
}

fn level(name: &str) -> Option<Dynamic> {
    LEVELS.iter().find(|(known, _)| *known == name).map(|&(_, level)| Dynamic::Level(level))
}

fn dynamic_word(words: &[&str]) -> Option<Dynamic> {
    let has =
        |stems: &[&str]| words.iter().any(|word| stems.iter().any(|stem| word.starts_with(stem)));
    match words {
        [only] if level(only).is_some() => level(only),
        _ if has(&["cres"]) => Some(Dynamic::Hairpin(1.0)),
        _ if has(&["dimin", "decres", "morendo", "smorz"]) || words.contains(&"dim") => {
            Some(Dynamic::Hairpin(-1.0))
        }
        _ => None,
    }
}

fn metronome(mark: &Element) -> Option<f64> {
    let unit = value_beats(mark.text_of("beat-unit"), mark.children("beat-unit-dot").count())?;
    Some(unit * first_number(mark.text_of("per-minute"))?)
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

/// Returns whether the words send the singers somewhere else.
fn read_jump(measure: &mut Measure, words: &[&str]) -> bool {
    match words {
        ["d", "c", ..] | ["dc", ..] | ["da", "capo", ..] => {
            measure.jump = measure.jump.or(Some(Jump::DaCapo))
        }
        ["d", "s", ..] | ["ds", ..] | ["dal", "segno", ..] => measure.jump = Some(Jump::DalSegno),
        ["to" | "al" | "alla", "coda", ..] => measure.to_coda = true,
        ["fine" | "fin"] => measure.fine = true,
        ["coda"] => measure.coda = true,
        _ => return false,
    }
    words != ["coda"]
}
