use std::f64::consts::TAU;

use fearless_simd::{Level, dispatch};
use realfft::RealFftPlanner;

use super::*;

/// The left side's answer to an impulse on both, until it has fallen by 60 dB.
fn response(rate_hz: u32, decay_seconds: f32) -> Vec<f32> {
    let mut clock = Clock::new(rate_hz).unwrap();
    let mut hall = Hall::new(&clock);
    hall.resize(decay_seconds);
    let mut samples = Vec::new();
    while clock.seconds() < f64::from(decay_seconds) {
        let (mut dry, mut wet) = ([[0.0; MAX_BLOCK]; 2], [[0.0; MAX_BLOCK]; 2]);
        dry[0][0] = f32::from(clock.tick == 0);
        dry[1][0] = dry[0][0];
        dispatch!(Level::new(), simd => hall.process(simd, &clock, &dry, &mut wet));
        samples.extend(&wet[0][..clock.block()]);
        clock.tick += 1;
    }
    samples
}

/// The mean power gain between two frequencies, in decibels.
fn band_db(samples: &[f32], rate_hz: u32, low_hz: f64, high_hz: f64) -> f64 {
    let fft = RealFftPlanner::new().plan_fft_forward(samples.len());
    let mut bins = fft.make_output_vec();
    fft.process(&mut samples.to_vec(), &mut bins).unwrap();
    let bin = |hz: f64| (hz * samples.len() as f64 / f64::from(rate_hz)) as usize;
    let band = &bins[bin(low_hz)..bin(high_hz)];
    10.0 * (band.iter().map(|x| f64::from(x.norm_sqr())).sum::<f64>() / band.len() as f64).log10()
}

fn decay_seconds(samples: &[f32], rate_hz: u32, low_hz: f64, high_hz: f64) -> f64 {
    let fifth = samples.len() / 5;
    let [early, late] = [1, 3].map(|index| {
        let hann = |n: usize| (0.5 - 0.5 * (TAU * n as f64 / fifth as f64).cos()) as f32;
        let piece: Vec<_> = (0..fifth).map(|n| samples[index * fifth + n] * hann(n)).collect();
        band_db(&piece, rate_hz, low_hz, high_hz)
    });
    2.0 * fifth as f64 / f64::from(rate_hz) * 60.0 / (early - late)
}

#[test]
fn the_hall_has_the_energy_colour_and_decay_of_measured_ones_at_every_rate() {
    for (rate_hz, decay) in
        [(22_050, 1.6), (48_000, 0.3), (48_000, 1.6), (48_000, 8.0), (192_000, 1.6)]
    {
        let samples = response(rate_hz, decay);
        let db = band_db(&samples, rate_hz, 100.0, 600.0);
        assert!(db.abs() < 1.0, "{db:.1} dB at {rate_hz} Hz");
        let low = decay_seconds(&samples, rate_hz, 100.0, 800.0);
        assert!((low / f64::from(decay) - 1.0).abs() < 0.15, "{low:.2} s at {rate_hz} Hz");
        // From a chapel to a minster, they are 3 to 14 dB weaker at 4 kHz than under 600 Hz, and
        // fall 8 to 14 dB a second faster there.
        let darker = db - band_db(&samples, rate_hz, 3000.0, 5000.0);
        assert!((3.0..14.0).contains(&darker), "{darker:.1} dB darker at {rate_hz} Hz");
        if decay > 1.0 {
            let faster = 60.0 / decay_seconds(&samples, rate_hz, 3500.0, 4500.0) - 60.0 / low;
            assert!((5.0..22.0).contains(&faster), "{faster:.0} dB a second at {rate_hz} Hz");
        }
    }
}

#[test]
fn reflections_come_first_and_the_tail_is_dense() {
    let samples = response(48_000, 1.6);
    let first = samples.iter().position(|x| x.abs() > 0.01).unwrap();
    assert_eq!(first / 48, 13);
    let tail = &samples[9600..12_000];
    let rms = (tail.iter().map(|x| x * x).sum::<f32>() / tail.len() as f32).sqrt();
    // Gaussian noise has 32% of its samples beyond its RMS, and separate echoes far fewer.
    let beyond = tail.iter().filter(|x| x.abs() > rms).count() as f32 / tail.len() as f32;
    assert!(beyond > 0.28, "{beyond}");
}

#[test]
fn a_jump_in_size_makes_no_burst() {
    for sizes in [[0.3, 8.0], [8.0, 0.3]] {
        let mut clock = Clock::new(24_000).unwrap();
        let (mut hall, mut random) = (Hall::new(&clock), 1u32);
        // The power of each 50 ms of steady noise, over eight seconds and two more.
        let mut powers = [0.0f32; 200];
        while clock.seconds() < 10.0 {
            hall.resize(sizes[usize::from(clock.seconds() >= 8.0)]);
            let (mut dry, mut wet) = ([[0.0; MAX_BLOCK]; 2], [[0.0; MAX_BLOCK]; 2]);
            for held in dry.iter_mut().flat_map(|side| side[..clock.block()].chunks_mut(8)) {
                random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                held.fill(random as i32 as f32 / i32::MAX as f32);
            }
            dispatch!(Level::new(), simd => hall.process(simd, &clock, &dry, &mut wet));
            powers[(20.0 * clock.seconds()) as usize] += wet[0].iter().map(|x| x * x).sum::<f32>();
            clock.tick += 1;
        }
        let [before, after] = [&powers[120..160], &powers[160..]]
            .map(|powers| 10.0 * powers.iter().copied().fold(0.0, f32::max).log10());
        assert!(after < before + 2.0, "{sizes:?}: {before:.1} dB and then {after:.1} dB");
    }
}
