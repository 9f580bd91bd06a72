use super::*;

/// Half a second of the left side, for a steady noise in which one sample is `odd`.
fn mix_with(odd: f32) -> Vec<f32> {
    let mut clock = Clock::new(48_000).unwrap();
    let mut mixer = Mixer::new(&clock);
    let settings = Settings::default().with(Param::Distance, 10.0);
    let (mut dry, mut heard) = (Dry::SILENT, Vec::new());
    while clock.seconds() < 0.5 {
        dry.vowels[0][7] = if clock.tick == 20 { odd } else { 0.1 };
        dry.noises[0][3] = dry.vowels[0][7];
        mixer.begin(clock.block());
        mixer.add(Section::Alto, &dry.vowels, dry.noises(clock.block()));
        mixer.finish(Level::new(), &clock, &settings);
        heard.extend(&mixer.mix[0][..clock.block()]);
        clock.tick += 1;
    }
    heard
}

#[test]
fn a_bad_sample_leaves_no_trace_in_a_filter_or_the_hall() {
    let expected = mix_with(0.0);
    assert!(expected != mix_with(0.5));
    for odd in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, -1e9, 1e-40] {
        assert!(mix_with(odd) == expected, "{odd}");
    }
}
