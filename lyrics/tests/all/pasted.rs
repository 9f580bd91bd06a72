use cantoria_lyrics::{Language::*, ReadOptions, read};

use crate::words;

const VERSE: &str = "Amazing grace, how sweet the sound\nThat saved a wretch like me!";

#[test]
fn labels_and_chords_are_named_and_not_sung() {
    let plain = words(English, VERSE).ipa();
    for (unsung, text) in [
        ("Chorus:", VERSE.replace('\n', "\n\nChorus:\n")),
        ("Refrain", VERSE.replace('\n', "\r\nRefrain\r\n")),
        ("Verse 1", format!("Verse 1\n{VERSE}")),
        ("Verse 2:", format!("Verse 2: {VERSE}")),
        ("1st verse", format!("1st verse\n{VERSE}")),
        ("I.", format!("I.\n{VERSE}")),
        ("IV.", format!("IV. {VERSE}")),
        ("Men:", format!("Men: {VERSE}")),
        ("(x2)", format!("{VERSE} (x2)")),
        ("2x", format!("{VERSE} 2x")),
        ("(Repeat chorus)", format!("{VERSE}\n(Repeat chorus)")),
        ("Words: John Newton", format!("{VERSE}\nWords: John Newton")),
        ("G G7 C/E G", format!("G G7 C/E G\n{VERSE}")),
        ("Sol Lam Re7", format!("Sol Lam Re7\n{VERSE}")),
        ("[G]", VERSE.replace("maz", "[G]maz").replace("sweet", "[D]sweet").replace("me", "[A]me")),
    ] {
        let words = read(&text, &ReadOptions::default());
        assert_eq!(words.ipa(), plain, "{text}");
        assert_eq!(&text[words.unsung[0].clone()], unsung);
        assert!(
            matches!(&words.warnings[..], [only] if only.is_notice && only.message.contains(unsung)),
            "{text}"
        );
    }
    for text in [format!("{{title: Grace}}\n# bar 1\n{VERSE}<br>"), format!("1. {VERSE}")] {
        assert_eq!(words(English, &text).ipa(), plain);
    }
}

#[test]
fn words_that_look_like_labels_are_sung() {
    for text in
        ["I\nam", "A\nmen", "Do Re Mi", "the chorus", "Bridge over water", "[A] [E]", "All: "]
    {
        assert_eq!(words(English, text).unsung.is_empty(), text != "All: ", "{text}");
    }
}

#[test]
fn the_hyphens_of_word_processors_and_pdf_files_divide_syllables() {
    for word in [
        "A–ma–zing",
        "A – ma – zing",
        "Amaz-\ning",
        "A\u{1f}maz\u{1f}ing",
        "Amaz\u{ad}ing",
        "A\u{1e}ma\u{1e}zing",
    ] {
        let words = words(English, &format!("{word} grace, how sweet the sound"));
        assert_eq!(words.ipa(), "ə.meɪ.zɪŋ ɡɹeɪs haʊ swit ðə saʊnd", "{word:?}");
    }
    assert_eq!(words(English, "grace – how sweet").ipa(), "ɡɹeɪs haʊ swit");
}

#[test]
fn figures_and_signs_are_read_in_the_text_s_language() {
    for (language, short, long) in [
        (English, "10,000 reasons for my heart", "ten thousand reasons for my heart"),
        (English, "Father & Son", "Father and Son"),
        (
            English,
            "On the 1st day, the 22nd of 1999",
            "On the first day, the twenty second of nineteen ninety nine",
        ),
        (
            English,
            "the feast of St. Stephen on Main St.",
            "the feast of saint Stephen on Main street",
        ),
        (German, "die 3 Könige & St. Martin", "die drei Könige und Sankt Martin"),
        (
            French,
            "les 71 anges, le 1er & le 5e",
            "les soixante et onze anges, le premier et le cinquième",
        ),
        (Spanish, "los 42 peces y la 2ª", "los cuarenta y dos peces y la segunda"),
        (Italian, "i 28 gatti", "i ventotto gatti"),
        (Latin, "per 40 dies", "per quadraginta dies"),
        (Russian, "нас 2000 и 3-й", "нас две тысячи и третий"),
    ] {
        let read = words(language, short);
        assert_eq!((read.ipa(), read.warnings), (words(language, long).ipa(), vec![]));
    }
    for (text, named) in [("love 4ever", "4ever"), ("at 3.14 we", "3.14"), ("all 100%", "%")] {
        assert!(words(English, text).warnings[0].message.contains(named), "{text}");
    }
}

#[test]
fn a_sign_that_stands_for_a_word_is_named() {
    for sign in ["№", "℃", "¼", "¥"] {
        let words = cantoria_lyrics::read(&format!("we sing {sign} today"), &Default::default());
        assert!(words.warnings.iter().any(|warning| warning.message.contains(sign)), "{sign}");
    }
}
