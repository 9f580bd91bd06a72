use cantoria_dsp::Section;
use cantoria_instrument::{Event, UiCommand};
use cantoria_lyrics::Message;

use crate::harness::Harness;

#[test]
fn a_key_switch_goes_to_the_next_line() {
    let mut choir = Harness::with_words("luna\nmesa");
    choir.play(&[67]);
    choir.press(0, &[24]);
    assert_eq!(choir.play(&[67]), "soprano 67 me");
}

#[test]
fn a_section_sings_words_of_its_own() {
    let mut choir = Harness::with_words("");
    let own = [(Section::Bass, "mesa".to_owned())].into();
    choir.store.set_words("luna".into(), &own, &choir.settings);
    assert_eq!(choir.play(&[67, 43]), "soprano 67 lu, bass 43 me");
}

#[test]
fn a_syllable_from_the_host_takes_the_place_of_the_typed_one() {
    let mut choir = Harness::with_words("luna");
    choir.send(Event::Words(&Message::parse(b"\xF0\x7D\x4C\x00sol\xF7").unwrap()));
    assert_eq!([choir.play(&[67]), choir.play(&[69])], ["soprano 67 sol", "soprano 69 lu"]);
}

#[test]
fn the_editor_says_where_the_next_key_starts() {
    let mut choir = Harness::with_words("luna mesa");
    choir.command(UiCommand::StartFrom { section: Section::Soprano, entry: 3 });
    assert_eq!(choir.play(&[67]), "soprano 67 sa");
}

#[test]
fn a_reopened_track_that_starts_in_the_middle_has_the_right_syllable() {
    let mut choir = Harness::with_words("luna mesa");
    choir.beat = Some(0.0);
    for key in [60, 62, 64, 65] {
        choir.play(&[key]);
    }
    let mut choir = choir.reopen();
    choir.beat = Some(2.0);
    assert_eq!(choir.play(&[64]), "soprano 64 me");
}

#[test]
fn a_melisma_opens_on_its_first_note_and_closes_on_its_last() {
    let mut choir = Harness::with_words("sol _ _");
    let sung = [67, 69, 71].map(|key| choir.play(&[key]));
    assert_eq!(sung, ["soprano 67 so", "soprano 69 o", "soprano 71 ol"]);
}
