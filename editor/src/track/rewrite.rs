//! Changes one syllable in the typed text. Its word gets hyphens, so that it keeps its division.

use cantoria_dsp::Lyric;
use cantoria_lyrics::Entry;

/// With nothing typed, the syllable is removed.
pub fn retyped(text: &str, entries: &[Entry], entry: usize, typed: &str) -> String {
    rewritten(text, entries, entry, |_| typed.trim().to_owned())
}

/// Puts another syllable, or a hold, after an entry.
pub fn followed(text: &str, entries: &[Entry], entry: usize, typed: &str) -> String {
    let gap = if entries[entry].ends_word { "" } else { " " };
    rewritten(text, entries, entry, |own| format!("{own} {}{gap}", typed.trim()))
}

fn rewritten(
    text: &str,
    entries: &[Entry],
    entry: usize,
    change: impl Fn(&str) -> String,
) -> String {
    let ends_word = |entry: &Entry| entry.ends_word;
    let first = entries[..entry].iter().rposition(ends_word).map_or(0, |end| end + 1);
    let last = entries[entry..].iter().position(ends_word).map_or(entries.len() - 1, |n| entry + n);
    let (mut written, mut done, mut has_removed) = (String::new(), 0, false);
    for (index, one) in entries.iter().enumerate().take(last + 1).skip(first) {
        let (start, end) = (one.span.start.max(done), one.span.end.max(done));
        let between = &text[done..start];
        written += if std::mem::take(&mut has_removed) {
            between.trim_start_matches(' ')
        } else {
            between
        };
        if between.is_empty() && index > first && one.lyric != Lyric::Hold {
            written.push('-');
        }
        let own = if index == entry { change(&text[start..end]) } else { text[start..end].into() };
        if own.is_empty() {
            written.truncate(written.trim_end_matches([' ', '-']).len());
            has_removed = index > first;
        }
        written += &own;
        done = end;
    }
    written + &text[done..]
}

#[cfg(test)]
mod tests {
    use cantoria_lyrics::{Language, read};

    use super::*;

    #[test]
    fn a_hold_or_a_new_syllable_leaves_the_rest_of_the_word_as_it_was() {
        let entries = |text: &str| read(text, &Some(Language::Latin).into()).entries;
        let text = "Gloria in excelsis,\nDeo";
        let held = followed(text, &entries(text), 0, "_");
        assert_eq!(held, "Glo _ -ri-a in excelsis,\nDeo");
        assert_eq!(retyped(&held, &entries(&held), 1, ""), "Glo-ri-a in excelsis,\nDeo");
        let held = followed(text, &entries(text), 6, "_");
        assert_eq!(held, "Gloria in ex-cel-sis, _\nDeo");
        assert_eq!(retyped(&held, &entries(&held), 7, ""), "Gloria in ex-cel-sis,\nDeo");
        assert_eq!(retyped(text, &entries(text), 1, "lu"), "Glo-lu-a in excelsis,\nDeo");
    }
}
