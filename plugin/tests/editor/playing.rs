use cantoria_editor::SMALLEST_SIZE;
use cantoria_instrument::{Param, Settings};
use egui::{Event, Modifiers, Shape};
use egui_kittest::kittest::{NodeT, Queryable};
use serde_json::json;

use crate::user::User;

fn learn(user: &mut User, control: &str, number: u8) {
    user.right_click(control);
    user.pick("Learn a MIDI controller");
    assert!(user.sees("Move the knob"), "{control}");
    user.listen(0.05);
    user.plugin().control(number, 10);
    user.listen(0.15);
    assert!(!user.sees("Move the knob"), "{control}");
}

#[test]
fn every_control_learns_a_controller_that_then_moves_it_and_is_saved() {
    let mut user = User::new();
    let mut waiting = Param::ALL.to_vec();
    for page in ["Words", "Playing", "Controls"] {
        user.click(page);
        waiting.retain(|&param| {
            let names =
                [param.name(), &format!("{} on", param.name()), "Line value"].map(String::from);
            let mut names = names.iter().skip(if param == Param::Line { 2 } else { 0 }).take(2);
            let Some(name) = names.find(|name| user.window.query_by_label(name).is_some()) else {
                return true;
            };
            learn(&mut user, name, 20);
            assert_eq!(user.saved()["controllers"]["20"], param.id());
            let [up, down] = [127, 0].map(|value| {
                user.plugin().control(20, value);
                user.plugin().settings()[param]
            });
            assert!(up > down, "{param:?}");
            false
        });
    }
    assert_eq!(waiting, []);
}

#[test]
fn a_controller_is_replaced_forgotten_and_put_back() {
    let mut user = User::new();
    user.click("Playing");
    let usual = user.saved()["controllers"].take();
    learn(&mut user, "Attack", 1);
    assert!(user.plugin().has_changed());
    user.right_click("Glide");
    user.pick("Forget CC 5");
    user.click("Controllers");
    user.pick("Breath");
    assert_eq!(
        user.saved()["controllers"],
        json!({"1": "attack", "65": "portamento", "72": "release"})
    );
    user.click("Controllers");
    user.pick("Use only the usual five");
    assert_eq!(user.saved()["controllers"], usual);
}

#[test]
fn learning_ends_when_it_is_stopped_or_the_window_closes() {
    for closes in [false, true] {
        let mut user = User::new();
        user.right_click("Reverb");
        user.pick("Learn a MIDI controller");
        if closes {
            user.plugin().close()
        } else {
            user.click("Stop learning")
        }
        user.listen(0.05);
        user.plugin().control(73, 127);
        user.listen(0.1);
        assert_eq!(user.plugin().settings()[Param::Attack], 100.0);
        assert_eq!(user.saved()["controllers"]["73"], "attack");
    }
}

#[test]
fn style_buttons_choose_combine_and_show_what_the_keys_chose() {
    let mut user = User::new();
    let lit = |user: &mut User| {
        user.listen(0.15);
        let buttons = user.window.query_all_by_label_contains(" style");
        let lit = buttons.filter(|node| node.accesskit_node().toggled() == Some(true.into()));
        lit.map(|node| node.accesskit_node().label().unwrap().replace(" style", ""))
            .collect::<Vec<_>>()
    };
    user.click("Playing");
    user.click("Staccato style");
    assert_eq!(lit(&mut user), ["Staccato"]);
    user.window.event(Event::ModifiersChanged(Modifiers::SHIFT));
    user.click("Whisper style");
    assert_eq!(lit(&mut user), ["Staccato", "Whisper"]);
    user.click("Style keys");
    user.pick("Eb1 to D2");
    assert_eq!(user.saved()["style_keys"], 27);
    user.listen(0.05);
    user.plugin().play(&[29]);
    assert_eq!(lit(&mut user), ["Marcato"]);
}

#[test]
fn choosing_another_preset_puts_the_articulation_back() {
    let mut user = User::new();
    for (preset, param) in [
        ("Epic choir", Param::Doubling),
        ("Whispering choir", Param::Whisper),
        ("Barbershop quartet", Param::Tuning),
    ] {
        user.click("Preset");
        user.pick(preset);
        assert_ne!(user.plugin().settings()[param], param.default());
        user.click("Preset");
        user.pick("Concert choir");
        assert_eq!(user.plugin().settings(), Settings::default());
    }
}

#[test]
fn at_the_smallest_size_no_name_or_value_is_cut_short() {
    let mut user = User::with_window(SMALLEST_SIZE, 1.0);
    ["Preset", "Epic choir"].into_iter().for_each(|button| user.click(button));
    for page in ["Playing", "Controls"] {
        user.click(page);
        let texts = user.window.output().shapes.iter().filter_map(|one| match &one.shape {
            Shape::Text(text) => Some(&text.galley),
            _ => None,
        });
        let (cut, whole): (Vec<_>, Vec<_>) = texts.partition(|galley| galley.elided);
        assert_eq!(cut.iter().map(|galley| galley.text()).collect::<Vec<_>>(), [""; 0]);
        assert!(whole.len() > 50);
    }
}
