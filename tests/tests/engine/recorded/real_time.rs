//! Any voice is safe on the audio thread.

use assert_no_alloc::assert_no_alloc;
use cantoria_dsp::Engine;

use super::*;

#[test]
fn a_voice_is_swapped_in_mid_note_without_allocating_or_clicking() {
    let voice =
        Voice { speaker: Some(speaker([-2.0, -5.0, -13.0, -22.0, -28.0, -50.0, -55.0])), ..bank() };
    let mut spare = Some(Arc::new(PreparedVoice::new(&voice).unwrap()));
    let mut engine = Engine::new(48_000, 1).unwrap();
    engine.set(&with(solo(), EngineParam::Breath, 0.0).settings);
    engine.assign(0, Section::Tenor, false);
    engine.sing(0, &note(0.0, 2.0, 52, &[A]));
    let mut samples = Vec::with_capacity(72_000);
    assert_no_alloc(|| {
        for _ in 0..3 {
            engine.render(24_000, |_| {}, |_, output| samples.extend_from_slice(output.mix[0]));
            spare = engine.swap_voice(spare.take());
        }
    });
    let sound = Sound { rate: 48_000.0, samples };
    let [before, during, after] =
        [0.2, 0.7, 1.2].map(|t| sound.band_db(2800.0..4000.0, t..t + 0.25));
    assert!(during < before - 2.0 && (after - before).abs() < 0.5, "{before} {during} {after}");
    let treble = sound.loudest_moment_db(9500.0..24_000.0, 0.3..1.3);
    assert!(treble < -80.0, "{treble:.0} dB");
}

#[test]
fn any_voice_that_passes_the_checks_sings_in_bounds_without_allocating() {
    let mut random = fastrand::Rng::with_seed(3);
    let consonants: Vec<_> =
        Phoneme::ALL.iter().copied().filter(|sound| !sound.is_vowel()).collect();
    for round in 0..12 {
        let mut extreme =
            |low: f32, high: f32| [low, high, low + (high - low) * random.f32()][random.usize(..3)];
        let speaker = Speaker {
            pitch_hz: extreme(30.0, 1500.0),
            tract_scale: extreme(0.6, 1.8),
            upper_formants_hz: [(); 2].map(|()| extreme(1500.0, 8000.0)),
            tilt_hz: extreme(10.0, 20_000.0),
            spectrum_db: [(); 7].map(|()| extreme(-120.0, 0.0)),
            vowels: [A, I, U][..round % 4]
                .iter()
                .map(|&phoneme| Vowel {
                    phoneme,
                    formants_hz: [(); 3].map(|()| extreme(100.0, 6000.0)),
                    widths_hz: [(); 3].map(|()| extreme(1.0, 3000.0)),
                })
                .collect(),
        };
        let mut voice = spoken(speaker);
        for &phoneme in &consonants {
            let (frames, loudest) = (extreme(32.0, 4000.0) as usize, extreme(0.0, 32_767.0));
            let samples = (0..frames).map(|_| extreme(-loudest, loudest) as i16).collect();
            voice.noises.push(NoiseSample {
                phoneme,
                vowel: None,
                db: Some(extreme(-120.0, 40.0)),
                samples,
            });
            let periods: Vec<_> = (0..extreme(1.0, 6.0) as usize)
                .map(|_| Period {
                    frames: extreme(8.0, 640.0) as u16,
                    reflections: (0..extreme(0.0, 48.0) as usize)
                        .map(|_| extreme(-32_768.0, 32_767.0) as i16)
                        .collect(),
                    pulses: vec![(extreme(0.0, 300.0) as u16, extreme(-1e4, 1e4))],
                })
                .collect();
            let (from, to) = [(A, phoneme), (phoneme, I), (phoneme, phoneme)][round % 3];
            voice.diphones.push(Diphone {
                from,
                to,
                join: extreme(0.0, periods.len() as f32) as usize,
                periods,
            });
        }

        let rate = [22_050, 44_099, 192_000][round / 4];
        let mut engine = Engine::new(rate, 1).unwrap();
        engine.set(&solo().settings);
        engine.assign(0, Section::ALL[round % 4], false);
        assert!(engine.swap_voice(Some(Arc::new(PreparedVoice::new(&voice).unwrap()))).is_none());
        let mut peak = 0.0f32;
        assert_no_alloc(|| {
            for (n, &sound) in consonants.iter().enumerate() {
                let now = engine.seconds();
                engine.sing(0, &note(now, now + 0.15, 30 + 2 * n as u8, &[sound, A]));
                engine.render(
                    rate as usize / 6,
                    |_| {},
                    |_, output| {
                        let sizes =
                            output.mix[0].iter().map(|x| if x.is_nan() { 9.0 } else { x.abs() });
                        peak = sizes.fold(peak, f32::max);
                    },
                );
            }
        });
        assert!((0.02..=1.0).contains(&peak), "a peak of {peak} in round {round}");
    }
}
