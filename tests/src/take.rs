//! Describes one bounce of a fresh instance, apart from any host.

use cantoria_host::{Recording, Timed};
use serde_json::{Value, json};

use crate::Sound;

#[derive(Clone)]
pub struct Take {
    /// These fields replace those of the saved document.
    pub document: Value,
    /// Each change has its seconds (below 0 is beforehand), and a name and value as hosts show them.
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
    /// Every parameter is at its default.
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

    /// Each part has one steady, dry singer.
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

    /// Sections count from 0 for the sopranos.
    pub fn section(&self, section: usize) -> Sound {
        Sound::mono(self.recording.sample_rate, &self.recording.outputs[1 + section])
    }
}
