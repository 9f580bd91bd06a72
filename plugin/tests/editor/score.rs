use cantoria_instrument::Param;
use serde_json::json;

use crate::user::{User, demo_score};

fn playhead(user: &mut User) -> Option<f64> {
    user.plugin().backend().read_meters(&mut Vec::new()).playhead
}

fn words_of_parts(user: &mut User) -> Vec<String> {
    user.plugin().backend().score().unwrap().score.parts.iter().map(|part| part.words()).collect()
}

#[test]
fn a_good_score_is_shown_saved_and_sung() {
    let mut user = User::new();
    std::fs::copy(demo_score(), user.home.path().join("rima.mid")).unwrap();
    ["Score", "Open a score…", "rima.mid", "Open"]
        .into_iter()
        .for_each(|button| user.click(button));
    user.wait_until(|user| user.sees("Por una mirada"));
    assert!(
        ["Soprano", "Alto", "Tenor", "Bass"].iter().all(|part| user.sees(&format!("Mute {part}")))
    );
    assert_eq!(user.saved()["score"]["name"], "rima.mid");

    user.click("Play");
    user.plugin().sing(1.5);
    assert!(user.listen(0.5) > 0.01);
    assert!((playhead(&mut user).unwrap() - 2.0).abs() < 0.1);
    user.click("Stop");
    user.listen(0.1);
    assert_eq!((playhead(&mut user), user.plugin().settings()[Param::Playback]), (None, 0.0));

    user.click("Close the score");
    user.wait_until(|user| user.saved()["score"].is_null());
}

#[test]
fn a_bad_score_is_refused_with_the_cause_and_the_open_one_stays() {
    let mut user = User::new();
    user.open_score(&demo_score());
    let before = user.saved();
    let file = user.home.path().join("letter.mid");
    std::fs::write(&file, "Dear choir,").unwrap();
    user.open_score(&file);
    assert!(user.sees("Cannot open letter.mid: not a MIDI, karaoke, MusicXML or .pho file."));
    user.open_score(&file.with_file_name("gone.mid"));
    assert!(user.sees("Cannot open gone.mid: "));
    assert_eq!(user.saved(), before);
    user.click("Dismiss");
    assert!(!user.sees("Cannot open"));
}

#[test]
fn a_damaged_score_is_opened_with_the_readers_warning() {
    let mut user = User::new();
    let (file, bytes) = (user.home.path().join("cut.mid"), std::fs::read(demo_score()).unwrap());
    std::fs::write(&file, &bytes[..bytes.len() - 100]).unwrap();
    user.open_score(&file);
    let score = user.plugin().backend().score().unwrap().score;
    assert!(user.sees(&score.warnings[0].message[1..]));
}

#[test]
fn a_part_is_muted_and_recast_while_the_score_goes_on() {
    let mut user = User::new();
    user.open_score(&demo_score());
    user.click("Play");
    user.plugin().sing(3.0);
    ["Mute Soprano", "Voice of Tenor"].into_iter().for_each(|button| user.click(button));
    user.pick("Bass");
    user.wait_until(|user| user.saved()["score"]["voices"] == json!({"Tenor": "bass"}));
    assert_eq!(user.saved()["score"]["muted"], json!(["Soprano"]));
    user.plugin().sing(0.85);
    let meters = user.plugin().backend().read_meters(&mut Vec::new());
    assert!(meters.playhead.unwrap() > 3.7);
    assert_eq!(meters.sections.map(|section| section.singing), [false, true, false, true]);
}

#[test]
fn play_starts_at_the_bar_that_was_clicked_and_stops_after_the_end() {
    let mut user = User::new();
    user.open_score(&demo_score());
    ["Zoom out"; 3].into_iter().chain(["Bars", "Play"]).for_each(|button| user.click(button));
    user.listen(0.1);
    let bars = (playhead(&mut user).unwrap() - 0.1) / (3.0 * 60.0 / 88.0);
    assert!(bars > 2.0 && (bars - bars.round()).abs() < 0.01, "{bars}");
    user.plugin().sing(30.0);
    user.listen(0.1);
    assert!(user.sees("Play") && playhead(&mut user).is_none());
}

#[test]
fn a_verse_is_chosen_for_the_score_or_for_one_part() {
    let part = |id: &str, octave: u8| {
        let note = format!(
            "<note><pitch><step>C</step><octave>{octave}</octave></pitch><duration>4</duration>\
             <lyric number='1'><text>sol</text></lyric><lyric number='2'><text>mar</text></lyric></note>"
        );
        format!(
            "<part id='{id}'><measure><attributes><divisions>1</divisions></attributes>{note}</measure></part>"
        )
    };
    let list = ["Soprano", "Bass"]
        .map(|id| format!("<score-part id='{id}'><part-name>{id}</part-name></score-part>"));
    let parts = part("Soprano", 5) + &part("Bass", 3);
    let xml =
        format!("<score-partwise><part-list>{}</part-list>{parts}</score-partwise>", list.concat());
    let mut user = User::new();
    let file = user.home.path().join("hymn.musicxml");
    std::fs::write(&file, xml).unwrap();
    user.open_score(&file);
    user.click("Verse");
    user.pick("Verse 2");
    user.wait_until(|user| words_of_parts(user) == ["mar", "mar"]);
    user.click("Verse of Bass");
    user.pick("Verse 1");
    user.wait_until(|user| words_of_parts(user) == ["mar", "sol"]);

    let (project, mut later) = (user.plugin().save(), User::new());
    later.plugin().load(&project);
    assert_eq!(words_of_parts(&mut later), ["mar", "sol"]);
}
