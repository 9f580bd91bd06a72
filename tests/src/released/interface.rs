//! Observes the ids, outputs and parameters that a host stores in a project.

use cantoria_host::{Input, ParamInfo, Session};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::params_of;

/// Each parameter is read at this many even values, which reach every step of a released choice.
const READINGS: usize = 12;
/// The ids of these VST3 controllers are kept, as (channel, controller). The rest lie between.
const CONTROLLERS: [(u8, u8); 6] = [(0, 0), (0, 1), (0, 129), (1, 11), (15, 64), (15, 129)];

#[derive(Debug, Serialize, Deserialize)]
pub struct Interface {
    pub id: String,
    pub name: String,
    /// Each output has its id, name and channels, and says whether it is the main one.
    pub outputs: Vec<(u32, String, u32, bool)>,
    pub controller_ids: Vec<u32>,
    pub params: Vec<Param>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Param {
    /// Saved state knows the parameter by this id.
    pub id: String,
    /// Automation knows it by this one.
    pub number: u32,
    pub name: String,
    pub range: (f64, f64),
    pub steps: u32,
    pub default: f64,
    pub is_automatable: bool,
    pub readings: Vec<Reading>,
}

/// A reading is a value that the host sent, what the plugin then saved, and what it showed. Only a
/// stepped parameter's text is kept, since that says which choice a step is.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Reading(pub f64, pub f64, pub Option<String>);

impl Interface {
    /// Observes a fresh instance. `ids` are the saved ids of its first parameters, in their order.
    pub fn of(session: &mut Session, ids: &[String]) -> Self {
        let description = session.describe();
        let infos = session.params();
        let mut params: Vec<_> = ids.iter().zip(&infos).map(Param::unread).collect();
        for round in 0..READINGS {
            // Neighbours get different values, so that two of them cannot change places unseen.
            let values: Vec<_> =
                (round..).zip(&params).map(|(n, param)| param.value(n % READINGS)).collect();
            let change =
                |(param, &value): (&Param, _)| (0.0, Input::Param { id: param.number, value });
            session
                .play(&params.iter().zip(&values).map(change).collect::<Vec<_>>(), 0.001)
                .unwrap();
            let saved = params_of(&session.save().unwrap());
            for (param, value) in params.iter_mut().zip(values) {
                let shown = (param.steps > 0).then(|| session.shown(&param.name).unwrap());
                param.readings.push(Reading(value, saved_number(&saved, &param.id), shown));
            }
        }
        for param in &mut params {
            param.readings.sort_by(|a, b| a.0.total_cmp(&b.0));
            param.readings.dedup();
        }
        let outputs = description.outputs.into_iter();
        let controller_ids =
            CONTROLLERS.iter().filter_map(|key| description.controller_ids.get(key));
        Self {
            id: description.id,
            name: description.name,
            outputs: outputs
                .map(|each| (each.id, each.name, each.channels, each.is_main))
                .collect(),
            controller_ids: controller_ids.copied().collect(),
            params,
        }
    }
}

impl Param {
    fn unread((id, info): (&String, &ParamInfo)) -> Self {
        Self {
            id: id.clone(),
            number: info.id,
            name: info.name.clone(),
            range: (info.min, info.max),
            steps: info.steps,
            default: rounded(info.default),
            is_automatable: info.is_automatable,
            readings: Vec::new(),
        }
    }

    /// CLAP counts a stepped parameter in whole steps, and VST3 sends any share of the range.
    fn value(&self, reading: usize) -> f64 {
        let (min, max) = self.range;
        let value = min + (max - min) * reading as f64 / (READINGS - 1) as f64;
        if f64::from(self.steps) == max - min { value.round() } else { rounded(value) }
    }
}

/// State wraps each value in its type, as in `{"f32": 35.0}`.
fn saved_number(saved: &Value, id: &str) -> f64 {
    let value = saved[id].as_object().and_then(|typed| typed.values().next());
    let number = value.and_then(|value| value.as_f64().or(value.as_bool().map(f64::from)));
    rounded(number.unwrap_or_else(|| panic!("the state has no parameter {id}")))
}

fn rounded(value: f64) -> f64 {
    (value * 1e3).round() / 1e3
}
