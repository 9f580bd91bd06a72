//! Conversions between the units that the engine uses.

pub(crate) fn db_to_gain(db: f32) -> f32 {
    (db * (std::f32::consts::LOG2_10 / 20.0)).exp2()
}

/// The share of the remaining distance that a one-pole smoother covers in a step.
pub(crate) fn smoothing(step_seconds: f64, time_constant_seconds: f64) -> f32 {
    1.0 - (-step_seconds / time_constant_seconds).exp() as f32
}

/// One step of a one-pole smoother that really arrives, and so never reaches denormal numbers.
/// From a value that is not a number it arrives at once.
pub(crate) fn approach(value: f32, target: f32, share: f32) -> f32 {
    if (target - value).abs() >= 1e-6 * target.abs().max(1.0) / share {
        value + share * (target - value)
    } else {
        target
    }
}

/// The nearest value in a range that holds 0, which is also what it gives for one that is not a number.
pub(crate) fn within(value: f32, low: f32, high: f32) -> f32 {
    if value.is_nan() { 0.0 } else { value.clamp(low, high) }
}

/// The values that lie `share` of the way from one list to another.
pub(crate) fn between<const N: usize>(from: [f32; N], to: [f32; N], share: f32) -> [f32; N] {
    std::array::from_fn(|i| from[i] + share * (to[i] - from[i]))
}
