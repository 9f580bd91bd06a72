//! Words as people paste and spell them, through the command.

use serde_json::Value;

use crate::Folder;
use crate::files::midi::{midi, track};
use crate::files::xml::{solo, sung};

const VERSE: &str = "Amazing grace, how sweet the sound\nThat saved a wretch like me!\n\
    I once was lost, but now am found,\nWas blind, but now I see.\n";

/// Gives the first part's phonemes, and all that `inspect` says.
fn inspect(folder: &Folder, call: &str) -> (String, Value) {
    let all: Value =
        serde_json::from_str(&folder.run(&format!("inspect --json {call}")).out).unwrap();
    let notes = all["parts"][0]["notes"].as_array().unwrap().iter();
    (notes.map(|note| note["phonemes"].as_str().unwrap()).collect::<Vec<_>>().join(" "), all)
}

#[test]
fn a_pasted_hymn_is_sung_as_the_plain_one_and_what_is_left_out_is_named() {
    let folder = Folder::new();
    folder.put("tune.mid", midi(&[track("Soprano").tempo(0.0, 120).notes(&["G4"; 28].join(" "))]));
    let with = |text: &str| {
        folder.put("words.txt", text);
        inspect(&folder, "tune.mid --lyrics words.txt")
    };
    let plain = with(VERSE).0;
    assert!(plain.starts_with("ə meɪ zɪŋ ɡɹeɪs") && plain.ends_with("naʊ aɪ si"), "{plain}");
    for (named, was, pasted) in [
        (Some("Chorus:"), "I once", "\nChorus:\nI once"),
        (Some("Refrain"), "I once", "\nRefrain\nI once"),
        (Some("Verse 1"), "Amazing", "Verse 1\nAmazing"),
        (Some("I."), "Amazing", "I.\nAmazing"),
        (Some("(x2)"), "me!", "me! (x2)"),
        (Some("G G7 C G"), "Amazing", "G          G7      C        G\nAmazing"),
        (Some("Em A7 D"), "That", "     Em       A7    D\nThat"),
        (Some("[G7]"), "Amazing grace, how sweet", "A[G]mazing [G7]grace, how [C]sweet"),
        (None, "Amazing", "A–ma–zing"),
        (None, "Amazing", "Amaz-\ning"),
        (None, "Amazing", "Ama\u{1f}zing"),
    ] {
        let (phonemes, all) = with(&VERSE.replace(was, pasted));
        assert_eq!(phonemes, plain, "{pasted:?}");
        let warnings = all["warnings"].to_string();
        assert!(named.map_or(warnings == "[]", |named| warnings.contains(named)), "{warnings}");
    }
}

#[test]
fn figures_signs_and_old_spellings_are_read_as_singers_read_them() {
    let folder = Folder::new();
    for (language, text, start) in [
        ("", "10,000 reasons for my heart to find", "tɛn θaʊ.zənd ɹi.zənz"),
        ("", "Father & Son and Holy Ghost", "fɑ.ðɜ ænd sʌn"),
        ("", "On the 1st day of Christmas my true love", "ɑn ðə fɜst deɪ"),
        ("", "on the feast of St. Stephen", "ɑn ðə fist ʌv seɪnt sti.vən"),
        ("en", "Oooh love you", "u lʌv ju"),
        ("en", "th'an-gel-ic th'un-end-ing th'e-ter-nal", "ðæn.dʒɛ.lɪk ðʌn.ɛn.dɪŋ ðɪ.tɜ.nəl"),
        ("en", "lu-lay sal-va-ti-on close thine eyes", "lu.leɪ sæl.veɪ.ʃi.ən kloʊz"),
        ("de", "geh weg Ho-si-an-na", "ɡe vɛk ho.zi.a.na"),
        ("la", "A-ue uir-go vt", "a.vɛ vir.ɡɔ ut"),
        ("it", "gra-tia ui-uo", "ɡɾa.tsja vi.vo"),
        ("en-GB", "new dance", "nju dɑns"),
    ] {
        let flags = (!language.is_empty()).then_some(["--language", language]);
        let mut command = folder.command("phonemes");
        let done = command.args(flags.into_iter().flatten()).arg(text).output().unwrap();
        let said = String::from_utf8(done.stdout).unwrap();
        assert!(said.starts_with(start) && done.stderr.is_empty(), "{text}: {said}");
    }
}

#[test]
fn a_french_score_is_detected_and_sings_its_mute_e() {
    let folder = Folder::new();
    let bars = [("G4 G4 G4 A4", "Au clair de la"), ("B4 A4 G4 B4", "lu- ne mon a-")];
    let bars = bars.into_iter().chain([("A4 A4 G4 G4", "mi Pier- rot _")]);
    folder.put(
        "piece.xml",
        solo(&bars.map(|(notes, text)| sung(notes, &[text])).collect::<Vec<_>>()),
    );
    let (phonemes, all) = inspect(&folder, "piece.xml");
    assert!(phonemes.starts_with("o klɛr də la ly nə mɔ̃n a mi"), "{phonemes}");
    assert_eq!(all["parts"][0]["language"], "fr");
}
