use cantoria_dsp::Section;
use cantoria_instrument::{Event, Param, UiCommand};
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

fn send_words(choir: &mut Harness, channel: u8, text: &str) {
    let bytes = [&[0x7D, 0x4C, channel], text.as_bytes()].concat();
    choir.send(Event::Words(&Message::parse(&bytes).unwrap()));
}

#[test]
fn a_chord_of_four_with_a_syllable_for_each_part_starts_at_the_next_tick() {
    let mut choir = Harness::with_words("");
    choir.set(Param::Routing, "channels");
    for (channel, (key, text)) in (0..).zip([(72, "sol"), (64, "mar"), (55, "flor"), (48, "gris")])
    {
        send_words(&mut choir, channel, text);
        choir.press(channel, &[key]);
    }
    choir.wait_frames(1);
    assert_eq!(choir.singing(), "soprano 72 sol, alto 64 maɾ, tenor 55 floɾ, bass 48 ɡɾis");
}

#[test]
fn words_over_the_budget_wait_with_their_keys_and_none_is_lost() {
    // The larger flood overfills the queue.
    for (tags, seconds) in [(0, 0.01), (2000, 0.1)] {
        let mut choir = Harness::with_words("");
        choir.set(Param::Routing, "soprano");
        (0..tags).for_each(|_| send_words(&mut choir, 0, "[language=es]"));
        let syllables = ["la", "me", "ni", "so", "tu", "fa", "pe", "mi"].repeat(2);
        for (channel, text) in (0..).zip(&syllables) {
            send_words(&mut choir, channel, text);
            choir.press(channel, &[80 - channel]);
        }
        choir.wait_frames(1);
        assert_eq!(choir.singing(), "", "all was pronounced in one tick");
        choir.wait(seconds);
        let notes =
            (0..).zip(syllables).map(|(below, text)| format!("soprano {} {text}", 80 - below));
        assert_eq!(choir.singing(), notes.collect::<Vec<_>>().join(", "));
    }
}

#[test]
fn a_key_that_is_lifted_while_it_waits_does_not_stick() {
    let mut choir = Harness::with_words("");
    (0..100).for_each(|_| send_words(&mut choir, 0, "[language=es]"));
    choir.press(0, &[67]);
    choir.lift(0, &[67]);
    choir.press(0, &[48]);
    choir.wait(0.1);
    assert!(choir.singing().ends_with(" 48 a") && !choir.singing().contains("67"));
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
