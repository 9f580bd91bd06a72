//! The real editor on the real instrument, for tests and for the screenshot.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use cantoria_editor::{Backend, Editor, Folders, Host, ParamGesture};
use cantoria_instrument::{Address, Event, Key, Param, Position, Settings};
use nice_assert_no_alloc::assert_no_alloc;
use nice_plug::prelude::{Params, PluginState};

use crate::processor::Processor;
use crate::shared::Shared;
use crate::state::{self, FIELD};

const SAMPLE_RATE: f32 = 48_000.0;
const BLOCK: usize = 480;

pub struct TestHarness {
    editor: Editor,
    processor: Box<Processor>,
    host: TestHost,
    has_changed: Arc<AtomicBool>,
    /// This is the host's beat while it plays, at 120 a minute.
    pub beat: Option<f64>,
}

/// A host that does as it is told, and writes it down.
struct TestHost {
    shared: Arc<Shared>,
    gestures: Vec<(Param, ParamGesture)>,
    clipboard: Option<String>,
}

impl Host for TestHost {
    fn gesture(&mut self, param: Param, gesture: ParamGesture) {
        self.gestures.push((param, gesture));
        if let ParamGesture::Set(value) = self.shared.for_host(param, gesture) {
            self.shared.params.set_without_host(param, value);
        }
    }

    fn clipboard(&mut self) -> Option<String> {
        self.clipboard.clone()
    }
}

impl TestHarness {
    pub fn new(folders: Folders) -> Self {
        let shared = Arc::new(Shared::new());
        let processor = Processor::new(SAMPLE_RATE, &shared).expect("the rate is a usual one");
        shared.ui_link.watch(true);
        let has_changed = Arc::<AtomicBool>::default();
        let flag = has_changed.clone();
        shared.changes.schedule_with(move || flag.store(true, Relaxed));
        Self {
            has_changed,
            beat: None,
            editor: Editor::new(shared.clone(), folders),
            processor: Box::new(processor),
            host: TestHost { shared, gestures: Vec::new(), clipboard: None },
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
            let position = self.beat.map(|beat| Position {
                beat,
                seconds: beat / 2.0,
                seconds_per_beat: 0.5,
                has_tempo: true,
                bar_start: 0.0,
                meter: (4, 4),
                cycle: None,
            });
            self.beat =
                self.beat.map(|beat| beat + 2.0 * block.len() as f64 / f64::from(SAMPLE_RATE));
            assert_no_alloc(|| {
                self.processor.instrument.set(&settings);
                self.processor.begin(position);
                self.processor.render(block.len(), |offset, output| {
                    block[offset..][..output.mix[0].len()].copy_from_slice(output.mix[0]);
                });
                self.processor.end();
            });
        }
        sound
    }

    /// Lifts all keys on MIDI channel 1, and presses these.
    pub fn play(&mut self, keys: &[u8]) {
        self.processor.instrument.take(Event::Lift(Address::default()));
        for &number in keys {
            let key = Key { channel: 0, number, id: None };
            self.processor.instrument.take(Event::Press { key, velocity: 0.75 });
        }
    }

    /// Moves a controller on MIDI channel 1.
    pub fn control(&mut self, number: u8, value: u8) {
        let event = Event::Controller { channel: 0, number, value: f32::from(value) / 127.0 };
        assert_no_alloc(|| self.processor.take(event, &self.host.shared));
    }

    pub fn backend(&self) -> &dyn Backend {
        &*self.host.shared
    }

    /// Gives the parameters as the host holds them.
    pub fn settings(&self) -> Settings {
        self.host.shared.params.settings()
    }

    /// Gives the document that a host would save.
    pub fn save(&self) -> String {
        self.host.shared.serialize_fields().remove(FIELD).unwrap_or_default()
    }

    pub fn load(&mut self, document: &str) {
        let fields = BTreeMap::from([(FIELD.into(), document.into())]);
        let mut saved = PluginState { version: String::new(), params: BTreeMap::new(), fields };
        state::validate(&mut saved);
        self.host.shared.deserialize_fields(&saved.fields);
    }

    /// Gives the gestures since the last call.
    pub fn gestures(&mut self) -> Vec<(Param, ParamGesture)> {
        std::mem::take(&mut self.host.gestures)
    }

    /// Says whether the project has been marked as changed since the last call.
    pub fn has_changed(&self) -> bool {
        self.has_changed.swap(false, Relaxed)
    }

    pub fn copy(&mut self, text: &str) {
        self.host.clipboard = Some(text.to_owned());
    }
}
