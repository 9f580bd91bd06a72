//! Measures detection and word breaks on files of plain prose, each given as `CODE=FILE`.
//!
//! A line is the first eight words of a sentence. For a code that is none of ours, it counts the
//! lines that get a warning. Lines that are taken for another language go to standard error.

use std::{env, error::Error, fs};

use cantoria_lyrics::{Language, ReadOptions, detect, read, split_word, word_ends};

const WORDS_IN_LINE: usize = 8;

fn main() -> Result<(), Box<dyn Error>> {
    println!("code  lines  detected  warned  word breaks");
    for argument in env::args().skip(1) {
        let (code, path) = argument.split_once('=').ok_or("give each file as CODE=FILE")?;
        let text = fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
        let lines: Vec<Vec<&str>> = text.lines().filter_map(first_words).collect();
        let share = |test: &dyn Fn(&str) -> bool| {
            percent(lines.iter().filter(|line| test(&line.join(" "))).count(), lines.len())
        };
        let warned = share(&|line| !read(line, &ReadOptions::default()).warnings.is_empty());
        let (detected, breaks) = match code.parse::<Language>() {
            Ok(language) => (share(&|line| is_detected(line, language)), breaks(&lines, language)),
            Err(_) => Default::default(),
        };
        println!("{code:4} {:6} {detected:>9} {warned:>7} {breaks:>12}", lines.len());
    }
    Ok(())
}

fn is_detected(line: &str, language: Language) -> bool {
    let found = detect(line);
    if found != Some(language) {
        eprintln!("{}: {line}", found.map_or("none", Language::code));
    }
    found == Some(language)
}

fn first_words(sentence: &str) -> Option<Vec<&str>> {
    let is_word = |word: &&str| {
        word.contains(char::is_alphabetic)
            && !word.contains(|sign: char| sign.is_numeric() || "-_[".contains(sign))
    };
    let words: Vec<&str> =
        sentence.split_whitespace().filter(is_word).take(WORDS_IN_LINE).collect();
    (words.len() == WORDS_IN_LINE).then_some(words)
}

/// The share of the places between syllables that are rightly taken for a break or for none.
fn breaks(lines: &[Vec<&str>], language: Language) -> String {
    let (mut syllables, mut ends) = (Vec::new(), Vec::new());
    for word in lines.iter().flatten() {
        syllables.extend(split_word(word, language));
        ends.resize(syllables.len() - 1, false);
        ends.push(true);
    }
    let found = word_ends(&syllables, Some(language));
    percent(found.iter().zip(&ends).filter(|(found, wanted)| found == wanted).count(), ends.len())
}

fn percent(part: usize, whole: usize) -> String {
    format!("{:.1}%", 100.0 * part as f64 / whole as f64)
}
