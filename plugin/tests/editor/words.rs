use cantoria_dsp::{Lyric, Section};
use cantoria_editor::SMALLEST_SIZE;
use cantoria_instrument::Param;
use cantoria_lyrics::Language;
use egui::{Key, Modifiers};
use egui_kittest::kittest::{NodeT, Queryable};
use serde_json::json;

use crate::user::{User, demo_score};

fn is_lit(user: &User, syllable: &str) -> bool {
    user.window.get_by_label(syllable).accesskit_node().toggled() == Some(true.into())
}

fn sing(user: &mut User, keys: &[u8]) -> f32 {
    user.plugin().play(keys);
    user.listen(0.3)
}

#[test]
fn typed_words_show_their_syllables_sounds_and_language_and_are_saved() {
    let mut user = User::new();
    user.write_words("Gloria in excelsis Deo");
    assert_eq!(user.saved()["words"], "Gloria in excelsis Deo");
    assert!(user.sees("ri /ɾi/") && user.sees("9 notes"));
    assert_eq!(user.window.get_by_label("Language").value().unwrap(), "Latin (detected)");
}

#[test]
fn the_syllable_being_sung_lights_up_and_a_click_starts_from_another() {
    let mut user = User::new();
    user.write_words("la luna brilla");
    assert!(sing(&mut user, &[48, 55, 64, 72]) > 0.01);
    assert!(is_lit(&user, "la /la/") && !is_lit(&user, "lu /lu/"));
    sing(&mut user, &[]);
    assert!(!is_lit(&user, "la /la/"));
    user.click("na /na/");
    sing(&mut user, &[67]);
    assert!(is_lit(&user, "na /na/"));
}

#[test]
fn a_syllable_is_corrected_from_the_palette_and_is_sung_so() {
    let first_formant = |user: &mut User| {
        user.click(if user.sees("lu /lu/") { "lu /lu/" } else { "lu /la/" });
        sing(user, &[48]);
        let meters = user.plugin().backend().read_meters(&mut Vec::new());
        sing(user, &[]);
        meters.sections.iter().find(|section| section.singing).unwrap().formants_hz[0]
    };
    let mut user = User::new();
    user.write_words("la luna brilla");
    let before = first_formant(&mut user);
    user.click("Correct…");
    user.click("a as in Spanish casa");
    user.click("Apply");
    assert_eq!(user.saved()["words"], "la lu[ˈl a]-na brilla");
    assert!(first_formant(&mut user) > before + 200.0);
    user.click("Undo");
    assert_eq!(user.saved()["words"], "la luna brilla");
}

#[test]
fn a_correction_can_be_heard_and_then_cancelled() {
    let mut user = User::new();
    user.write_words("la luna brilla");
    user.click("lu /lu/");
    user.click("Correct…");
    user.click("Add a sound after");
    user.click("s as in sun");
    user.click("Listen");
    assert!(user.listen(0.3) > 0.01);
    assert_eq!(user.saved()["words"], "la lu[ˈl u s]-na brilla");
    user.click("Cancel");
    assert_eq!(user.saved()["words"], "la luna brilla");
}

#[test]
fn undo_and_redo_go_by_pauses_in_typing() {
    let mut user = User::new();
    user.write_words("Ky");
    user.types("rie");
    user.window.run_steps(25);
    user.types(" eleison");
    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.saved()["words"], "Kyrie");
    user.click("Undo");
    assert_eq!(user.saved()["words"], "");
    user.click("Redo");
    user.click("Words to sing");
    user.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(user.saved()["words"], "Kyrie eleison");
}

#[test]
fn a_section_gets_words_of_its_own_and_gives_them_up() {
    let mut user = User::new();
    user.write_words("Amen");
    user.click("Add a section");
    user.click("Bass");
    user.plugin().copy("Alleluia");
    user.click("Paste");
    assert_eq!(user.saved()["words"], "Amen");
    assert_eq!(user.saved()["section_words"], json!({"bass": "Alleluia"}));
    user.click("Rejoin");
    assert_eq!(user.saved()["section_words"], json!({}));
    user.click("Undo");
    assert_eq!(user.plugin().backend().typed_text().own[&Section::Bass], "Alleluia");
}

#[test]
fn a_problem_is_shown_with_its_reason() {
    let mut user = User::new();
    user.write_words("We three [language=klingon] kings");
    assert!(user.sees("1 problem") && user.sees("klingon"));
}

#[test]
fn words_can_be_had_without_typing() {
    let mut user = User::new();
    user.click("Paste");
    assert!(user.sees("The clipboard has no text"));
    user.plugin().copy("Se\r\nla");
    user.click("Paste");
    ["Erase", "ä", "Space", "ñ", "New line"].into_iter().for_each(|key| user.click(key));
    assert_eq!(user.saved()["words"], "Se\nlä ñ\n");
    user.click("Texts");
    user.click("Stille Nacht");
    assert!(user.saved()["words"].as_str().unwrap().starts_with("Stille Nacht, heilige"));

    std::fs::write(user.home.path().join("verso.txt"), b"El ni\xF1o cant\xF3 la canci\xF3n\r\n")
        .unwrap();
    ["Load…", "verso.txt", "Open"].into_iter().for_each(|button| user.click(button));
    assert_eq!(user.saved()["words"], "El niño cantó la canción");
}

#[test]
fn what_is_not_words_is_refused_and_nothing_is_lost() {
    let mut user = User::new();
    user.write_words("Amen");
    user.click("Load…");
    user.choose_file(&demo_score());
    assert!(user.sees("Cannot load demo.mid: it is not plain text"));
    user.plugin().copy(&"la ".repeat(30_000));
    user.click("Paste");
    assert!(user.sees("up to 64 KiB"));
    assert_eq!(user.saved()["words"], "Amen");
}

#[test]
fn editing_the_words_keeps_the_marks_and_the_score() {
    let mut user = User::new();
    user.open_score(&demo_score());
    let mut project = user.saved();
    project["marks"] = json!({"0": [{"beat": 1.0, "beats": 0.5, "step": "next"}]});
    user.plugin().load(&project.to_string());
    user.click("Words");
    user.write_words("Amen");
    project["words"] = "Amen".into();
    project["pins"] = json!({"0": [{"beat": 1.0, "row": 0}]});
    assert_eq!(user.saved(), project);
}

#[test]
fn odd_text_is_shown_and_any_syllable_of_it_can_be_corrected() {
    let long = "pneumono".repeat(20);
    let texts = [
        "_ _ la",
        "- ~ a~~e -",
        "你好 🙂 e\u{301}\u{200b}a",
        "[u] [! s] x[",
        "l' 'tis\t\n\n3",
        &long,
    ];
    let mut user = User::with_window(SMALLEST_SIZE, 1.0);
    for text in texts {
        let entries = cantoria_lyrics::read(text, &None.into()).entries;
        user.plugin().copy(text);
        user.click("Paste");
        for index in (0..entries.len().min(5)).filter(|&index| entries[index].lyric != Lyric::Hold)
        {
            user.window.get_all_by_label_contains(" /").nth(index).unwrap().click_secondary();
            user.window.run_steps(3);
            ["ʒ as in vision", "Apply"].into_iter().for_each(|button| user.click(button));
            assert!(user.saved()["words"].as_str().unwrap().contains('ʒ'), "{text}");
            user.click("Undo");
            assert_eq!(user.saved()["words"], text);
        }
    }
}

#[test]
fn the_language_can_be_chosen() {
    let mut user = User::new();
    user.write_words("cielo");
    user.click("Language");
    user.click("Italian");
    assert_eq!(user.plugin().settings().choice(Param::Language), Some("it"));
    assert!(user.sees("cie /tʃ"));
}

#[test]
fn each_later_language_is_in_the_menu_and_has_buttons_for_its_letters() {
    let mut user = User::new();
    for (language, letter) in [
        (Language::French, "œ"),
        (Language::Russian, "ы"),
        (Language::ChurchSlavonic, "ѣ"),
        (Language::BritishEnglish, "è"),
        (Language::GermanLatin, "æ"),
    ] {
        user.click("Language");
        user.pick(language.name());
        user.click(letter);
        let saved = user.saved();
        assert_eq!(saved["choices"]["language"], language.code());
        assert!(saved["words"].as_str().unwrap().ends_with(letter));
    }
}
