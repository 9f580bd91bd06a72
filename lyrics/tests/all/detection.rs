use cantoria_lyrics::{Language, Language::*, ReadOptions, detect, read};

use crate::SONGS;

#[test]
fn eight_words_tell_the_language() {
    let (mut lines, mut wrong) = (0, Vec::new());
    for (language, song) in SONGS {
        for line in song.lines() {
            let start = line.split(' ').take(8).collect::<Vec<_>>().join(" ");
            lines += 1;
            wrong.extend((detect(&start) != Some(language)).then_some(start));
        }
    }
    assert!(100 * wrong.len() <= 2 * lines, "{wrong:?}");
    assert_eq!(detect("123 Δόξα"), None);
}

#[test]
fn endings_and_church_letters_tell_slavonic_from_russian() {
    for (language, line) in [
        (ChurchSlavonic, "Разделиша ризы моя, и о одежди моей меташа жребий"),
        (ChurchSlavonic, "Житейское море воздвизаемое зря напастей бурею, вопию Ти"),
        (ChurchSlavonic, "и҆ бꙋ́детъ дре́во при и҆схо́дищихъ во́дъ"),
        (ChurchSlavonic, "О великий угодниче и преславный чудотворче, испроси нам мир"),
        (Russian, "Благословляю вас, леса, долины, нивы, горы, воды"),
        (Russian, "Былъ у Христа младенца садъ, и много розъ взрастилъ онъ въ немъ"),
    ] {
        let words = read(line, &ReadOptions::default());
        assert_eq!((words.language, words.warnings), (language, vec![]), "{line}");
    }
}

#[test]
fn a_piece_in_one_language_stays_in_it_without_a_warning() {
    for (language, song) in SONGS {
        let words = read(song, &ReadOptions::default());
        assert!(words.entries.iter().all(|entry| entry.language == language), "{language}");
        assert_eq!(words.warnings, []);
    }
}

fn languages(text: &str, reading: &ReadOptions) -> Vec<Language> {
    let mut all: Vec<_> = read(text, reading).entries.iter().map(|entry| entry.language).collect();
    all.dedup();
    all
}

#[test]
fn a_latin_refrain_is_found_in_a_carol_unless_a_language_is_given() {
    let carol = "Angels we have heard on high, sweetly singing o'er the plains.
                 Gloria in excelsis Deo! Shepherds, why this jubilee?";
    assert_eq!(languages(carol, &ReadOptions::default()), [English, Latin, English]);
    assert_eq!(languages(carol, &English.into()), [English]);
    let carol = "In dulci jubilo, nun singet und seid froh! Unsers Herzens Wonne";
    assert_eq!(languages(carol, &ReadOptions::default()), [Latin, German]);
}

#[test]
fn a_refrain_does_not_change_the_language() {
    let refrains = ["la la la ".repeat(20), "Alleluia, alleluia, amen. ".repeat(10)];
    for (language, verse) in [(German, "Wir singen heute"), (English, "Sing we now with joy")] {
        for refrain in &refrains {
            assert_eq!(
                read(&format!("{verse}\n{refrain}"), &ReadOptions::default()).language,
                language
            );
        }
    }
}

#[test]
fn another_language_gets_a_reading_and_a_warning() {
    for (name, text) in [
        (
            "",
            "Щедрик щедрик щедрівочка, прилетіла ластівочка, стала собі щебетати, господаря викликати",
        ),
        (
            "Swedish",
            "Natten går tunga fjät runt gård och stuva, kring jord som sol förlät skuggorna ruva",
        ),
        ("Polish", "Lulajże Jezuniu, moja perełko, lulaj ulubione me pieścidełko"),
        ("", "Siyahamba ekukhanyeni kwenkos, siyahamba, hamba, oh"),
        (
            "",
            "Noite feliz, ó Senhor, Deus de amor, pobrezinho nasceu em Belém, eis na lapa Jesus nosso bem",
        ),
    ] {
        let words = read(text, &ReadOptions::default());
        assert!(words.warnings.iter().any(|warning| warning.message.contains(name)), "{text}");
        assert!(words.entries.len() > 10);
    }
}
