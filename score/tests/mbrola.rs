//! The `.pho` files that are written keep to one MBROLA voice, and within MBROLA's limits.

mod files;

use std::path::PathBuf;
use std::process::Command;

use cantoria_dsp::Phoneme;
use cantoria_lyrics::Language;
use cantoria_score::{Options, PhoFile, Score};
use files::midi::{Track, midi, track};
use files::*;

fn sung_in(language: &str, tune: Track) -> Score {
    let reading = language.parse::<Language>().unwrap().into();
    read_with(midi(&[tune]), Options { reading, ..Options::default() })
}

fn pho(language: &str, words: &str) -> PhoFile {
    let tune = track("Tenor").notes("r").notes(&"C4:.5 ".repeat(words.split('|').count()));
    sung_in(language, tune.lyrics(words)).to_pho(0)
}

fn lines(file: &PhoFile) -> impl Iterator<Item = Vec<&str>> {
    file.text.lines().skip(1).map(|line| line.split(' ').collect())
}

fn symbols(file: &PhoFile) -> String {
    lines(file).map(|fields| fields[0]).collect::<Vec<_>>().join(" ")
}

fn seconds(file: &PhoFile) -> f64 {
    lines(file).map(|fields| fields[1].parse::<f64>().unwrap() / 1000.0).sum()
}

/// A long melisma, long high and low notes, a long hum, a long rest and a long slide.
fn long_things(language: &str) -> Vec<Score> {
    let soprano = |notes: &str, words: &str| track("Soprano").notes("r").notes(notes).lyrics(words);
    let slide = (0..2000).fold(soprano("A4:9", "lo"), |tune, step| {
        tune.raw(1.0 + f64::from(step) / 240.0, 1, &[0xe0, 0, (step % 128) as u8])
    });
    let tunes = [
        soprano(&"C4:.125 E4:.125 ".repeat(150), "[s E]"),
        soprano("C5:7 C6:30 C6:30", "[l a]|[O]|[e]"),
        soprano("C0:9 G9:9 C4:20", "la |la |[m]"),
        soprano("C6 r:700 C6", "[a m]|[m a]"),
        slide,
    ];
    tunes.map(|tune| sung_in(language, tune)).into()
}

#[test]
fn each_language_is_spelt_for_a_voice_that_the_file_names() {
    for (language, words, voice, spelt) in [
        ("es", "pe|rro ", "es1", "_ p e rr o _"),
        ("en", "A|ma|zing |grace ", "us1", "_ @ m E I z I N g r E I s _"),
        ("it", "La |ter|ra ", "it3", "_ l a t E r a _"),
        ("la", "Ky|ri|e ", "la1", "_ k i: r i: E _"),
        ("de", "schö|ne ", "de6", "_ S 2: n @ _"),
    ] {
        let file = pho(language, words);
        assert_eq!((file.voice, &*symbols(&file), &file.warnings[..]), (voice, spelt, &[][..]));
        assert!(file.text.starts_with(&format!("; MBROLA voice {voice}: Tenor\n")));
    }
}

#[test]
fn a_file_is_read_back_in_its_own_voices_symbols() {
    let part = read(pho("en", "red |bird ").text).parts.remove(0);
    assert_eq!((part.language.code(), &*part.phonemes().collect::<String>()), ("en", "ɹɛdbɜd"));
}

#[test]
fn a_sound_that_the_voice_lacks_is_replaced_and_named_with_its_bar() {
    let score = sung_in("la", track("Tenor").notes("r:4 C4 C4").lyrics("vi|ta "));
    let file = score.to_pho(0);
    assert!(symbols(&file).ends_with("_ w i: t a _"));
    assert_eq!(
        file.warnings.iter().map(|warning| score.explain(warning)).collect::<Vec<_>>(),
        ["bar 2: MBROLA's voice la1 has no v, so it is written as \"w\""]
    );
}

#[test]
fn neighbours_that_the_voice_cannot_join_get_a_stand_in_or_a_link() {
    assert_eq!(symbols(&pho("it", "e[E]|o[O]")), "_ e O _");
    assert_eq!(symbols(&pho("la", "[a d]|[t E]")), "_ a d _ t E _");
    assert_eq!(symbols(&pho("la", "[a s]|[s a f]")), "_ a s a f a _");
}

#[test]
fn long_notes_melismas_and_rests_are_cut_to_mbrolas_limits_and_keep_their_time() {
    for score in long_things("it") {
        let file = score.to_pho(0);
        assert!(file.text.lines().all(|line| line.len() < 1023));
        for fields in lines(&file) {
            let numbers: Vec<f64> = fields[1..].iter().map(|it| it.parse().unwrap()).collect();
            let hertz = numbers.iter().skip(2).step_by(2).copied().fold(200.0, f64::max);
            assert!(numbers[0] / 1000.0 * hertz < 1000.0, "{fields:?}");
        }
        assert!((seconds(&file) - score.song().seconds() - 0.2).abs() < 0.1);
    }
    let melisma = symbols(&long_things("it")[0].to_pho(0));
    assert!(melisma.starts_with("_ s e e e") && !melisma.contains('E'), "{melisma}");
}

/// Every sound after every other, and alone between rests.
fn all_pairs(language: Language) -> impl Iterator<Item = Score> {
    Phoneme::ALL.iter().map(move |first| {
        let spelt = |sound: Phoneme| if sound == Phoneme::Trill { "rr" } else { sound.x_sampa() };
        let pair = |&second: &Phoneme| {
            format!("{} 60 0 150\n{} 60\n_ 300\n", spelt(*first), spelt(second))
        };
        let options = Options { reading: language.into(), ..Options::default() };
        Score::read(Phoneme::ALL.iter().map(pair).collect::<String>().as_bytes(), &options).unwrap()
    })
}

/// MBROLA's voices are not free, so this runs only when asked for. `MBROLA_VOICES` may name their
/// folder.
#[test]
#[ignore = "needs MBROLA and its voices"]
fn mbrola_plays_all_that_is_written() {
    let voices =
        std::env::var_os("MBROLA_VOICES").map_or("/usr/share/mbrola".into(), PathBuf::from);
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR"));
    let (input, output) = (folder.join("mbrola.pho"), folder.join("mbrola.raw"));
    for language in Language::ALL {
        for score in all_pairs(language).chain(long_things(language.code())) {
            let file = score.to_pho(0);
            std::fs::write(&input, &file.text).unwrap();
            let mut mbrola = Command::new("mbrola");
            mbrola.arg(voices.join(file.voice).join(file.voice)).args([&input, &output]);
            let done = mbrola.output().expect("this test needs MBROLA");
            let complaint = String::from_utf8_lossy(&done.stderr);
            assert!(
                done.status.success() && !complaint.contains("rror"),
                "{language}: {complaint}"
            );
            let rate = if file.voice == "de6" { 22_050.0 } else { 16_000.0 };
            let played = output.metadata().unwrap().len() as f64 / 2.0 / rate;
            assert!((played - seconds(&file)).abs() < 0.1, "{language}: {played} s");
        }
    }
}
