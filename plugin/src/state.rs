//! Saved state: the parameters, and a `document` beside them. It is read whole before any of it is
//! used, so that state which cannot be read changes nothing.

use std::cell::Cell;
use std::mem::discriminant;
use std::sync::Arc;

use cantoria_dsp::Values;
use cantoria_instrument::{Document, LoadedContent, Param, Settings, StateError};
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{PluginState, nice_error};

use crate::guard::guarded;
use crate::host_link::{HostLink, StateGate};
use crate::params::saved_default;

/// This persistent field holds the [`Document`].
pub const FIELD: &str = "document";

#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error("it is cut off, damaged or another plugin's")]
    Unreadable,
    #[error("it has no {FIELD}")]
    Missing,
    #[error("its parameter {0} has the wrong type")]
    Param(&'static str),
    #[error(transparent)]
    Document(#[from] StateError),
}

// The framework lets `validate` neither refuse the state nor reach the instance. It makes all the
// calls of one load or save on one thread, so they leave their results here.
thread_local! {
    /// This is `None` until the framework has called on the plugin.
    static HAS_FAILED: Cell<Option<bool>> = const { Cell::new(None) };
    /// Reading is slow, so `validate` closes the gate only afterwards, and takes it from here.
    static GATE_TO_CLOSE: Cell<Option<Arc<StateGate>>> = const { Cell::new(None) };
    static ACCEPTED: Cell<Option<(Document, LoadedContent)>> = const { Cell::new(None) };
}

/// Runs a host's call to save state, and says whether all of it succeeded.
pub fn save(call: impl FnOnce() -> bool) -> bool {
    HAS_FAILED.set(None);
    guarded(call) == Some(true) && HAS_FAILED.get() == Some(false)
}

/// Runs a host's call to load state, and says whether the state was taken.
pub fn load(host: &HostLink, call: impl FnOnce() -> bool) -> bool {
    GATE_TO_CLOSE.set(Some(host.state_gate.clone()));
    HAS_FAILED.set(None);
    let outcome = guarded(call);
    drop(GATE_TO_CLOSE.take().is_none().then(|| host.state_gate.opener()));
    if HAS_FAILED.get().is_none() {
        log(&Refusal::Unreadable);
    }
    outcome == Some(true) && HAS_FAILED.get() == Some(false)
}

/// Makes the load or save that is under way fail, if this step of it has.
pub fn or_fail<T>(outcome: Option<T>) -> Option<T> {
    HAS_FAILED.set(Some(outcome.is_none()));
    outcome
}

fn log(refusal: &Refusal) {
    nice_error!("Cantoria keeps its present state, and refuses the new one: {refusal}");
}

/// Empties state that is damaged or newer, so that loading it changes nothing. In good state,
/// values are brought within range, and parameters that were added since get their defaults.
pub fn validate(state: &mut PluginState) {
    let accepted = or_fail(guarded(|| read(state).inspect_err(log).ok()).flatten());
    if accepted.is_none() {
        state.params.clear();
        state.fields.clear();
    }
    ACCEPTED.set(accepted);
    GATE_TO_CLOSE.take().inspect(|gate| gate.close());
}

/// Gives what [`validate`] has just read, unless it refused it.
pub fn take_accepted() -> Option<(Document, LoadedContent)> {
    ACCEPTED.take()
}

fn read(state: &mut PluginState) -> Result<(Document, LoadedContent), Refusal> {
    let document = Document::from_json(state.fields.get(FIELD).ok_or(Refusal::Missing)?)?;
    for &param in Param::ALL {
        let default = saved_default(param);
        let kind = discriminant(&default);
        let value = state.params.entry(param.id().to_owned()).or_insert(default);
        if discriminant(value) != kind {
            return Err(Refusal::Param(param.id()));
        }
        clamp(value, param.host_values());
    }
    // Only the choices bear on how the document is read.
    let choices = Settings::from_host(|param| match state.params[param.id()] {
        ParamValue::I32(index) => index as f32,
        _ => param.default(),
    });
    let content = LoadedContent::read(&document, &choices)?;
    Ok((document, content))
}

/// The framework would keep any value, and save one that is too large as `null`.
fn clamp(value: &mut ParamValue, values: Values) {
    match (value, values) {
        (ParamValue::F32(value), Values::Amount { min, max, .. }) => *value = value.clamp(min, max),
        (ParamValue::I32(value), Values::Count { min, max }) => *value = (*value).clamp(min, max),
        (ParamValue::I32(index), Values::Choice(choices)) => {
            *index = (*index).clamp(0, choices.len() as i32 - 1)
        }
        _ => {}
    }
}
