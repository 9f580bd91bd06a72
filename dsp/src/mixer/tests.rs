use super::*;

/// The peak on the left from 0.3 to 0.5 s, for a steady buzz with a `fault` near its start.
fn later_peak(fault: impl Fn(&mut Mixer, &Clock)) -> f32 {
    let mut clock = Clock::new(48_000).unwrap();
    let mut mixer = Mixer::new(&clock);
    let settings = EngineSettings::default()
        .with(EngineParam::Distance, 10.0)
        .with(EngineParam::HallSize, 8.0);
    let (mut dry, mut peak) = (Dry::SILENT, 0.0f32);
    dry.vowels[0][7] = 0.1;
    while clock.seconds() < 0.5 {
        mixer.begin(clock.block());
        mixer.add(Section::Alto, &dry.vowels, dry.noises(clock.block()));
        if clock.tick == 20 {
            fault(&mut mixer, &clock);
        }
        mixer.finish(Level::new(), &clock, &settings);
        let outputs = mixer.buses.iter().map(|bus| &bus.sound).chain([&mixer.mix]);
        assert!(outputs.flatten().flatten().all(|sample| sample.abs() <= 1.0));
        if clock.seconds() > 0.3 {
            peak = mixer.mix[0].iter().fold(peak, |peak, sample| peak.max(sample.abs()));
        }
        clock.tick += 1;
    }
    peak
}

#[test]
fn a_bad_sample_does_not_stay_in_a_filter_or_the_hall() {
    let expected = later_peak(|_, _| {});
    for odd in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, -1e9] {
        let peaks = [
            later_peak(|mixer, _| mixer.buses[1].vowels[0][31] = odd),
            later_peak(|mixer, _| mixer.buses[1].sound[1][3] = odd),
            later_peak(|mixer, _| mixer.lows[0] = odd),
            later_peak(|mixer, clock| {
                let dry = [[odd; MAX_BLOCK]; 2];
                dispatch!(Level::new(), simd => mixer.hall.process(simd, clock, &dry, &mut mixer.wet));
            }),
        ];
        assert!(
            peaks.iter().all(|peak| (0.7..1.4).contains(&(peak / expected))),
            "{odd}: {peaks:?}"
        );
    }
}
