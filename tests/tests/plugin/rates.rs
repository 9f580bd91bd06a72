use super::*;

/// The validators also ask for the last two.
const RATES: [u32; 7] = [8000, 11_025, 16_000, 352_800, 384_000, 12_346, 768_000];

#[test]
fn any_rate_has_the_pitch_timing_and_tone_of_48_khz() {
    let take = Take::solo(1.3).set("Look-ahead", "On").words("ta").play([note(2, 57, 0.3, 1.0)]);
    let bands = |sound: &Sound| {
        [150.0..600.0, 600.0..1500.0, 1500.0..2900.0].map(|hz| sound.band_db(hz, 0.7..1.1))
    };
    let usual = Host::Clap.bounce(&take).mix;
    for (rate, host) in RATES.into_iter().zip(Host::all().into_iter().cycle()) {
        let Bounce { mix: sound, latency, .. } = host.bounce(&Take { rate, ..take.clone() });
        assert!(cents(sound.pitch_near(57.0, 0.7..1.1), 57.0).abs() < 1.0, "{rate} Hz");
        assert!(host == Host::Pedalboard || latency == (rate + 2) / 5, "{latency} at {rate} Hz");
        sound.assert_vowels_start_at(&[0.3 + LATENCY], 0.2..0.5);
        assert!((sound.db(0.7..1.1) - usual.db(0.7..1.1)).abs() < 0.5, "{rate} Hz");
        let (here, there) = (bands(&sound), bands(&usual));
        let tilts = [1, 2].map(|band| (here[band] - here[0]) - (there[band] - there[0]));
        assert!(tilts.iter().all(|db| db.abs() < 1.0), "{tilts:?} at {rate} Hz");
    }
}

#[test]
fn block_size_changes_no_sample_at_a_resampled_rate() {
    let notes = [note(0, 64, 0.010_003, 0.1), note(3, 50, 0.9, 1.0), midi(0.050_01, [0xB0, 7, 70])];
    let take = Take::solo(1.1).set("Hall Size", "0.3").with_sections().words("sol").play(notes);
    for (host, rate) in [(Host::Clap, 8000), (Host::Vst3, 384_000)] {
        let bounce = |block| host.bounce(&Take { rate, block, tempo: Some(90.0), ..take.clone() });
        let expected = bounce(8192);
        assert!(expected.section(3).db(0.95..1.0) > -50.0);
        assert!([7, 333].into_iter().all(|block| bounce(block).recording == expected.recording));
    }
}

#[test]
fn a_rate_that_cannot_be_sung_is_refused_and_the_next_is_taken() {
    for host in Host::OWN {
        let mut session = host.fresh(48_000);
        assert!([0, 999, 2_000_000].into_iter().all(|rate| session.activate(rate).is_err()));
        session.activate(1000).unwrap();
        assert!(play(&mut session, &note(0, 57, 0.0, 0.4), 0.4).db(0.2..0.4) > -50.0);
    }
}
