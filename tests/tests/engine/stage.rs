use super::*;

fn held(section: Section, key: u8) -> Song {
    song(section, &[note(0.0, 4.0, key, &[Phoneme::A])])
}

#[test]
fn loudness_stays_the_same_as_singers_are_added() {
    // One singer's level wanders, so each figure is a mean of takes.
    let level = |singers: f32| {
        let take = |seed| with(Rendering { seed, ..dry() }, EngineParam::Singers, singers);
        (0..4).map(|seed| render(&hymn(), &take(seed)).db(0.4..2.4)).sum::<f64>() / 4.0
    };
    let one = level(1.0);
    for singers in [2.0, 3.0, 8.0, 17.0, 64.0] {
        assert!((level(singers) - one).abs() < 1.5, "{singers}: {} against {one}", level(singers));
    }
}

#[test]
fn sections_stand_from_left_to_right() {
    let lean = Section::ALL.map(|section| {
        let [left, right] = stereo(&held(section, 60), &dry(), 4096)
            .map(|samples| Sound { rate: 48_000.0, samples });
        right.db(0.5..3.5) - left.db(0.5..3.5)
    });
    assert!(lean[0] < -6.0 && lean[3] > 6.0 && lean.is_sorted(), "{lean:?}");
}

#[test]
fn singers_are_separate_people() {
    // One singer's fifth harmonic is a line, and a section's is a band.
    let width = |singers: f32| {
        let rendering = with(
            with(with(dry(), EngineParam::Singers, singers), EngineParam::Vibrato, 0.0),
            EngineParam::Jitter,
            100.0,
        );
        let sound = render(&held(Section::Tenor, 57), &rendering);
        let levels = (0..60)
            .map(|step| 0.3 + 0.05 * f64::from(step))
            .map(|t| sound.band_db(1000.0..1200.0, t..t + 0.05));
        // Beating is quick, where one singer's own wandering is slow.
        let levels: Vec<_> = levels.collect();
        distance(&levels[1..], &levels[..levels.len() - 1])
    };
    assert!(width(16.0) > 1.5 * width(1.0), "{} {}", width(16.0), width(1.0));
    let [left, right] = stereo(&held(Section::Alto, 62), &dry(), 4096);
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| f64::from(a * b)).sum::<f64>();
    let likeness = dot(&left, &right) / (dot(&left, &left) * dot(&right, &right)).sqrt();
    assert!((0.5..0.985).contains(&likeness), "{likeness}");
}

#[test]
fn the_default_hall_is_five_decibels_under_the_dry_sound() {
    let (dry, both) = (render(&hymn(), &dry()), render(&hymn(), &Rendering::default()));
    let dot = |a: &Sound, b: &Sound| {
        a.samples.iter().zip(&b.samples).map(|(a, b)| f64::from(a * b)).sum::<f64>()
    };
    let direct = dot(&both, &dry).powi(2) / dot(&dry, &dry);
    // The hall's two sides are unalike, and so lose 3 dB in mono where the dry sound loses 1.
    let db = 10.0 * ((dot(&both, &both) - direct) / direct).log10() + 2.0;
    assert!((-6.5..-3.5).contains(&db), "{db:.1} dB");
}

#[test]
fn a_part_sings_the_same_without_the_others() {
    let whole = render(&hymn(), &Rendering::default());
    let parts =
        [1, 2, 4, 8].map(|audible| render(&hymn(), &Rendering { audible, ..Rendering::default() }));
    let error = (0..whole.samples.len())
        .map(|n| whole.samples[n] - parts.iter().map(|part| part.samples[n]).sum::<f32>());
    assert!(error.fold(0.0, |most: f32, error| most.max(error.abs())) < 1e-5);
}

#[test]
fn the_hall_decays_in_the_time_that_it_is_set_to() {
    for seconds in [0.5, 1.6, 6.0] {
        let sound =
            render(&hymn(), &with(Rendering::default(), EngineParam::HallSize, seconds as f32));
        let [early, late] = [0.1, 0.6]
            .map(|share| 2.6 + share * seconds)
            .map(|t| sound.band_db(100.0..900.0, t..t + 0.35 * seconds));
        let measured = 0.5 * seconds * 60.0 / (early - late);
        assert!((measured / seconds - 1.0).abs() < 0.2, "{measured:.2} s for {seconds}");
    }
}

#[test]
fn distance_dulls_the_choir_and_width_narrows_it() {
    let treble = |metres: f32| {
        let sound = render(&hymn(), &with(dry(), EngineParam::Distance, metres));
        sound.band_db(5000.0..12_000.0, 0.3..2.4) - sound.db(0.3..2.4)
    };
    assert!(treble(30.0) < treble(0.0) - 6.0);
    let [left, right] = stereo(&hymn(), &with(dry(), EngineParam::Width, 0.0), 4096);
    assert!(left.iter().zip(&right).all(|(left, right)| (left - right).abs() < 1e-4));
}

#[test]
fn the_mix_survives_in_mono() {
    let sides = stereo(&hymn(), &Rendering::default(), 4096);
    let mono = Sound::mono(48_000, &sides);
    let [left, right] = sides.map(|samples| Sound { rate: 48_000.0, samples });
    for hz in [80.0..300.0, 300.0..1000.0, 1000.0..3000.0, 3000.0..10_000.0] {
        let [left, right, mono] =
            [&left, &right, &mono].map(|sound| sound.band_db(hz.clone(), 0.3..2.6));
        assert!(mono > left.midpoint(right) - 2.5, "{hz:?}");
    }
}

#[test]
fn sections_have_level_mute_and_solo() {
    let only_altos = stereo(&hymn(), &Rendering { audible: 2, ..dry() }, 4096);
    assert!(stereo(&hymn(), &with(dry(), EngineParam::AltoSolo, 1.0), 4096) == only_altos);
    let others = [EngineParam::SopranoMute, EngineParam::TenorMute, EngineParam::BassMute];
    let muted = others.into_iter().fold(dry(), |rendering, mute| with(rendering, mute, 1.0));
    assert!(stereo(&hymn(), &muted, 4096) == only_altos);
    let softer = render(&hymn(), &with(muted, EngineParam::AltoLevel, -6.0)).db(0.4..2.4);
    assert!((Sound::mono(48_000, &only_altos).db(0.4..2.4) - softer - 6.0).abs() < 0.1);
}

#[test]
fn a_unison_does_not_beat_in_a_pattern() {
    for singers in [2.0, 4.0, 64.0] {
        let song = song(Section::Alto, &[note(0.0, 31.0, 62, &[Phoneme::U])]);
        let sound = render(&song, &with(dry(), EngineParam::Singers, singers));
        let levels: Vec<_> =
            (25..750).map(|n| 0.04 * f64::from(n)).map(|t| sound.db(t..t + 0.04)).collect();
        let mean = levels.iter().sum::<f64>() / levels.len() as f64;
        let likeness = |lag: usize| -> f64 {
            levels.iter().zip(&levels[lag..]).map(|(a, b)| (a - mean) * (b - mean)).sum()
        };
        // From one second later to ten.
        let most = (25..250).map(likeness).fold(0.0, f64::max) / likeness(0);
        assert!(most < 0.25, "{singers} singers repeat {most:.2} of their beating");
    }
}
