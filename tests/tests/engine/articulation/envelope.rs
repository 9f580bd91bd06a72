use cantoria_dsp::Join;

use super::*;

fn ring_db(sound: &Sound) -> f64 {
    sound.band_db(2000.0..5000.0, 0.9..1.7) - sound.db(0.9..1.7)
}

/// The first time at which the level is over `db`, or the last.
fn times_over(sound: &Sound, db: f64) -> (f64, f64) {
    let times = (2..(200.0 * sound.seconds()) as u32 - 2).map(|step| f64::from(step) / 200.0);
    let over: Vec<_> = times.filter(|&t| sound.db(t - 0.005..t + 0.005) > db).collect();
    (over[0], over[over.len() - 1])
}

#[test]
fn fortissimo_rings_in_every_section_and_vowel() {
    for (section, key) in Section::ALL.into_iter().zip([72, 64, 57, 48]) {
        for (vowel, rendering) in [(A, solo()), (O, solo()), (E, dry()), (A, Rendering::default())]
        {
            let [middling, loud] = [90.0, 127.0].map(|velocity| {
                let note = Note { velocity: velocity / 127.0, ..note(0.5, 2.0, key, &[vowel]) };
                ring_db(&render(&song(section, &[note]), &rendering))
            });
            println!("{section:?} {vowel}: {:.1} dB", loud - middling);
            // An e has a quarter of its power there already, and so has less to gain.
            assert!(loud - middling >= if vowel == E { 3.5 } else { 5.0 });
        }
    }
}

#[test]
fn dynamics_go_from_a_dark_breathy_pianissimo_to_a_bright_fortissimo() {
    let [soft, usual, loud] = [-18.0, 0.0, 6.0]
        .map(|db| tenor(&[note(0.5, 2.0, 57, &[A])], with(solo(), EngineParam::Dynamics, db)));
    let between_harmonics =
        |sound: &Sound| sound.band_db(1390.0..1470.0, 0.9..1.7) - sound.db(0.9..1.7);
    assert!((soft.db(0.9..1.7) - usual.db(0.9..1.7) + 18.0).abs() < 1.0);
    assert!((loud.db(0.9..1.7) - usual.db(0.9..1.7) - 6.0).abs() < 1.0);
    let [dark, plain, bright] = [&soft, &usual, &loud].map(ring_db);
    assert!(dark < plain - 3.0 && bright > plain + 6.0, "{dark:.1}, {plain:.1} and {bright:.1} dB");
    assert!(between_harmonics(&soft) > between_harmonics(&usual) + 6.0);
}

#[test]
fn a_marcato_stands_out_over_the_held_note() {
    let plain = note(0.5, 2.0, 55, &[A]);
    for rendering in [solo(), dry(), Rendering { live: true, ..dry() }] {
        let over = |sound: Sound| sound.db(0.52..0.62) - sound.db(1.0..1.7);
        assert!(over(tenor(&[plain], rendering)) < 2.0);
        assert!(over(tenor(&[plain], with(rendering, EngineParam::Attack, 100.0))) > 4.0);
        assert!(over(tenor(&[marked(plain, |mark| mark.attack = 1.0)], rendering)) > 4.0);
    }
}

#[test]
fn a_slurred_note_takes_no_attack_from_the_parameter() {
    let (first, second) = (note(0.5, 1.5, 55, &[A]), note(1.5, 2.5, 57, &[A]));
    let over = |second| {
        let sound = tenor(&[first, second], with(solo(), EngineParam::Attack, 100.0));
        sound.db(1.52..1.6) - sound.db(1.9..2.3)
    };
    assert!(over(second) > 4.0 && over(marked(second, |mark| mark.join = Join::Slurred)) < 1.0);
}

#[test]
fn a_soft_entry_swells_for_a_third_of_a_second() {
    let rise = |attack| {
        let sound = tenor(&[note(0.5, 2.5, 55, &[A])], with(solo(), EngineParam::Attack, attack));
        let held = sound.db(1.5..2.2);
        times_over(&sound, held - 3.0).0 - times_over(&sound, held - 20.0).0
    };
    assert!(rise(0.0) < 0.05 && rise(-100.0) > 0.3, "{}", rise(-100.0));
    assert!((0.1..0.3).contains(&rise(-50.0)));
}

#[test]
fn release_goes_from_a_long_fade_to_a_clipped_end() {
    for live in [false, true] {
        let [long, usual, clipped] = [-100.0, 0.0, 100.0].map(|release| {
            let rendering = with(Rendering { live, ..solo() }, EngineParam::Release, release);
            let sound = tenor(&[note(0.5, 1.5, 55, &[A])], rendering);
            times_over(&sound, sound.db(0.9..1.3) - 25.0).1 - 1.5
        });
        assert!(long > 0.6 && usual < 0.07 && clipped < usual - 0.02, "{long} {usual} {clipped}");
    }
}

#[test]
fn a_staccato_has_half_its_length_or_less_from_a_key_and_keeps_its_consonants() {
    let short = |start| marked(note(start, start + 1.0, 55, &[A, S]), |mark| mark.staccato = true);
    for (live, over) in [(false, 0.55), (true, 0.35)] {
        let sound = tenor(&[short(0.5), short(1.5)], Rendering { live, ..solo() });
        for start in [0.5, 1.5] {
            assert!(sound.db(start + 0.03..start + 0.11) > -35.0);
            assert!(sound.hiss_seconds(start..start + over) > 0.05);
            assert!(sound.db(start + over..start + 0.9) < -80.0);
        }
    }
}

#[test]
fn a_breath_mark_is_never_sung_through() {
    let next = marked(note(1.5, 2.5, 57, &[M, A]), |mark| mark.join = Join::AfterBreath);
    for end in [1.4, 1.5] {
        let sound = tenor(&[note(0.5, end, 55, &[A]), next], solo());
        assert!(sound.db(1.32..1.35) < sound.db(0.8..1.0) - 35.0);
        sound.assert_vowels_start_at(&[1.5], 0.2..0.5);
    }
}
