//! No articulation's control makes a click, however it is moved under a note.

use serde_json::json;

use super::*;

/// Clicks made by the singers end at 12 kHz.
fn sharpness(take: &Take, host: Host) -> [f64; 2] {
    let sound = host.bounce(take).mix;
    [9000.0..12_000.0, 15_000.0..22_000.0].map(|hz| sound.loudest_moment_db(hz, 0.3..1.7))
}

/// A third is held, and its upper note moves. Breath and the limiter would hide a click, and so are
/// kept out.
fn held() -> Take {
    let notes = [note(0, 55, 0.0, 1.9), note(0, 59, 0.0, 1.02), note(0, 60, 1.0, 1.9)];
    Take::solo(2.0).set("Breath", "0").set("Gain", "-12").play(notes)
}

/// `set` gives a control a value at a time. A jump between the first value and the last is the
/// hardest sweep that can be sent, and may be as sharp as any value that it passes.
fn assert_smooth<T: Copy>(
    host: Host,
    (name, values): (&str, &[T]),
    take: &Take,
    set: impl Fn(Take, f64, T) -> Take,
) {
    let held = |&value: &T| sharpness(&set(take.clone(), 0.0, value), host);
    let steady: Vec<_> = values.iter().map(held).collect();
    let ends = [values[0], values[values.len() - 1]];
    let jumps = (1..13).map(|n| (0.187 + 0.113 * n as f64, ends[n % 2]));
    let first = set(take.clone(), 0.0, ends[0]);
    let swept = sharpness(&jumps.fold(first, |take, (time, end)| set(take, time, end)), host);
    // Lips that part are briefly sharper than any held vowel, but must stay far under its air.
    let mut floors = [-108.0; 2];
    if ["Sing", "Vowel", "CC 20"].contains(&name) {
        floors[0] = sharpness(&take.clone().set("Breath", "100"), host)[0] - 10.0;
    }
    println!("{name}: {swept:.1?} against {steady:.1?}");
    for band in 0..2 {
        let most = steady.iter().map(|bands| bands[band] + 4.0).fold(floors[band], f64::max);
        assert!(swept[band] < most, "{name}");
    }
}

#[test]
fn no_sweep_of_a_parameter_makes_a_click() {
    let sweeps: [(_, &[_]); 13] = [
        ("Dynamics", &["-24", "8"]),
        ("Attack", &["-100", "100"]),
        ("Release", &["-100", "100"]),
        ("Glide", &["0", "1000"]),
        ("Whisper", &["0", "100"]),
        ("Speech", &["0", "100"]),
        ("Tuning", &["Equal", "Just"]),
        ("Pitch of A", &["390", "490"]),
        ("Portamento", &["Off", "On"]),
        ("Wheel Dynamics", &["Off", "On"]),
        ("Doubling", &["Off", "Everyone in octaves"]),
        ("Sing", &["Ah", "Hum"]),
        ("Vowel", &["0", "20", "40", "60", "80", "100"]),
    ];
    let take = held().set("Glide", "300").play([midi(0.0, [0xB0, 1, 127])]);
    for (sweep, host) in sweeps.into_iter().zip(Host::OWN.into_iter().cycle()) {
        assert_smooth(host, sweep, &take, |take, time, value| take.automate(time, sweep.0, value));
    }
}

#[test]
fn no_sweep_of_a_controller_makes_a_click() {
    let mut take = held().set("Wheel Dynamics", "On");
    take.document["controllers"] = json!({
        "2": "breath", "5": "glide", "65": "portamento", "72": "release", "73": "attack",
        "20": "vowel"
    });
    for (number, host) in [1, 2, 5, 65, 72, 73, 20].into_iter().zip(Host::OWN.into_iter().cycle()) {
        let values: &[u8] = if number == 20 { &[0, 26, 51, 77, 102, 127] } else { &[0, 127] };
        let set = |take: Take, time, value| take.play([midi(time, [0xB0, number, value])]);
        assert_smooth(host, (&format!("CC {number}"), values), &take, set);
    }
}
