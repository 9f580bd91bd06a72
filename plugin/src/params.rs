//! The table of parameters, as a host sees it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use cantoria_dsp::Values;
use cantoria_editor::ParamGesture;
use cantoria_instrument::{Param, Settings};
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{
    BoolParam, FloatParam, FloatRange, IntParam, IntRange, Param as _, ParamPtr, ParamSetter,
};

/// A step that no choice has yet is shown as this word and its number.
const SPARE: &str = "Spare";

/// The engine smooths every parameter on its own grid, so these are not smoothed.
enum HostParam {
    Float(FloatParam),
    Int(IntParam),
    Bool(BoolParam),
}

impl HostParam {
    fn new(param: Param, has_changed: &Arc<AtomicBool>) -> Self {
        let (name, default) = (param.name(), param.default());
        let has_step = move |&value: &f32| param.host_values().nearest(value) == Some(value);
        let spare = |text: &str| text.strip_prefix(SPARE)?.trim().parse().ok();
        let is_choice = matches!(param.values(), Values::Choice(_));
        let parse = move |text: &str| {
            param.parse(text).ok().or_else(|| spare(text).filter(|_| is_choice)).filter(has_step)
        };
        let whole = |min: i32, max: i32| {
            IntParam::new(name, default as i32, IntRange::Linear { min, max })
                .with_string_to_value(Arc::new(move |text| parse(text).map(|value| value as i32)))
                .with_callback(raising(has_changed))
        };
        let choice = |last: i32| {
            let show = move |step: i32| match param.values() {
                Values::Choice(choices) if (step as usize) < choices.len() => {
                    choices[step as usize].1.to_owned()
                }
                _ => format!("{SPARE} {step}"),
            };
            Self::Int(whole(0, last).with_value_to_string(Arc::new(show)))
        };
        match param.host_values() {
            Values::Amount { min, max, unit } => {
                let digits = if max - min < 10.0 { 2 } else { 1 };
                let unit = match unit {
                    "cents" => " cents",
                    "dB" => " dB",
                    "s" => " s",
                    "m" => " m",
                    "ms" => " ms",
                    "Hz" => " Hz",
                    other => other,
                };
                let float = FloatParam::new(name, default, FloatRange::Linear { min, max })
                    .with_unit(unit)
                    .with_value_to_string(Arc::new(move |value| format!("{value:.digits$}")))
                    .with_string_to_value(Arc::new(parse))
                    .with_callback(raising(has_changed));
                Self::Float(float)
            }
            Values::Count { max, .. } if is_choice => choice(max),
            Values::Count { min, max } => Self::Int(whole(min, max)),
            Values::Switch => {
                Self::Bool(BoolParam::new(name, default > 0.0).with_callback(raising(has_changed)))
            }
            Values::Choice(choices) => choice(choices.len() as i32 - 1),
        }
    }

    fn value(&self) -> f32 {
        match self {
            // Hosts hold a value as a share of its range, which would turn 55 into 55.000004.
            Self::Float(param) => ((f64::from(param.value()) * 1e4).round() / 1e4) as f32,
            Self::Int(param) => param.value() as f32,
            Self::Bool(param) => param.value().into(),
        }
    }

    fn pointer(&self) -> ParamPtr {
        match self {
            Self::Float(param) => param.as_ptr(),
            Self::Int(param) => param.as_ptr(),
            Self::Bool(param) => param.as_ptr(),
        }
    }
}

fn raising<T>(flag: &Arc<AtomicBool>) -> Arc<dyn Fn(T) + Send + Sync> {
    let flag = flag.clone();
    Arc::new(move |_| flag.store(true, Release))
}

/// Gives a parameter's default, as saved state holds it.
pub fn saved_default(param: Param) -> ParamValue {
    match param.host_values() {
        Values::Amount { .. } => ParamValue::F32(param.default()),
        Values::Count { .. } | Values::Choice(_) => ParamValue::I32(param.default() as i32),
        Values::Switch => ParamValue::Bool(param.default() > 0.0),
    }
}

pub struct CantoriaParams {
    /// These are in the order of [`Param::ALL`].
    params: Box<[HostParam]>,
    has_changed: Arc<AtomicBool>,
}

impl CantoriaParams {
    pub fn new() -> Self {
        let has_changed = Arc::default();
        Self {
            params: Param::ALL.iter().map(|&param| HostParam::new(param, &has_changed)).collect(),
            has_changed,
        }
    }

    /// Gives each parameter's id, pointer and group. The pointers are valid while `self` lives.
    pub fn map(&self) -> Vec<(String, ParamPtr, String)> {
        let each = Param::ALL.iter().zip(&self.params);
        each.map(|(param, host)| (param.id().to_owned(), host.pointer(), String::new())).collect()
    }

    /// Tells the host of a move in the window. The host then sets the parameter.
    pub fn report(&self, setter: &ParamSetter<'_>, param: Param, gesture: ParamGesture) {
        fn report<P: nice_plug::prelude::Param>(
            setter: &ParamSetter<'_>,
            param: &P,
            gesture: ParamGesture,
            plain: fn(f32) -> P::Plain,
        ) {
            match gesture {
                ParamGesture::Begin => setter.begin_set_parameter(param),
                ParamGesture::Set(value) => setter.set_parameter(param, plain(value)),
                ParamGesture::End => setter.end_set_parameter(param),
            }
        }
        match &self.params[param as usize] {
            HostParam::Float(param) => report(setter, param, gesture, |value| value),
            HostParam::Int(param) => report(setter, param, gesture, |value| value as i32),
            HostParam::Bool(param) => report(setter, param, gesture, |value| value > 0.0),
        }
    }

    /// Sets a parameter, and gives the value that it then has. A host does not learn of it.
    pub fn set_without_host(&self, param: Param, value: f32) -> f32 {
        let pointer = self.params[param as usize].pointer();
        // SAFETY: the pointer is into `self`, and the value that it sets is an atomic.
        #[allow(unsafe_code)]
        unsafe {
            pointer._internal_set_normalized_value(pointer.preview_normalized(value));
        }
        self.params[param as usize].value()
    }

    pub fn settings(&self) -> Settings {
        Settings::from_host(|param| self.params[param as usize].value())
    }

    /// Gives the audio thread the settings, if any has changed since the last call.
    pub fn changed_settings(&self) -> Option<Settings> {
        (self.has_changed.load(Relaxed) && self.has_changed.swap(false, Acquire))
            .then(|| self.settings())
    }
}
