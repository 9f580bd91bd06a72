//! The engine's table of parameters, as a host sees it, and the state saved beside them.

use std::collections::BTreeMap;
use std::sync::Arc;

use cantoria_dsp::{Param, Settings, Values};
use cantoria_editor::Gesture;
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{
    BoolParam, FloatParam, FloatRange, IntParam, IntRange, Param as _, ParamPtr, ParamSetter,
    Params,
};

use crate::intercom::Intercom;
use crate::library::Library;
use crate::state;

/// The engine smooths every parameter on its own grid, so these are not smoothed.
enum HostParam {
    Float(FloatParam),
    Int(IntParam),
    Bool(BoolParam),
}

impl HostParam {
    fn new(param: Param) -> Self {
        let (name, default) = (param.name(), param.default());
        let parse = move |text: &str| param.parse(text).ok();
        let whole = |min: i32, max: i32| {
            IntParam::new(name, default as i32, IntRange::Linear { min, max })
                .with_string_to_value(Arc::new(move |text| parse(text).map(|value| value as i32)))
        };
        match param.values() {
            Values::Amount { min, max, unit } => {
                let digits = if max - min < 10.0 { 2 } else { 1 };
                let unit = match unit {
                    "cents" => " cents",
                    "dB" => " dB",
                    "s" => " s",
                    "m" => " m",
                    other => other,
                };
                let float = FloatParam::new(name, default, FloatRange::Linear { min, max })
                    .with_unit(unit)
                    .with_value_to_string(Arc::new(move |value| format!("{value:.digits$}")))
                    .with_string_to_value(Arc::new(parse));
                Self::Float(float)
            }
            Values::Count { min, max } => Self::Int(whole(min, max)),
            Values::Switch => Self::Bool(BoolParam::new(name, default > 0.0)),
            Values::Choice(choices) => {
                let name = |index: i32| choices.get(index as usize).map_or("", |choice| choice.1);
                let show = Arc::new(move |index| name(index).to_owned());
                Self::Int(whole(0, choices.len() as i32 - 1).with_value_to_string(show))
            }
        }
    }

    fn value(&self) -> f32 {
        match self {
            Self::Float(param) => param.value(),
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

/// A parameter's default, as saved state holds it.
pub fn saved_default(param: Param) -> ParamValue {
    match param.values() {
        Values::Amount { .. } => ParamValue::F32(param.default()),
        Values::Count { .. } | Values::Choice(_) => ParamValue::I32(param.default() as i32),
        Values::Switch => ParamValue::Bool(param.default() > 0.0),
    }
}

pub struct CantoriaParams {
    /// In the order of [`Param::ALL`].
    params: Box<[HostParam]>,
    pub library: Library,
    pub intercom: Intercom,
}

impl CantoriaParams {
    pub fn new() -> Self {
        Self {
            params: Param::ALL.iter().copied().map(HostParam::new).collect(),
            library: Library::new(),
            intercom: Intercom::new(),
        }
    }

    /// Tells the host of a move in the window. The host then sets the parameter.
    pub fn report(&self, setter: &ParamSetter<'_>, param: Param, gesture: Gesture) {
        fn report<P: nice_plug::prelude::Param>(
            setter: &ParamSetter<'_>,
            param: &P,
            gesture: Gesture,
            plain: fn(f32) -> P::Plain,
        ) {
            match gesture {
                Gesture::Begin => setter.begin_set_parameter(param),
                Gesture::Set(value) => setter.set_parameter(param, plain(value)),
                Gesture::End => setter.end_set_parameter(param),
            }
        }
        match &self.params[param as usize] {
            HostParam::Float(param) => report(setter, param, gesture, |value| value),
            HostParam::Int(param) => report(setter, param, gesture, |value| value as i32),
            HostParam::Bool(param) => report(setter, param, gesture, |value| value > 0.0),
        }
    }

    /// Only for an instance that no host has, since a host would not learn of it.
    pub fn set_without_host(&self, param: Param, value: f32) {
        let pointer = self.params[param as usize].pointer();
        // SAFETY: the pointer is into `self`, and the value that it sets is an atomic.
        #[allow(unsafe_code)]
        unsafe {
            pointer._internal_set_normalized_value(pointer.preview_normalized(value));
        }
    }

    pub fn settings(&self) -> Settings {
        let mut watched = Watched::default();
        watched.renew(self);
        watched.now
    }
}

/// The settings, worked out again only when the host has changed one.
pub struct Watched {
    pub now: Settings,
    values: [f32; Param::ALL.len()],
}

impl Default for Watched {
    fn default() -> Self {
        Self { now: Settings::default(), values: [f32::NAN; Param::ALL.len()] }
    }
}

impl Watched {
    /// Says whether any has changed.
    pub fn renew(&mut self, params: &CantoriaParams) -> bool {
        let mut has_changed = false;
        for ((&param, host), seen) in Param::ALL.iter().zip(&params.params).zip(&mut self.values) {
            let value = host.value();
            if value != *seen {
                // Hosts hold a value as a share of its range, which would turn 55 into 55.000004.
                self.now.set(param, ((f64::from(value) * 1e4).round() / 1e4) as f32);
                (*seen, has_changed) = (value, true);
            }
        }
        has_changed
    }
}

// SAFETY: the pointers must stay valid while `self` lives, and they point into a box that is
// never changed.
#[allow(unsafe_code)]
unsafe impl Params for CantoriaParams {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let each = Param::ALL.iter().zip(&self.params);
        each.map(|(param, host)| (param.id().to_owned(), host.pointer(), String::new())).collect()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        BTreeMap::from([(state::FIELD.to_owned(), self.library.document().to_json())])
    }

    fn deserialize_fields(&self, _: &BTreeMap<String, String>) {
        // `state::screen` has read them already.
        if let Some((document, repertoire)) = state::take_accepted() {
            self.library.open(document, repertoire);
            self.intercom.bell.request_repaint();
        }
    }
}
