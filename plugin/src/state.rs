//! Saved state: the parameters, and a `document` beside them. It is read whole before any of it is
//! used, so that state which cannot be read changes nothing.

use std::cell::Cell;
use std::mem::discriminant;

use cantoria_instrument::{Document, LoadedContent, Param, Settings, StateError};
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{PluginState, nice_error};

use crate::params::saved_default;

/// This persistent field holds the [`Document`].
pub const FIELD: &str = "document";

#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error("it has no {FIELD}")]
    Missing,
    #[error("its parameter {0} has the wrong type")]
    Param(&'static str),
    #[error(transparent)]
    Document(#[from] StateError),
}

// The framework lets `validate` neither refuse the state nor reach the instance. It makes all the
// calls of one load on one thread, so `validate` leaves its result here.
thread_local! {
    static REFUSED: Cell<bool> = const { Cell::new(false) };
    static ACCEPTED: Cell<Option<(Document, LoadedContent)>> = const { Cell::new(None) };
}

/// Runs a host's call to load state, and gives its result unless the state was refused.
pub fn unless_refused<T>(load: impl FnOnce() -> T) -> Option<T> {
    REFUSED.set(false);
    let result = load();
    (!REFUSED.get()).then_some(result)
}

/// Empties state that is damaged or newer, so that loading it changes nothing. In good state,
/// parameters that were added since it was saved get their defaults.
pub fn validate(state: &mut PluginState) {
    let outcome = read(state).inspect_err(|error| {
        nice_error!("Cantoria keeps its present state, and refuses the new one: {error}");
        state.params.clear();
        state.fields.clear();
    });
    REFUSED.set(outcome.is_err());
    ACCEPTED.set(outcome.ok());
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
        if discriminant(state.params.entry(param.id().to_owned()).or_insert(default)) != kind {
            return Err(Refusal::Param(param.id()));
        }
    }
    // Only the choices bear on how the document is read.
    let choices = Settings::from_host(|param| match state.params[param.id()] {
        ParamValue::I32(index) => index as f32,
        _ => param.default(),
    });
    let content = LoadedContent::read(&document, &choices)?;
    Ok((document, content))
}
