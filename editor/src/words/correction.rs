//! Writes a syllable's sounds into the text, in brackets, and leaves the others as they were sung.

use std::ops::Range;

use cantoria_dsp::{Diction, Lyric, Phoneme};
use cantoria_lyrics::{Entry, Language, diction_sign, read};

/// Gives an entry's sounds. A hold has none.
pub fn sounds_of(lyric: &Lyric) -> &[Phoneme] {
    match lyric {
        Lyric::Sing(syllable) => syllable.sounds(),
        Lyric::Exact(sound) => std::slice::from_ref(sound),
        Lyric::Hold => &[],
    }
}

/// Gives the entries of the word that has this one.
pub fn word_of(entries: &[Entry], entry: usize) -> Range<usize> {
    let first = entries[..entry].iter().rposition(|entry| entry.ends_word).map_or(0, |end| end + 1);
    let last = entries[entry..].iter().position(|entry| entry.ends_word);
    first..last.map_or(entries.len(), |last| entry + last + 1)
}

pub fn corrected(
    text: &str,
    language: Option<Language>,
    entry: usize,
    sounds: &[Phoneme],
) -> String {
    let entries = read(text, &language.into()).entries;
    let mut given = vec![None; entries.len()];
    if sounds_of(&entries[entry].lyric) == sounds {
        return text.to_owned();
    }
    let spelt_out = &with_numbers_spelt_out(text, &entries, entry);
    let reread = read(spelt_out, &language.into()).entries;
    let (text, entries) =
        if reread.len() == entries.len() { (&**spelt_out, reread) } else { (text, entries) };
    given[entry] = Some(sounds);
    // Hyphens and brackets can change how neighbours are read, so those are given their sounds too.
    let word = word_of(&entries, entry);
    let near = word.start.saturating_sub(1)..entries.len().min(word.end + 1);
    loop {
        let written = rewritten(text, &entries, &given);
        let now = read(&written, &language.into()).entries;
        let has_changed = |&index: &usize| {
            let sounds = sounds_of(&entries[index].lyric);
            let is_same = now.get(index).is_some_and(|now| sounds_of(&now.lyric) == sounds);
            given[index].is_none() && !sounds.is_empty() && !is_same
        };
        match near.clone().find(has_changed) {
            Some(index) => given[index] = Some(sounds_of(&entries[index].lyric)),
            None => return written,
        }
    }
}

/// The syllables of a number share its figures, so those near a correction are written as words.
fn with_numbers_spelt_out(text: &str, entries: &[Entry], entry: usize) -> String {
    let word = word_of(entries, entry);
    let near = &entries[word.start.saturating_sub(1)..entries.len().min(word.end + 1)];
    let mut written = text.to_owned();
    for shared in entries.chunk_by(|one, next| one.span == next.span).rev() {
        if shared.len() > 1 && near.iter().any(|entry| entry.span == shared[0].span) {
            let syllable =
                |entry: &Entry| entry.text.clone() + if entry.ends_word { " " } else { "-" };
            let words: String = shared.iter().map(syllable).collect();
            written.replace_range(shared[0].span.clone(), words.trim_end());
        }
    }
    written
}

fn rewritten(text: &str, entries: &[Entry], given: &[Option<&[Phoneme]>]) -> String {
    let mut is_divided = vec![false; entries.len()];
    for index in (0..entries.len()).filter(|&index| given[index].is_some()) {
        is_divided[word_of(entries, index)].fill(true);
    }
    let (mut written, mut done) = (String::new(), 0);
    for (index, entry) in entries.iter().enumerate().filter(|&(index, _)| is_divided[index]) {
        let (start, end) = (entry.span.start.max(done), entry.span.end.max(done));
        written += &text[done..start];
        if start == done && index > 0 && !entries[index - 1].ends_word && entry.lyric != Lyric::Hold
        {
            written.push('-');
        }
        match given[index] {
            Some(sounds) => written += &with_sounds(entry, sounds),
            None => written += &text[start..end],
        }
        done = end;
    }
    written + &text[done..]
}

/// Brackets belong to one run of letters, so two words on one note are joined by an apostrophe.
fn with_sounds(entry: &Entry, sounds: &[Phoneme]) -> String {
    let pieces: Vec<_> = entry.text.split('‿').collect();
    let bare = |piece: &&str| piece.trim_matches(|sign: char| !sign.is_alphabetic()).to_owned();
    let letters = match pieces[..] {
        [only] => only.split_whitespace().collect(),
        _ => pieces.iter().map(bare).collect::<Vec<_>>().join("’"),
    };
    let (stress, diction) = match entry.lyric {
        Lyric::Sing(syllable) => (if syllable.stressed { "ˈ" } else { "" }, syllable.diction),
        _ => ("", Diction::default()),
    };
    let signs = sounds.iter().map(|sound| sound.ipa()).collect::<Vec<_>>().join(" ");
    let plain = format!("{letters}[{stress}{signs}]");
    if read(&plain, &entry.language.into()).entries.len() == 1 {
        return plain;
    }
    // Naming the diction keeps two vowels on one note.
    format!("{letters}[{stress}{signs} {}]", diction_sign(diction))
}

#[cfg(test)]
mod tests {
    use cantoria_dsp::Phoneme::*;

    use super::*;

    #[test]
    fn a_correction_reads_as_one_would_write_it() {
        assert_eq!(corrected("Gloria in", Some(Language::Latin), 1, &[L, E]), "Glo-ri[l e]-a in");
    }

    #[test]
    fn only_the_corrected_syllable_changes() {
        let texts = [
            (
                Language::English,
                "The evening comes, I've read the\nunbelievable ra-di-o news[n u z] !",
            ),
            (Language::Spanish, "¡Por una mirada,‿un mundo; pe-rro de~a _ _ y!"),
            (Language::Latin, "Glo _ _ -ri-a in excelsis [u] Deo[d e . u] [Chorus] ecce"),
            (Language::German, "Freude, schöner Götterfunken, Tochter aus Elysium"),
            (Language::English, "Chorus:\n10,000 reasons & more"),
            (Language::French, "Les anges dans nos campagnes"),
            (Language::Italian, "sull'ali dorate, l' aure dolci"),
        ];
        for (language, text) in texts {
            let sung = |text: &str| {
                let entries = read(text, &language.into()).entries;
                entries.iter().map(|entry| sounds_of(&entry.lyric).to_vec()).collect::<Vec<_>>()
            };
            let before = sung(text);
            for entry in (0..before.len()).filter(|&entry| !before[entry].is_empty()) {
                for sounds in [&[Sh, U, T][..], &[A, E], &[M]] {
                    let (mut expected, written) =
                        (before.clone(), corrected(text, Some(language), entry, sounds));
                    expected[entry] = sounds.to_vec();
                    assert_eq!(sung(&written), expected, "{written}");
                }
            }
        }
    }
}
