//! Builds small MusicXML files.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

pub const FORWARD: &str = r#"<barline location="left"><repeat direction="forward"/></barline>"#;
pub const BACKWARD: &str = r#"<barline><repeat direction="backward"/></barline>"#;
/// Twelve divisions a beat, and a beat a second.
const OPENING: &str = r#"<attributes><divisions>12</divisions></attributes><sound tempo="60"/>"#;

/// `C4`, `F#4:2` or `r`, with more elements inside it.
pub fn note(written: &str, inside: &str) -> String {
    let (name, beats) = written.split_once(':').unwrap_or((written, "1"));
    let pitch = match name.as_bytes() {
        [step, sharp @ .., octave] => {
            let (step, alter, octave) = (*step as char, sharp.len(), *octave as char);
            format!(
                "<pitch><step>{step}</step><alter>{alter}</alter><octave>{octave}</octave></pitch>"
            )
        }
        _ => "<rest/>".to_owned(),
    };
    format!(
        "<note>{pitch}<duration>{}</duration>{inside}</note>",
        beats.parse::<f64>().unwrap() * 12.0
    )
}

/// A note with these notations.
pub fn marked(written: &str, marks: &str) -> String {
    note(written, &format!("<notations>{marks}</notations>"))
}

/// A note with these elements, such as `staccato`, among its articulations.
pub fn articulated(written: &str, names: &str) -> String {
    let marks: String = names.split(' ').map(|name| format!("<{name}/>")).collect();
    marked(written, &format!("<articulations>{marks}</articulations>"))
}

pub fn ornamented(written: &str, marks: &str) -> String {
    marked(written, &format!("<ornaments>{marks}</ornaments>"))
}

/// Puts a word under the first of some notes.
pub fn under(notes: &str, word: &str) -> String {
    notes.replacen("</note>", &format!("<lyric><text>{word}</text></lyric></note>"), 1)
}

pub fn dynamic(name: &str) -> String {
    direction(&format!("<dynamics><{name}/></dynamics>"))
}

/// Notes such as `C4 E4+G4:2 r`, under which each line of words has `Glo-`, `a` or `_` a note.
pub fn sung(notes: &str, lines: &[&str]) -> String {
    let mut made = String::new();
    let mut lines: Vec<_> = lines.iter().map(|line| (line.split_whitespace(), false)).collect();
    for chord in notes.split_whitespace() {
        let (names, beats) = chord.split_once(':').unwrap_or((chord, "1"));
        let mut lyrics = String::new();
        for (number, (words, in_word)) in lines.iter_mut().enumerate().filter(|_| names != "r") {
            let Some(word) = words.next().filter(|word| *word != "_") else { continue };
            let goes_on = word.ends_with('-');
            let syllabic = [["single", "begin"], ["end", "middle"]][usize::from(*in_word)]
                [usize::from(goes_on)];
            let text = word.trim_end_matches('-');
            lyrics += &format!(
                r#"<lyric number="{}"><syllabic>{syllabic}</syllabic><text>{text}</text></lyric>"#,
                number + 1
            );
            *in_word = goes_on;
        }
        for (index, name) in names.split('+').enumerate() {
            made +=
                &note(&format!("{name}:{beats}"), if index == 0 { &lyrics } else { "<chord/>" });
        }
    }
    made
}

/// Goes back so many beats, and has these notes there in another voice or on another staff.
pub fn beside(beats: u32, voice: u8, staff: u8, notes: &str) -> String {
    let place = format!("<voice>{voice}</voice><staff>{staff}</staff></note>");
    format!(
        "<backup><duration>{}</duration></backup>{}",
        beats * 12,
        notes.replace("</note>", &place)
    )
}

pub fn direction(mark: &str) -> String {
    format!("<direction><direction-type>{mark}</direction-type></direction>")
}

pub fn words(text: &str) -> String {
    direction(&format!("<words>{text}</words>"))
}

pub fn ending(numbers: &str, music: &str) -> String {
    let line = |kind| format!(r#"<barline><ending number="{numbers}" type="{kind}"/></barline>"#);
    line("start") + music + &line("stop")
}

/// Each part's name and measures.
pub fn score(parts: &[(&str, &[String])]) -> String {
    let (mut list, mut music) = (String::new(), String::new());
    for (id, (name, measures)) in parts.iter().enumerate() {
        list += &format!(r#"<score-part id="P{id}"><part-name>{name}</part-name></score-part>"#);
        music += &format!(r#"<part id="P{id}">"#);
        for (index, measure) in measures.iter().enumerate() {
            let opening = if index == 0 { OPENING } else { "" };
            music += &format!(r#"<measure number="{}">{opening}{measure}</measure>"#, index + 1);
        }
        music += "</part>";
    }
    format!("<score-partwise><part-list>{list}</part-list>{music}</score-partwise>")
}

pub fn solo(measures: &[String]) -> String {
    score(&[("Soprano", measures)])
}

pub fn zipped(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
