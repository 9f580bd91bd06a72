//! Tells a printed translation from a further verse, and picks the language to sing.

use cantoria_lyrics::{Language, detect};

use crate::musicxml::page::{LyricLine, Page, PrintedPart};
use crate::options::{Options, Verses};
use crate::score::Warning;

/// How many words show that a line is in another language, and in one that is closely related.
const FOREIGN_WORDS: usize = 4;
const RELATED_WORDS: usize = 16;
const SAMPLE_BYTES: usize = 1000;

/// Leaves out either the translations or the original. `--language` picks a translation, and so
/// does a verse number past the original's last. Returns the verses, counted in what is left.
pub fn choose(page: &mut Page, options: &Options) -> Verses {
    page.parts.iter_mut().for_each(mark);
    let marked: Vec<_> =
        lines(page).filter(|l| l.is_left_out).map(|l| (l.number, l.language)).collect();
    if marked.is_empty() {
        return options.verses.clone();
    }
    // A part with few words has its translation on the same line as the others.
    for part in page.parts.iter_mut().filter(|part| part.lines.iter().all(|l| !l.is_left_out)) {
        let first = part.lines.iter().filter_map(|line| line.number).min();
        for line in part.lines.iter_mut().filter(|line| line.number > first && line.label.is_none())
        {
            if let Some(&(_, language)) = marked.iter().take(99).find(|m| m.0 == line.number) {
                (line.is_left_out, line.language) = (true, language);
            }
        }
    }
    let numbers = |left_out: bool| {
        let found = lines(page).filter(|line| line.is_left_out == left_out);
        let mut found: Vec<_> = found.filter_map(|l| Some((l.number?, l.language))).collect();
        found.sort_by_key(|&(number, _)| number);
        found.dedup_by_key(|(number, _)| *number);
        found
    };
    let (originals, translated) = (numbers(false), numbers(true));
    let labels = lines(page).filter(|line| !line.is_left_out).filter_map(|line| line.label);
    let count = labels.fold(originals.len(), usize::max);
    let is_asked = |language: Option<Language>| {
        language.zip(options.reading.language).is_some_and(|(a, b)| a.code()[..2] == b.code()[..2])
    };
    let by_number = options.verses.only().and_then(|verse| verse.checked_sub(count + 1));
    let (language, verses) = match by_number.and_then(|n| Some((n, translated.get(n)?.1))) {
        Some((index, language)) => {
            let place = translated[..=index].iter().filter(|line| line.1 == language).count();
            (language, Verses::One(place))
        }
        None => match translated.iter().find(|line| is_asked(line.1)) {
            Some(line) if !originals.iter().any(|l| is_asked(l.1)) => {
                (line.1, options.verses.clone())
            }
            _ => {
                let code = translated.first().and_then(|line| line.1).map(Language::code);
                let other = code.map(|code| format!(" or --language {code}")).unwrap_or_default();
                page.warnings.push(Warning::new(format!(
                    "a line of words is taken for a translation, and is not sung; --verse {}{other} \
                     sings it",
                    count + 1
                )));
                return options.verses.clone();
            }
        },
    };
    for line in page.parts.iter_mut().flat_map(|part| &mut part.lines) {
        line.is_left_out =
            line.number.is_some() && !(line.is_left_out && line.language == language);
    }
    verses
}

fn lines(page: &Page) -> impl Iterator<Item = &LyricLine> {
    page.parts.iter().flat_map(|part| &part.lines).filter(|line| line.syllables > 0)
}

/// A later line is a translation if it repeats a verse's label, or has none and is in another
/// language.
fn mark(part: &mut PrintedPart) {
    if part.lines.len() < 2 {
        return;
    }
    let mut texts = vec![String::new(); part.lines.len()];
    let mut layers = vec![(0, 0); part.lines.len()];
    for (note, syllable) in part.syllables() {
        let line = usize::from(syllable.line);
        if texts[line].is_empty() {
            layers[line] = (note.staff, note.layer);
        }
        if texts[line].len() < SAMPLE_BYTES {
            texts[line].extend([&*syllable.text, if syllable.ends_word { " " } else { "" }]);
        }
    }
    let mut order: Vec<usize> = (0..texts.len())
        .filter(|&line| !texts[line].is_empty() && part.lines[line].number.is_some())
        .collect();
    order.sort_by_key(|&line| part.lines[line].number);
    let found: Vec<Option<Language>> = texts.iter().map(|text| detect(text)).collect();
    for (rank, &line) in order.iter().enumerate() {
        let above = || order[..rank].iter().copied().filter(|&other| layers[other] == layers[line]);
        let Some(first) = above().next() else { continue };
        let (own, original) = (&part.lines[line], &part.lines[first]);
        let related = found[line].zip(found[first]).is_some_and(|(a, b)| a.resembles(b));
        let needed = if related { RELATED_WORDS } else { FOREIGN_WORDS };
        let differs = found[line] != found[first]
            && [line, first].iter().all(|&line| texts[line].split_whitespace().count() >= needed);
        part.lines[line].is_left_out = match (&own.declared, &original.declared) {
            _ if own.label.is_some() => above().any(|other| part.lines[other].label == own.label),
            (Some(own), Some(original)) if own.get(..2) != original.get(..2) => true,
            _ => own.id.contains("transl") || differs,
        };
    }
    // Some programs declare their user's language on every line.
    let is_default = part.lines.iter().all(|line| line.declared == part.lines[0].declared);
    for (line, found) in part.lines.iter_mut().zip(found) {
        line.language = line.declared_language().filter(|_| !is_default).or(found);
    }
}
