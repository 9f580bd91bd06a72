//! Saved state: the parameters, and a `document` beside them. It is read whole before any of it is
//! used, so that state which cannot be read changes nothing.

mod document;

use std::cell::Cell;
use std::mem::discriminant;

use cantoria_dsp::{Param, Settings, VoiceError};
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{PluginState, nice_error};

use document::VERSION;
pub use document::{Document, FIELD, SavedScore, SavedVoice, section};

use crate::params::saved_default;
use crate::repertoire::{Repertoire, language};

#[derive(Debug, thiserror::Error)]
pub enum StateError {
    #[error("it has no {FIELD}")]
    Missing,
    #[error("it is damaged: {0}")]
    Damaged(#[from] serde_json::Error),
    #[error("it has format {0}, and this version of Cantoria reads formats 1 to {VERSION}")]
    Version(u32),
    #[error("it names a section {0:?}, which a choir does not have")]
    Section(String),
    #[error("its parameter {0} has the wrong type")]
    Param(&'static str),
    #[error("its score cannot be read: {0}")]
    Score(#[from] cantoria_score::Error),
    #[error("its voice cannot be read: {0}")]
    Voice(#[from] VoiceError),
}

// The framework lets `screen` neither refuse the state nor reach the instance. It makes all the
// calls of one load on one thread, so `screen` leaves word here.
thread_local! {
    static REFUSED: Cell<bool> = const { Cell::new(false) };
    static ACCEPTED: Cell<Option<(Document, Repertoire)>> = const { Cell::new(None) };
}

/// Runs a host's call to load state, and gives its result unless the state was refused.
pub fn unless_refused<T>(load: impl FnOnce() -> T) -> Option<T> {
    REFUSED.set(false);
    let result = load();
    (!REFUSED.get()).then_some(result)
}

/// Empties state that is damaged or newer, so that loading it changes nothing. In good state,
/// parameters that were added since it was saved get their defaults.
pub fn screen(state: &mut PluginState) {
    let outcome = read(state).inspect_err(|error| {
        nice_error!("Cantoria keeps its present state, and refuses the new one: {error}");
        state.params.clear();
        state.fields.clear();
    });
    REFUSED.set(outcome.is_err());
    ACCEPTED.set(outcome.ok());
}

/// What [`screen`] has just read, unless it refused it.
pub fn take_accepted() -> Option<(Document, Repertoire)> {
    ACCEPTED.take()
}

fn read(state: &mut PluginState) -> Result<(Document, Repertoire), StateError> {
    let document = Document::from_fields(&state.fields)?;
    let mut choices = Settings::default();
    for &param in Param::ALL {
        let default = saved_default(param);
        let kind = discriminant(&default);
        match state.params.entry(param.id().to_owned()).or_insert(default) {
            saved if discriminant(saved) != kind => return Err(StateError::Param(param.id())),
            ParamValue::I32(index) => choices.set(param, *index as f32),
            _ => {}
        }
    }
    let repertoire = Repertoire::read(&document, language(&choices))?;
    Ok((document, repertoire))
}
