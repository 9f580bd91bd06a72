use cantoria_tests::{cents, hertz};

use super::*;

/// The key every 5 ms, of a voice between G3 and the G above.
fn keys(sound: &Sound, from: f64, to: f64) -> Vec<f64> {
    let mut key = 55.0;
    let times = (0..((to - from) * 200.0) as u32).map(|step| from + f64::from(step) / 200.0);
    let follow = |t: f64| {
        key += cents(sound.pitch_near(key, t - 0.012..t + 0.012), key) / 100.0;
        key
    };
    times.map(follow).collect()
}

/// The time between a tenth and nine tenths of the way from G3 to `key`.
fn slide_seconds(second: Note, rendering: Rendering) -> f64 {
    let keys = keys(&tenor(&[note(0.5, 2.0, 55, &[A]), second], rendering), 0.8, 3.2);
    let passes =
        |share| keys.iter().position(|&key| key > 55.0 + share * f64::from(second.key - 55.0));
    (passes(0.9).unwrap() - passes(0.1).unwrap()) as f64 / 200.0
}

#[test]
fn a_singers_own_slide_grows_with_the_interval() {
    let [step, octave] = [57, 67].map(|key| slide_seconds(note(2.0, 3.5, key, &[A]), solo()));
    assert!(step < 0.05 && octave > 1.7 * step, "{step} {octave}");
}

#[test]
fn a_set_glide_takes_its_time_at_any_interval() {
    for (key, ms) in [(57, 300.0), (67, 300.0), (62, 1000.0)] {
        let seconds =
            slide_seconds(note(2.0, 3.5, key, &[A]), with(solo(), EngineParam::Glide, ms));
        assert!((seconds - 0.8e-3 * f64::from(ms)).abs() < 0.03, "{seconds}");
    }
}

#[test]
fn a_glissando_arrives_on_its_beat() {
    let second = marked(note(2.5, 3.5, 62, &[A]), |mark| mark.glide_seconds = 1.5);
    let keys = keys(&tenor(&[note(0.5, 2.5, 55, &[A]), second], solo()), 0.8, 2.7);
    for (step, key) in [(30, 55.0), (190, 58.5), (355, 62.0)] {
        assert!((keys[step] - key).abs() < 0.25, "{} for {key}", keys[step]);
    }
}

#[test]
fn a_scoop_comes_from_below_and_a_fall_goes_down() {
    let both = marked(note(0.5, 1.5, 55, &[A]), |mark| (mark.scoops, mark.falls) = (true, true));
    let sound = tenor(&[both], solo());
    assert!(cents(sound.pitch_near(53.0, 0.52..0.56), 55.0) < -200.0);
    let keys = keys(&sound, 1.0, 1.8);
    assert!((keys[90] - 55.0).abs() < 0.05 && keys[159] < 50.0, "{keys:?}");
}

fn chords(chords: &[[u8; 3]]) -> Song {
    let line = |voice: usize| {
        let notes = (0..)
            .zip(chords)
            .map(|(n, keys)| note(0.5 + f64::from(n), 1.5 + f64::from(n), keys[voice], &[U]));
        Line::new(Section::Alto, notes.collect())
    };
    Song { lines: (0..3).map(line).collect() }
}

#[test]
fn just_chords_are_pure_and_do_not_drift() {
    // Tuned by their common notes, these four would sink by 22 cents each time round.
    let round = [[60, 64, 67], [60, 64, 69], [62, 65, 69], [62, 67, 71]];
    let pure = [[0.0, -13.7, 2.0], [15.6, 2.0, 0.0], [0.0, 15.6, 2.0], [2.0, 0.0, -13.7]];
    let song = chords(&round.repeat(3));
    for (tuning, share) in [(0.0, 0.0), (1.0, 1.0)] {
        for voice in 0..3 {
            // A line that is rendered alone is still tuned to the others.
            let alone =
                Rendering { audible: 1 << voice, ..with(solo(), EngineParam::Tuning, tuning) };
            let sound = render(&song, &alone);
            for chord in 0..12 {
                let (key, start) = (f64::from(round[chord % 4][voice]), chord as f64 + 0.9);
                let off = cents(sound.pitch_near(key, start..start + 0.4), key);
                assert!(
                    (off - share * pure[chord % 4][voice]).abs() < 1.0,
                    "{chord}, {voice}: {off}"
                );
            }
        }
    }
}

#[test]
fn a_just_third_from_the_keyboard_has_386_cents() {
    let notes = [note(0.1, 3.0, 55, &[U]), note(0.1, 3.0, 59, &[U])];
    let sound = automated(&notes, |_| solo().settings.with(EngineParam::Tuning, 1.0));
    let [root, third] = [55.0, 59.0].map(|key| sound.pitch_near(key, 1.0..2.5));
    let interval = 1200.0 * (third / root).log2();
    println!("{interval:.1} cents");
    assert!((interval - 386.3).abs() < 0.5 && (root - hertz(55.0)).abs() < 0.1);
}

#[test]
fn the_pitch_of_a_and_a_quarter_tone_are_sung() {
    let at = |key: f32, hz| {
        let rendering = with(with(solo(), EngineParam::Tuning, 1.0), EngineParam::PitchOfA, hz);
        tenor(&[Note { key, ..note(0.5, 2.0, 0, &[A]) }], rendering).pitch_near(57.0, 0.9..1.8)
    };
    assert!((at(57.0, 415.0) - 207.5).abs() < 0.1 && (at(57.0, 442.0) - 221.0).abs() < 0.1);
    assert!((at(57.5, 440.0) - hertz(57.5)).abs() < 0.1);
}
