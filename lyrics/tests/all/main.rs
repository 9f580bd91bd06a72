mod accents;
mod detection;
mod english;
mod french;
mod german;
mod hosts;
mod italian;
mod languages;
mod latin;
mod odd_text;
mod old_spellings;
mod outside;
mod pasted;
mod russian;
mod spanish;
mod syntax;
mod word_breaks;

use cantoria_lyrics::{Language, Words, read};

fn words(language: Language, text: &str) -> Words {
    read(text, &language.into())
}

/// Checks rows of `text = ipa`, parted by `|` or a new line, and reports every one that is wrong.
#[track_caller]
fn check(language: Language, rows: &str) {
    let mut wrong = Vec::new();
    for row in rows.split(['|', '\n']).filter(|row| !row.trim().is_empty()) {
        let (text, wanted) = row.rsplit_once(" = ").expect(row);
        let got = words(language, text).ipa();
        if got != wanted.trim() {
            wrong.push(format!("{}: {got}, not {}", text.trim(), wanted.trim()));
        }
    }
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

/// Each note's sounds, with ː after the held ones.
fn notes(language: Language, text: &str) -> String {
    shown(words(language, text).entries.iter().map(|entry| entry.lyric))
}

fn shown(lyrics: impl Iterator<Item = cantoria_dsp::Lyric>) -> String {
    let show = |lyric| match lyric {
        cantoria_dsp::Lyric::Sing(syllable) => format!("{syllable:?}"),
        cantoria_dsp::Lyric::Hold => "_".to_owned(),
        cantoria_dsp::Lyric::Exact(sound) => format!("!{sound}"),
    };
    lyrics.map(show).collect::<Vec<_>>().join(" ")
}

/// The words with a hyphen between their syllables and a stress mark before the stressed ones.
fn stresses(language: Language, text: &str) -> String {
    let show = |entry: &cantoria_lyrics::Entry| {
        let stressed = matches!(entry.lyric, cantoria_dsp::Lyric::Sing(sung) if sung.stressed);
        let (mark, joint) =
            (if stressed { "ˈ" } else { "" }, if entry.ends_word { " " } else { "-" });
        format!("{mark}{}{joint}", entry.text)
    };
    words(language, text).entries.iter().map(show).collect::<String>().trim().to_owned()
}

/// Lines of well-known pieces, divided as scores divide them.
const SONGS: [(Language, &str); 8] = [
    (Language::Spanish, include_str!("songs/es.txt")),
    (Language::Latin, include_str!("songs/la.txt")),
    (Language::Italian, include_str!("songs/it.txt")),
    (Language::English, include_str!("songs/en.txt")),
    (Language::German, include_str!("songs/de.txt")),
    (Language::French, include_str!("songs/fr.txt")),
    (Language::Russian, include_str!("songs/ru.txt")),
    (Language::ChurchSlavonic, include_str!("songs/cu.txt")),
];
