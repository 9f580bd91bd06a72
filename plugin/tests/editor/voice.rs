use crate::user::{User, demo_score, fronted_voice};

/// Whether, a moment from now, the basses' second formant is nearer the recorded voice's 1,400 Hz
/// than the built-in one's 1,240.
fn is_fronted(user: &mut User) -> bool {
    assert!(user.listen(0.3) > 0.005);
    user.plugin().backend().read_meters(&mut Vec::new()).sections[3].formants_hz[1] > 1320.0
}

fn choose(user: &mut User, voice: &str) {
    user.click("Voice");
    user.pick(voice);
    user.wait_until(|user| user.voice() == voice);
}

#[test]
fn a_voice_is_opened_under_a_held_note_and_the_built_in_one_comes_back() {
    let mut user = User::new();
    user.plugin().play(&[45]);
    assert!(!is_fronted(&mut user));
    assert_eq!(user.voice(), "Built-in voice");
    std::fs::copy(fronted_voice(), user.home.path().join("Ana.voice")).unwrap();
    ["Voice", "Open a voice…", "Ana.voice", "Open"].into_iter().for_each(|name| user.click(name));
    user.wait_until(|user| user.voice() == "Ana");
    assert!(is_fronted(&mut user));

    choose(&mut user, "Built-in voice");
    assert!(!is_fronted(&mut user) && user.saved()["voice"].is_null());
}

#[test]
fn a_project_sings_its_voice_without_the_file_and_a_look_at_the_built_in_one_loses_nothing() {
    let mut user = User::new();
    let file = user.home.path().join("Ana.voice");
    std::fs::copy(fronted_voice(), &file).unwrap();
    user.open_voice(&file);
    let project = user.plugin().save();
    drop(user);

    let mut later = User::new();
    later.plugin().load(&project);
    later.plugin().play(&[45]);
    assert!(is_fronted(&mut later));
    choose(&mut later, "Built-in voice");
    choose(&mut later, "Ana");
    assert_eq!(later.plugin().save(), project);
}

#[test]
fn a_bad_voice_is_refused_with_the_cause_and_the_singing_one_stays() {
    let mut user = User::new();
    user.open_voice(&fronted_voice());
    let before = user.saved();
    let (torn, bytes) = (user.home.path().join("torn.voice"), std::fs::read(fronted_voice()));
    std::fs::write(&torn, &bytes.unwrap()[..200]).unwrap();
    for (path, problem) in [
        (demo_score(), "Cannot sing with demo.mid: it is not a voice"),
        (torn.with_file_name("gone.voice"), "Cannot sing with gone.voice: "),
        (torn, "Cannot sing with torn.voice: the voice is damaged"),
    ] {
        user.open_voice(&path);
        assert!(user.sees(problem), "{problem}");
    }
    assert_eq!((user.saved(), user.voice()), (before, "fronted".to_owned()));
}

#[test]
fn a_preset_keeps_the_voice() {
    let mut user = User::new();
    user.open_voice(&fronted_voice());
    ["Preset", "Monks"].into_iter().for_each(|button| user.click(button));
    user.plugin().play(&[45]);
    assert!(is_fronted(&mut user) && user.voice() == "fronted");
}
