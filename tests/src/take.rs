//! One bounce of a fresh instance, described apart from any host.

use cantoria_host::{Recording, Timed};
use serde_json::{Value, json};

use crate::Sound;

#[derive(Clone)]
pub struct Take {
    /// Fields of the saved document.
    pub document: Value,
    /// Seconds (below 0 is beforehand), and a parameter's name and value as a host shows them.
    pub params: Vec<(f64, String, String)>,
    pub inputs: Vec<Timed>,
    pub seconds: f64,
    pub rate: u32,
    pub block: usize,
    pub outputs: usize,
    /// With this the transport plays from beat 0, in the hosts that have one.
    pub tempo: Option<f64>,
}

impl Take {
    /// At the defaults.
    pub fn choir(seconds: f64) -> Self {
        let (params, inputs) = (Vec::new(), Vec::new());
        Self {
            document: json!({}),
            params,
            inputs,
            seconds,
            rate: 48_000,
            block: 256,
            outputs: 1,
            tempo: None,
        }
    }

    /// One steady, dry singer a part.
    pub fn solo(seconds: f64) -> Self {
        Self::choir(seconds)
            .set("Singers", "1")
            .set("Reverb", "0")
            .set("Vibrato", "0")
            .set("Jitter", "0")
            .set("Expression", "0")
    }

    pub fn set(self, name: &str, value: &str) -> Self {
        self.automate(-1.0, name, value)
    }

    pub fn automate(mut self, time: f64, name: &str, value: &str) -> Self {
        self.params.push((time, name.to_owned(), value.to_owned()));
        self
    }

    pub fn words(mut self, words: &str) -> Self {
        self.document["words"] = words.into();
        self
    }

    pub fn play(mut self, inputs: impl IntoIterator<Item = Vec<Timed>>) -> Self {
        self.inputs.extend(inputs.into_iter().flatten());
        self.inputs.sort_by(|a, b| a.0.total_cmp(&b.0));
        self
    }

    pub fn with_sections(self) -> Self {
        Self { outputs: 5, ..self }
    }
}

pub struct Bounce {
    pub recording: Recording,
    pub mix: Sound,
    pub latency: u32,
}

impl Bounce {
    pub fn new(recording: Recording, latency: u32) -> Self {
        Self { mix: Sound::mix(&recording), recording, latency }
    }

    /// From 0 for the sopranos.
    pub fn section(&self, section: usize) -> Sound {
        Sound::mono(self.recording.sample_rate, &self.recording.outputs[1 + section])
    }
}

/// CLAP state is its length in eight bytes and then JSON; VST3 state is the JSON alone.
fn split(state: &[u8]) -> (bool, Value) {
    let has_length = state[7] == 0;
    (has_length, serde_json::from_slice(&state[8 * usize::from(has_length)..]).unwrap())
}

pub fn params_of(state: &[u8]) -> Value {
    split(state).1["params"].take()
}

pub fn document_of(state: &[u8]) -> Value {
    serde_json::from_str(split(state).1["fields"]["document"].as_str().unwrap()).unwrap()
}

/// Saved state with some of its document's fields replaced.
pub fn with_document(state: &[u8], fields: &Value) -> Vec<u8> {
    let ((has_length, mut whole), mut document) = (split(state), document_of(state));
    document.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    whole["fields"]["document"] = document.to_string().into();
    let json = whole.to_string().into_bytes();
    if has_length { [&(json.len() as u64).to_le_bytes(), json.as_slice()].concat() } else { json }
}
