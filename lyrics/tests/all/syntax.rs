use cantoria_dsp::Lyric;
use cantoria_lyrics::{
    Entry, Language, Language::*, NoteText, ReadOptions, Words, read, read_divided, split_word,
};

use crate::{check, notes, shown, words};

/// The entries' texts as prose, with a space between words.
fn running_text(words: &Words) -> String {
    let text = |entry: &Entry| match entry.lyric {
        Lyric::Hold => String::new(),
        _ => entry.text.replace('‿', " ") + if entry.ends_word { " " } else { "" },
    };
    words.entries.iter().map(text).collect::<String>().trim_end().to_owned()
}

#[test]
fn hyphens_divide_a_word_as_written() {
    check(
        Spanish,
        "glo-ria = ɡlo.ɾja | pe - ro = pe.ɾo | pe -- ro = pe.ɾo | cama-rero = kama.ɾeɾo",
    );
}

#[test]
fn an_underscore_holds_the_syllable() {
    assert_eq!(notes(Spanish, "Glo _ _ -ri-a sol_"), "ɡloː _ _ ɾiː aː soːl _");
    assert_eq!(notes(Spanish, "pe- _ ro"), "peː _ ɾoː");
}

#[test]
fn a_tie_puts_two_syllables_on_a_note() {
    assert_eq!(notes(Spanish, "de~a de‿a linda~amiga"), "deːaː deːaː liːn daː miː ɡaː");
    assert_eq!(notes(Spanish, "mi~amor cielo~y"), "mjaː moːɾ θjeː loːi");
    assert_eq!(running_text(&words(Spanish, "linda~amiga")), "linda amiga");
}

#[test]
fn brackets_give_phonemes_in_x_sampa_or_ipa() {
    check(Spanish, "read[r E d] = rɛd | [u] = u | read[ɹ ɛ d] = ɹɛd | [m] = m | [n aɪ t] = naɪt");
    check(Spanish, "casa[k a z a] = ka.za | ca-sa[k a z a] = ka.za | ca[g a]-sa = ɡa.sa");
    check(Spanish, "[a . i] = a.i | [a i] = ai | sol[s u l], sol = sul sol");
}

#[test]
fn other_brackets_and_verse_numbers_are_not_sung() {
    let read = words(Spanish, "[Chorus]\n1. sol [x2]");
    assert_eq!((read.ipa().as_str(), read.warnings.len()), ("sol", 0));
    assert!(words(Spanish, "sol[sol]").warnings[0].message.contains("not a pronunciation"));
    assert!(words(Spanish, "los 3x4 reyes").warnings[0].message.contains("3x4 are not sung"));
    assert!(words(Spanish, " ... ").entries.is_empty());
}

#[test]
fn a_tag_switches_the_language() {
    check(Spanish, "luz [language=es-419] luz = luθ lus");
    assert!(words(Spanish, "[language=sv] luz").warnings[0].message.contains("\"sv\""));
    assert_eq!("ENGL".parse(), Ok(English));
    assert_eq!("es-MX".parse(), Ok(AmericanSpanish));
    assert!(Language::ALL.iter().all(|one| one.code().parse() == Ok(*one)));
}

#[test]
fn a_correction_holds_for_the_whole_piece() {
    check(Spanish, "Xavi xa-vi [xavi=tS a b i] = tʃa.bi tʃa.bi | [jazz=yas] Jazz! = ʝas");
    let reading = ReadOptions {
        language: Some(Spanish),
        corrections: vec!["sol=sal".parse().unwrap()],
        outside: None,
    };
    assert_eq!(read("[sol=sul] sol", &reading).ipa(), "sal");
    assert!("sol".parse::<cantoria_lyrics::Correction>().is_err());
}

#[test]
fn case_punctuation_and_the_form_of_accents_change_nothing() {
    check(
        Spanish,
        "¡CANCIÓN! = kan.θjon | “ni\u{6e}\u{303}o” = ni.ɲo | di\u{301}a = di.a | ﬁn = fin",
    );
    check(Spanish, "sol,rosa = sol ro.sa | sol—rosa = sol ro.sa | pe\u{ad}ro = pe.ɾo");
}

#[test]
fn entries_know_their_place() {
    let text = "¡Ay, niño!\r\nca-sa";
    let entries = words(Spanish, text).entries;
    let places: Vec<_> =
        entries.iter().map(|e| (&text[e.span.clone()], e.row, e.ends_word)).collect();
    let wanted =
        [("¡Ay,", 0, true), ("ni", 0, false), ("ño!", 0, true), ("ca", 1, false), ("sa", 1, true)];
    assert_eq!(places, wanted);
    assert_eq!(split_word(" Cantaré, ", Spanish), [" Can", "ta", "ré, "]);
}

#[test]
fn a_score_gets_one_entry_for_each_piece() {
    let pieces = [("pe", false), ("", true), ("ro a", false), ("mor", true), ("día", true)];
    let pieces = pieces.map(|(text, ends_word)| NoteText { text, ends_word });
    let read = read_divided(&pieces, &Spanish.into());
    assert_eq!(shown(read.entries.iter().map(|entry| entry.lyric)), "peː _ ɾoːaː moːɾ diːa");
    assert_eq!(running_text(&read), "pero amor día");
}

#[test]
fn another_script_is_named_and_sung_as_ah() {
    let read = words(Spanish, "Κύριε ελέησον さくら");
    assert_eq!(read.ipa(), "a.a a.a.a a.a.a");
    assert!(read.warnings[0].message.contains("Greek"));
    assert!(read.warnings[1].message.contains("Hiragana"));
}

#[test]
fn the_manual_lists_every_phoneme() {
    let manual = include_str!("../../../docs/words.md");
    for sound in cantoria_dsp::Phoneme::ALL {
        assert!(manual.contains(&format!("| {sound} | `{}` |", sound.x_sampa())), "{sound}");
    }
}

#[test]
fn softness_stays_with_its_consonant_in_any_language() {
    assert_eq!(
        crate::words(cantoria_lyrics::Language::Spanish, "nana[n a n _j a]").ipa(),
        "na.nʲa"
    );
}
