//! Linear prediction. A predictor is `a[1..]` of the filter `1 / (1 + a[1] z⁻¹ + a[2] z⁻² + …)`.

use realfft::num_complex::Complex;

use super::hann;

/// The reflection coefficients by Burg's method, whose filter is always stable. The errors are
/// weighted by a window, so that it does not matter where in a period the stretch begins.
pub fn burg(samples: &[f32], order: usize) -> Vec<f64> {
    let mut forward: Vec<f64> = samples.iter().map(|&x| x.into()).collect();
    let mut backward = forward.clone();
    let window = hann(samples.len());
    let stage = |stage: usize| {
        let later = forward.get_mut(stage..).unwrap_or_default();
        let (mut across, mut energy) = (0.0, 1e-30);
        for ((f, b), &w) in later.iter().zip(&backward).zip(window.iter().skip(stage / 2)) {
            across += f64::from(w) * f * b;
            energy += f64::from(w) * (f * f + b * b);
        }
        let k = -2.0 * across / energy;
        later
            .iter_mut()
            .zip(&mut backward)
            .for_each(|(f, b)| (*f, *b) = (*f + k * *b, *b + k * *f));
        k
    };
    (1..=order).map(stage).collect()
}

pub fn predictor(reflections: &[f64]) -> Vec<f64> {
    reflections.iter().fold(Vec::new(), |lower: Vec<f64>, &k| {
        lower.iter().zip(lower.iter().rev()).map(|(a, back)| a + k * back).chain([k]).collect()
    })
}

/// What the predictor fails to foresee of sample `n`.
pub fn error_at(samples: &[f32], n: usize, predictor: &[f64]) -> f64 {
    let past = predictor.iter().zip(samples[..n].iter().rev());
    f64::from(samples[n]) + past.map(|(a, &x)| a * f64::from(x)).sum::<f64>()
}

/// Passes `samples` through the filter, from silence.
pub fn resonate(samples: &mut [f64], predictor: &[f64]) {
    for n in 0..samples.len() {
        let past = predictor.iter().zip(samples[..n].iter().rev());
        samples[n] -= past.map(|(a, earlier)| a * earlier).sum::<f64>();
    }
}

/// Fits `predictor` again with a weight for each sample, and less for those that it foresees worst.
/// Those are the glottal pulses, which otherwise pull each formant toward a harmonic of a high voice.
pub fn between_pulses(samples: &[f32], weights: &[f64], predictor: &[f64]) -> Option<Vec<f64>> {
    let order = predictor.len();
    let errors = (order..samples.len()).map(|n| error_at(samples, n, predictor).powi(2));
    let errors: Vec<f64> = errors.collect();
    let least = 0.003 * errors.iter().sum::<f64>() / errors.len() as f64;
    let (mut matrix, mut target) = (vec![vec![0.0; order]; order], vec![0.0; order]);
    for (n, stretch) in samples.windows(order + 1).enumerate() {
        let near = &errors[n.saturating_sub(2)..errors.len().min(n + 3)];
        let weight = weights[n + order] / (least + near.iter().sum::<f64>() / near.len() as f64);
        let past = |lag: usize| f64::from(stretch[order - 1 - lag]);
        for (i, row) in matrix.iter_mut().enumerate() {
            let weighted = weight * past(i);
            target[i] -= weighted * f64::from(stretch[order]);
            row.iter_mut().enumerate().for_each(|(j, cell)| *cell += weighted * past(j));
        }
    }
    solve(matrix, target)
}

/// For a symmetric matrix, and `None` unless it is positive definite.
pub fn solve(mut matrix: Vec<Vec<f64>>, mut target: Vec<f64>) -> Option<Vec<f64>> {
    for i in 0..target.len() {
        let (above, below) = matrix.split_at_mut(i + 1);
        let pivot = Some(&above[i]).filter(|row| row[i] > 0.0)?;
        for (j, row) in below.iter_mut().enumerate() {
            let share = row[i] / pivot[i];
            row.iter_mut().zip(pivot).for_each(|(cell, above)| *cell -= share * above);
            target[i + 1 + j] -= share * target[i];
        }
    }
    for (i, row) in matrix.iter().enumerate().rev() {
        let known: f64 = row.iter().zip(&target).skip(i + 1).map(|(cell, x)| cell * x).sum();
        target[i] = (target[i] - known) / row[i];
    }
    target.iter().all(|x| x.is_finite()).then_some(target)
}

/// The filter's poles, by the method of Durand and Kerner.
pub fn poles(predictor: &[f64]) -> Vec<Complex<f64>> {
    let turn = std::f64::consts::TAU / predictor.len() as f64;
    let start = |n: usize| Complex::from_polar(0.9, turn * (n as f64 + 0.3));
    let mut poles: Vec<_> = (0..predictor.len()).map(start).collect();
    for _ in 0..100 {
        let mut moved = 0.0;
        for n in 0..poles.len() {
            let z = poles[n];
            let value = predictor.iter().fold(Complex::ONE, |sum: Complex<f64>, a| sum * z + a);
            let others = poles.iter().enumerate().filter(|other| other.0 != n);
            let step = value / others.map(|(_, other)| z - other).product::<Complex<f64>>();
            poles[n] -= step;
            moved += step.norm_sqr();
        }
        if moved < 1e-14 {
            break;
        }
    }
    poles
}
