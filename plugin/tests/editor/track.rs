//! The page of the track, the switches, and a score that gives only its words.

use cantoria_instrument::Param;
use egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;
use serde_json::json;

use crate::user::{User, demo_score, fronted_voice};

const NOTE: (&[u8], f32) = (&[67], 1.0);

fn with_track() -> User {
    let mut user = User::new();
    user.write_words("luna llena\nmesa");
    user.play_track(&[NOTE; 6]);
    user.click("Track");
    user
}

fn pins(user: &mut User) -> Vec<(i64, u64)> {
    let pins = user.saved()["pins"]["0"].as_array().cloned().unwrap_or_default();
    let pin = |pin: &serde_json::Value| {
        (pin["beat"].as_f64().unwrap().round() as i64, pin["row"].as_u64().unwrap())
    };
    pins.iter().map(pin).collect()
}

#[test]
fn the_roll_shows_each_syllable_and_marks_a_line_that_does_not_fit() {
    let mut user = with_track();
    assert!(user.sees("Note 3: lle-") && user.sees("Note 6: sa") && user.sees("Every line fits"));
    user.play_track(&[NOTE, (&[], 1.0), NOTE, NOTE, NOTE, NOTE]);
    assert!(user.sees("Line 1 has no note for “na”") && user.sees("Note 4: me-"));
    user.click("Clear pins");
    assert!(user.sees("Play your track once") && pins(&mut user).is_empty());
}

#[test]
fn a_melisma_and_a_retyped_syllable_are_written_into_the_words_and_can_be_undone() {
    let mut user = with_track();
    ["Note 2: na", "Melisma"].into_iter().for_each(|label| user.click(label));
    assert_eq!(user.saved()["words"], "lu _ -na llena\nmesa");
    assert!(user.sees("1 line does not fit") && user.sees("Note 5: me-"));
    ["Note 5: me-", "Syllable"].into_iter().for_each(|label| user.click(label));
    user.types("ro");
    user.press(Modifiers::NONE, Key::Enter);
    assert_eq!(user.saved()["words"], "lu _ -na llena\nro-sa");
    ["Words", "Undo", "Undo"].into_iter().for_each(|label| user.click(label));
    assert_eq!(user.saved()["words"], "luna llena\nmesa");
    assert_eq!(pins(&mut user), [(0, 0), (4, 1)]);
}

#[test]
fn a_line_that_is_pinned_by_hand_moves_there_and_stays() {
    let mut user = with_track();
    ["Note 4: na", "Pin a line here"].into_iter().for_each(|label| user.click(label));
    user.pick("2  mesa");
    user.play_track(&[NOTE; 6]);
    assert_eq!(pins(&mut user), [(0, 0), (3, 1)]);
    assert!(user.sees("Note 4: me-") && user.sees("Line 2 has a spare note"));
}

#[test]
fn a_switch_on_the_screen_moves_through_the_words() {
    let mut user = User::new();
    user.write_words("luna\nmesa");
    for pressed in [true, false] {
        user.mouse(user.place_of("Next line"), pressed);
        user.listen(0.1);
    }
    assert_eq!(user.plugin().backend().read_meters(&mut Vec::new()).sections[0].next, 2);
}

#[test]
fn a_score_gives_only_its_words_from_a_typed_start_and_is_corrected() {
    let mut user = User::new();
    user.open_score(&demo_score());
    user.click("Score Playback");
    user.pick("Words only");
    user.click("Words of");
    user.pick("Tenor");
    user.click("Start beat");
    user.types("9");
    user.press(Modifiers::NONE, Key::Enter);
    let strip = user.window.get_by_label("Syllables of Soprano").rect();
    [true, false]
        .into_iter()
        .for_each(|down| user.mouse(strip.left_center() + vec2(200.0, 0.0), down));
    user.window.run_steps(3);
    user.press(Modifiers::COMMAND, Key::A);
    user.types("sol");
    user.press(Modifiers::NONE, Key::Enter);
    user.wait_until(|user| user.saved()["score"]["corrections"][0]["text"] == "sol");
    let saved = user.saved();
    assert_eq!(
        (&saved["score"]["start_beat"], &saved["score"]["words_part"]),
        (&json!(8.0), &json!("Tenor"))
    );
    assert_eq!(saved["choices"], json!({"playback": "words"}));
    let score = user.plugin().backend().score().unwrap().score;
    assert!(score.parts[0].phonemes().any(|sounds| sounds.starts_with("so")));
}

#[test]
fn every_change_marks_the_project_as_changed_and_looking_does_not() {
    let changes: [fn(&mut User); 7] = [
        |user| user.write_words("a"),
        |user| ["Track", "Clear pins"].into_iter().for_each(|label| user.click(label)),
        |user| {
            ["Controls", "Score Playback", "Words only"]
                .into_iter()
                .for_each(|label| user.click(label))
        },
        |user| user.plugin().backend().set_pedals([].into()),
        |user| user.open_voice(&fronted_voice()),
        |user| user.open_score(&demo_score()),
        |user| {
            user.click("Close the score");
            user.wait_until(|user| user.sees("Open a score…"));
        },
    ];
    let mut user = with_track();
    user.plugin().has_changed();
    for (index, change) in changes.into_iter().enumerate() {
        user.click(if index == 6 { "Score" } else { "Words" });
        assert!(!user.plugin().has_changed(), "before change {index}");
        change(&mut user);
        assert!(user.plugin().has_changed(), "change {index}");
    }
}

#[test]
fn a_later_language_is_sung_and_saved_and_shown_again() {
    let mut user = User::new();
    user.write_words("chou");
    user.click("Language");
    user.pick("French");
    assert_eq!(user.saved()["choices"], json!({"language": "fr"}));
    assert_eq!(user.plugin().settings().choice(Param::Language), Some("auto"));
    let (saved, mut other) = (user.plugin().save(), User::new());
    other.plugin().load(&saved);
    other.window.run_steps(2);
    assert_eq!(other.window.get_by_label("Language").value().unwrap(), "French");
    assert!(other.sees("/ʃu/"));
}
