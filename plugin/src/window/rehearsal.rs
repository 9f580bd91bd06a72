//! The real editor on the real instrument, for tests and for the screenshot.

use std::collections::BTreeMap;
use std::sync::Arc;

use cantoria_dsp::{Param, Settings};
use cantoria_editor::{Choir, Editor, Folders, Gesture, Host};
use nice_assert_no_alloc::assert_no_alloc;
use nice_plug::prelude::{Params, PluginState};

use crate::events::{Address, Event, Key};
use crate::instrument::Instrument;
use crate::params::CantoriaParams;
use crate::state::{self, FIELD};

const SAMPLE_RATE: f32 = 48_000.0;
const BLOCK: usize = 480;

pub struct Rehearsal {
    editor: Editor,
    instrument: Box<Instrument>,
    host: Diary,
}

/// A host that does as it is told, and writes it down.
struct Diary {
    params: Arc<CantoriaParams>,
    gestures: Vec<(Param, Gesture)>,
    clipboard: Option<String>,
}

impl Host for Diary {
    fn gesture(&mut self, param: Param, gesture: Gesture) {
        self.gestures.push((param, gesture));
        if let Gesture::Set(value) = gesture {
            self.params.set_without_host(param, value);
        }
    }

    fn clipboard(&mut self) -> Option<String> {
        self.clipboard.clone()
    }
}

impl Rehearsal {
    pub fn new(folders: Folders) -> Self {
        let params = Arc::new(CantoriaParams::new());
        let instrument = Instrument::new(SAMPLE_RATE, &params).expect("the rate is a usual one");
        params.intercom.watch(true);
        Self {
            editor: Editor::new(params.clone(), folders),
            instrument: Box::new(instrument),
            host: Diary { params, gestures: Vec::new(), clipboard: None },
        }
    }

    pub fn show(&mut self, ui: &mut egui::Ui) {
        self.editor.show(ui, &mut self.host);
    }

    pub fn close(&mut self) {
        self.editor.close(&mut self.host);
    }

    /// Runs the audio thread's side, which in a debug build aborts if it allocates. It gives the
    /// left side of the mix.
    pub fn sing(&mut self, seconds: f32) -> Vec<f32> {
        let mut sound = vec![0.0; (seconds * SAMPLE_RATE) as usize];
        let settings = self.settings();
        for block in sound.chunks_mut(BLOCK) {
            assert_no_alloc(|| {
                self.instrument.set(&settings);
                self.instrument.begin(None);
                self.instrument.render(block.len(), |offset, output| {
                    block[offset..][..output.mix[0].len()].copy_from_slice(output.mix[0]);
                });
                self.instrument.end();
            });
        }
        sound
    }

    /// Lifts all keys on MIDI channel 1, and presses these.
    pub fn play(&mut self, keys: &[u8]) {
        self.instrument.take(Event::Lift(Address::default()));
        for &number in keys {
            let key = Key { channel: 0, number, id: None };
            self.instrument.take(Event::Press { key, velocity: 0.75 });
        }
    }

    pub fn choir(&self) -> &dyn Choir {
        &*self.host.params
    }

    pub fn settings(&self) -> Settings {
        self.host.params.settings()
    }

    /// The document that a host would save.
    pub fn save(&self) -> String {
        self.host.params.serialize_fields().remove(FIELD).unwrap_or_default()
    }

    pub fn load(&mut self, document: &str) {
        let fields = BTreeMap::from([(FIELD.into(), document.into())]);
        let mut saved = PluginState { version: String::new(), params: BTreeMap::new(), fields };
        state::screen(&mut saved);
        self.host.params.deserialize_fields(&saved.fields);
    }

    /// Those since the last call.
    pub fn gestures(&mut self) -> Vec<(Param, Gesture)> {
        std::mem::take(&mut self.host.gestures)
    }

    pub fn copy(&mut self, text: &str) {
        self.host.clipboard = Some(text.to_owned());
    }
}
