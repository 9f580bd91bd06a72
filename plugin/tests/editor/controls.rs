use cantoria_editor::{ParamGesture, SMALLEST_SIZE};
use cantoria_instrument::Param;
use egui::{Event, Key, Modifiers, Rect, Role, vec2};
use egui_kittest::kittest::{NodeT, Queryable};

use crate::user::{User, demo_score};

fn drag_up(user: &mut User, label: &str, points: f32) {
    let from = user.place_of(label);
    user.mouse(from, true);
    for step in 1..=4u8 {
        user.window.hover_at(from - vec2(0.0, points * f32::from(step) / 4.0));
        user.window.step();
    }
    user.mouse(from - vec2(0.0, points), false);
}

fn type_value(user: &mut User, label: &str, text: &str) {
    user.click(label);
    user.types(text);
    user.press(Modifiers::NONE, Key::Enter);
}

#[test]
fn a_drag_is_one_gesture_and_shift_makes_it_fine() {
    let mut user = User::new();
    drag_up(&mut user, "Vibrato", 44.0);
    let coarse = user.plugin().settings()[Param::Vibrato];
    assert!((coarse - Param::Vibrato.default() - 20.0).abs() < 0.1, "{coarse}");
    let gestures = user.plugin().gestures();
    let [(Param::Vibrato, ParamGesture::Begin), moves @ .., (Param::Vibrato, ParamGesture::End)] =
        &gestures[..]
    else {
        panic!("{gestures:?}")
    };
    assert!(moves.len() > 1 && moves.iter().all(|one| matches!(one.1, ParamGesture::Set(_))));

    user.window.event(Event::ModifiersChanged(Modifiers::SHIFT));
    drag_up(&mut user, "Vibrato", 44.0);
    assert!((user.plugin().settings()[Param::Vibrato] - coarse - 2.0).abs() < 0.1);
}

#[test]
fn a_value_is_typed_and_a_double_click_resets_it() {
    let mut user = User::new();
    type_value(&mut user, "Consonant Duration value", "150 %");
    assert_eq!(user.plugin().settings()[Param::ConsonantDuration].round(), 150.0);
    type_value(&mut user, "Consonant Duration value", "900");
    assert!(user.sees("Consonant Duration cannot be \"900\"; it takes 50 to 200"));
    assert_eq!(user.plugin().settings()[Param::ConsonantDuration].round(), 150.0);
    let knob = user.place_of("Consonant Duration");
    [true, false, true, false].into_iter().for_each(|pressed| user.mouse(knob, pressed));
    assert_eq!(user.plugin().settings()[Param::ConsonantDuration].round(), 100.0);
}

#[test]
fn every_parameter_has_a_control() {
    let mut user = User::new();
    let mut missing = Param::ALL.to_vec();
    for page in ["Words", "Playing", "Controls"] {
        user.click(page);
        missing.retain(|param| {
            let names = [param.name().to_owned(), format!("{} on", param.name())];
            names.iter().all(|name| user.window.query_by_label(name).is_none())
        });
    }
    assert_eq!(missing, []);
}

#[test]
fn a_preset_changes_the_sound_and_leaves_the_words_and_the_routing() {
    let mut user = User::new();
    user.write_words("Amen");
    ["Controls", "Routing", "Basses", "Look-ahead on"]
        .into_iter()
        .for_each(|button| user.click(button));
    ["Preset", "Cathedral"].into_iter().for_each(|button| user.click(button));
    let settings = user.plugin().settings();
    assert!(settings[Param::HallSize] > 5.0 && settings[Param::Singers] == 16.0);
    assert_eq!((settings.choice(Param::Routing), settings[Param::LookAhead]), (Some("bass"), 1.0));
    assert_eq!(user.saved()["words"], "Amen");
    assert_eq!(user.window.get_by_label("Preset").value().unwrap(), "Cathedral");
    drag_up(&mut user, "Jitter", 20.0);
    assert_eq!(user.window.get_by_label("Preset").value().unwrap(), "Cathedral (edited)");
}

#[test]
fn a_users_preset_is_saved_and_recalled_and_a_damaged_one_is_explained() {
    let mut user = User::new();
    type_value(&mut user, "Tenor Level value", "-4.5");
    user.click("Save…");
    user.types("Vespers / men");
    user.click("Save");
    std::fs::write(user.home.path().join(".presets/torn.json"), "{").unwrap();
    ["Preset", "Monks", "Preset", "torn.json"].into_iter().for_each(|button| user.click(button));
    assert!(user.sees("Cannot use the preset torn.json: it is damaged"));
    ["Preset", "Vespers / men"].into_iter().for_each(|button| user.click(button));
    let settings = user.plugin().settings();
    assert!((settings[Param::TenorLevel] + 4.5).abs() < 1e-3);
    assert_eq!(settings.choice(Param::SopranoVoice), Some("soprano"));
}

#[test]
fn the_keyboard_sings_and_solo_leaves_one_section() {
    let mut user = User::new();
    ["Major", "Bass Solo"].into_iter().for_each(|button| user.click(button));
    user.mouse(user.place_of("C4") + vec2(0.0, 20.0), true);
    user.plugin().sing(0.4);
    assert!(user.listen(0.1) > 0.005);
    user.plugin().sing(0.05);
    let sections = user.plugin().backend().read_meters(&mut Vec::new()).sections;
    assert_eq!(sections.map(|section| section.keys.trailing_zeros()), [64, 60, 55, 48]);
    assert_eq!(sections.map(|section| section.peak > 1e-3), [false, false, false, true]);
}

#[test]
fn closing_the_window_lifts_its_keys_and_ends_its_gesture() {
    let mut user = User::new();
    user.mouse(user.place_of("C4") + vec2(0.0, 20.0), true);
    assert!(user.listen(0.3) > 0.005);
    user.plugin().close();
    assert!(user.plugin().sing(5.0).ends_with(&[0.0; 100]));

    let mut user = User::new();
    let knob = user.place_of("Reverb");
    user.mouse(knob, true);
    user.window.hover_at(knob - vec2(0.0, 30.0));
    user.window.step();
    user.plugin().close();
    assert_eq!(user.plugin().gestures().last(), Some(&(Param::Reverb, ParamGesture::End)));
}

#[test]
fn the_window_rests_once_the_sound_has_died_away() {
    let mut user = User::new();
    user.write_words("Amen");
    let rests = |user: &User| {
        user.window
            .output()
            .viewport_output
            .values()
            .all(|output| output.repaint_delay.as_secs() > 3600)
    };
    user.plugin().play(&[60]);
    user.listen(0.3);
    assert!(!rests(&user));
    user.plugin().play(&[]);
    user.plugin().sing(5.0);
    user.listen(2.0);
    assert!(rests(&user));
}

#[test]
fn at_the_smallest_size_no_control_is_cut_off_or_covers_another() {
    let mut user = User::with_window(SMALLEST_SIZE, 1.0);
    for section in ["Soprano", "Alto", "Tenor"] {
        user.click("Add a section");
        user.pick(section);
    }
    user.open_score(&demo_score());
    user.click("Score Playback");
    user.pick("Words only");
    user.play_track(&[(&[60], 1.0), (&[62], 1.0)]);
    for page in ["Words", "Track", "Score", "Playing", "Controls"] {
        user.click(page);
        let nodes = [Role::Button, Role::Slider].map(|role| user.window.query_all_by_role(role));
        let named = nodes
            .into_iter()
            .flatten()
            .map(|node| (node.accesskit_node().label().unwrap(), node.rect()));
        let is_black_key = |name: &str| name.contains(['♯', '♭']);
        let controls: Vec<_> = named.filter(|control| !is_black_key(&control.0)).collect();
        for (index, (name, rect)) in controls.iter().enumerate() {
            assert!(
                Rect::ZERO
                    .with_max_x(SMALLEST_SIZE.x)
                    .with_max_y(SMALLEST_SIZE.y)
                    .contains_rect(*rect),
                "{name}"
            );
            for (other, place) in &controls[..index] {
                assert!(!rect.shrink(0.5).intersects(*place), "{name} and {other}");
            }
        }
    }
}
