//! The plugin as the framework knows it. Its ids never change.

use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Weak};

use cantoria_lyrics::Language;
use nice_plug::prelude::*;

use crate::events::{Data, Translator};
use crate::guard::guarded;
use crate::outputs::{OUTPUTS, Outputs};
use crate::processor::Processor;
use crate::shared::Shared;
use crate::state;
use crate::transport::position;
use crate::window::EditorWrapper;

pub struct Cantoria {
    shared: Arc<Shared>,
    processor: Option<Box<Processor>>,
    translator: Translator,
    /// The language that the background task has been asked for, until the reading has come.
    awaited: Option<Option<Language>>,
}

// The framework makes the plugin with no arguments, within a call from the format's layer.
thread_local!(static LAST_MADE: Cell<Weak<Shared>> = const { Cell::new(Weak::new()) });

impl Default for Cantoria {
    fn default() -> Self {
        let shared = Arc::new(Shared::new());
        LAST_MADE.set(Arc::downgrade(&shared));
        Self { shared, processor: None, translator: Translator::new(), awaited: None }
    }
}

impl Cantoria {
    /// Runs a call that makes a plugin, and also gives what that plugin shares.
    pub(crate) fn made_by<T>(make: impl FnOnce() -> T) -> Option<(T, Arc<Shared>)> {
        guarded(make).zip(LAST_MADE.take().upgrade())
    }

    /// CLAP lets a latency change only while the plugin is activated, which its layer sees to.
    fn report_latency(&self, api: PluginApi, tell_framework: impl FnOnce(u32)) {
        let Some(latency) = self.processor.as_deref().map(Processor::latency_samples) else {
            return;
        };
        self.shared.host.latency_samples.store(latency, Relaxed);
        if api != PluginApi::Clap {
            tell_framework(latency);
        }
    }

    /// Renders a block, stopping at each event.
    fn sing(&mut self, outputs: &mut Outputs<'_, '_, '_>, context: &mut impl ProcessContext<Self>) {
        let Self { shared, processor: Some(processor), translator, awaited } = self else {
            return outputs.clear();
        };
        let (api, shown) = (context.plugin_api(), &shared.host.controllers);
        let frames = if shared.host.is_flush() { 0 } else { outputs.frames() };
        if frames > 0 {
            processor.follow_host(shared, position(context.transport()));
        }
        let mut done = 0;
        loop {
            let event = context.next_event();
            let until = event.as_ref().map_or(frames, |event| event.timing() as usize);
            let until = until.clamp(done, frames);
            if until > done || event.is_none() {
                translator.end_instant(shown, |event| processor.take(event, shared));
                if processor.rest(until - done) {
                    outputs.rest(done..until);
                } else {
                    processor.render(until - done, |at, output| outputs.write(done + at, output));
                }
            }
            done = until;
            let Some(event) = event else { break };
            translator.translate(&event, api, shown, |event| processor.take(event, shared));
        }
        processor.end();
        let language = processor.instrument.awaited_language();
        if std::mem::replace(awaited, language) != language && language.is_some() {
            context.execute_background(Task::Reread);
        }
        self.report_latency(api, |latency| context.set_latency_samples(latency));
    }
}

pub enum Task {
    /// In the background, the words and the score are read in the language that is now set.
    Reread,
    /// On the main thread, the host is told that its project has changed.
    MarkChanged,
}

impl Plugin for Cantoria {
    const NAME: &'static str = "Cantoria";
    const VENDOR: &'static str = "Cantoria";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");

    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = &[AudioIOLayout {
        main_input_channels: None,
        main_output_channels: NonZeroU32::new(2),
        aux_input_ports: &[],
        aux_output_ports: &[new_nonzero_u32(2); OUTPUTS - 1],
        names: PortNames {
            layout: Some("Mix and sections"),
            main_input: None,
            main_output: Some("Mix"),
            aux_inputs: &[],
            aux_outputs: &["Soprano", "Alto", "Tenor", "Bass", "Accompaniment"],
        },
    }];

    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    /// A VST3 host may set all 2,080 controllers in one block, and more than this would allocate.
    const INPUT_EVENT_CAPACITY: usize = 4096;

    type Editor = EditorWrapper;
    type SysExMessage = Data;
    type BackgroundTask = Task;

    fn task_executor(&mut self) -> TaskExecutor<Self> {
        let shared = self.shared.clone();
        let execute = move |task| match task {
            Task::Reread => shared.ui_link.repaint.request_repaint_with(shared.follow_language()),
            Task::MarkChanged => shared.changes.deliver(),
        };
        Box::new(move |task| _ = guarded(|| execute(task)))
    }

    fn editor(&mut self, executor: AsyncExecutor<Self>) -> Option<Self::Editor> {
        self.shared.changes.schedule_with(move || executor.execute_gui(Task::MarkChanged));
        EditorWrapper::new(self.shared.clone())
    }

    fn params(&self) -> Arc<dyn Params> {
        self.shared.clone()
    }

    fn filter_state(state: &mut PluginState) {
        state::validate(state);
    }

    fn activate(
        &mut self,
        _layout: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        let old = self.processor.take();
        let start = || {
            self.shared.follow_language();
            cantoria_lyrics::preload();
            let made = Processor::new(config.sample_rate, &self.shared);
            let mut processor = made.inspect_err(|error| nice_error!("Cantoria {error}")).ok()?;
            old.inspect(|old| processor.instrument.inherit(&old.instrument));
            Some(Box::new(processor))
        };
        self.processor = guarded(start).flatten();
        self.shared.host.sample_rate.store(config.sample_rate, Relaxed);
        self.report_latency(context.plugin_api(), |latency| context.set_latency_samples(latency));
        self.processor.is_some()
    }

    fn reset(&mut self) {
        guarded(|| {
            self.translator.reset(&self.shared.host.controllers);
            self.processor.iter_mut().for_each(|processor| processor.reset());
        });
    }

    fn process(
        &mut self,
        buffer: &mut Buffer<'_>,
        aux: &mut AuxiliaryBuffers<'_>,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let mut outputs = Outputs { mix: buffer, dry: aux.outputs };
        // A bug may cost a phrase, but never the host's session.
        if guarded(|| self.sing(&mut outputs, context)).is_none() {
            outputs.clear();
            self.reset();
        }
        // The formats' layers report the tail.
        ProcessStatus::KeepAlive
    }
}

impl ClapPlugin for Cantoria {
    const CLAP_ID: &'static str = "cantoria.choir";
    const CLAP_DESCRIPTION: Option<&'static str> = Some("A choir that sings words");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] =
        &[ClapFeature::Instrument, ClapFeature::Synthesizer, ClapFeature::Stereo];
}

impl Vst3Plugin for Cantoria {
    const VST3_CLASS_ID: [u8; 16] = *b"CantoriaSATBvoce";
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] =
        &[Vst3SubCategory::Instrument, Vst3SubCategory::Synth];
}
