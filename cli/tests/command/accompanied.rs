//! `render` with an accompaniment, and into MP3.

use crate::Folder;
use crate::files::midi::{midi, track};
use crate::listen::{Sound, tags};
use crate::sf2::sine_soundfont;

const PLAIN: &str = "--singers 1 --set vibrato=0 --set jitter=0 --depth float";

/// The piano plays C3 with the singer's first syllable, and then F#3 after she has finished.
fn with_song() -> Folder {
    let folder = Folder::new();
    let soprano = track("Soprano").notes("A4 A4").lyrics("Stra|da ");
    let piano = track("Piano").channel(1).program(0).notes("C3:2 r F#3:2");
    folder.put("song.mid", midi(&[soprano, piano]));
    folder.put("sine.sf2", sine_soundfont());
    folder
}

#[test]
fn the_instruments_are_silent_unless_asked_for_and_then_play_to_their_own_end() {
    let folder = with_song();
    let render = |flags: &str| {
        folder.run(&format!("render song.mid -o a.wav --reverb 0 {PLAIN}{flags}"));
        Sound::of(&folder.path("a.wav"))
    };
    let unaccompanied = render("");
    assert!(unaccompanied.0 == render(" --accompaniment none").0 && unaccompanied.seconds() < 3.0);
    assert!(unaccompanied.key_db(48.0, 0.4..0.9) < -70.0);
    let falls = ["auto", "piano", "organ", "sine.sf2"].map(|sound| {
        let sound = render(&format!(" --accompaniment {sound}"));
        assert!(sound.key_db(48.0, 0.4..0.9) > -50.0 && sound.key_db(69.0, 0.4..0.9) > -40.0);
        sound.key_db(54.0, 3.4..3.7) > sound.key_db(54.0, 4.7..5.0) + 5.0
    });
    assert_eq!(falls, [true, true, false, false]);
}

#[test]
fn the_accompaniment_keeps_the_choirs_time_after_a_lead_in_and_rings_in_its_hall() {
    let folder = with_song();
    let call = format!("render song.mid -o a.wav --stems stems --accompaniment organ {PLAIN}");
    let said = folder.run(&format!("{call} --reverb 0")).err;
    let lead_in = said.split("lead-in of ").nth(1).unwrap().split(' ').next().unwrap();
    assert_eq!(folder.list("stems"), ["1-Soprano.wav", "Accompaniment.wav"]);
    let [mix, sung, played] = ["a.wav", "stems/1-Soprano.wav", "stems/Accompaniment.wav"]
        .map(|name| Sound::of(&folder.path(name)));
    let first = played.0.iter().position(|&sample| sample != 0.0).unwrap() as f64 / 48_000.0;
    assert!((first - lead_in.parse::<f64>().unwrap()).abs() < 0.002 && first > 0.05);
    assert!((0..mix.0.len()).all(|n| (mix.0[n] - sung.0[n] - played.0[n]).abs() < 1e-5));

    folder.run(&format!("{call} --reverb 0.6"));
    let after = |sound: &Sound| sound.key_db(54.0, first + 5.3..first + 5.5);
    assert!(after(&Sound::of(&folder.path("a.wav"))) > after(&mix) + 15.0);
}

#[test]
fn a_score_with_no_instruments_is_sung_with_a_warning_if_one_was_asked_for() {
    let folder = Folder::new();
    let warns = |sound: &str| {
        let call = format!("render duet.mid -o a.wav --singers 1 --accompaniment {sound}");
        folder.run(&call).err.contains("no instruments to play")
    };
    assert!(warns("organ") && !warns("auto"));
}

#[test]
fn an_mp3_decodes_to_the_wavs_sound_in_step_with_it() {
    let folder = Folder::new();
    folder.put("duet.mid", midi(&[track("Añó").meta(0.0, 1, "@TNiño").notes("A4").lyrics("la ")]));
    for rate in [22_050, 48_000] {
        let [wav, mp3] = ["a.wav", "a.mp3"].map(|name| {
            folder.run(&format!("render duet.mid -o {name} --rate {rate}"));
            Sound::of(&folder.path(name)).0
        });
        assert_eq!(wav.len(), mp3.len());
        let error: f32 = wav.iter().zip(&mp3).map(|(a, b)| (a - b).powi(2)).sum();
        assert!(error < 0.01 * wav.iter().map(|a| a * a).sum::<f32>());
    }
    assert!(tags(&folder.path("a.mp3")).contains(&"title=Niño".to_owned()));
}
