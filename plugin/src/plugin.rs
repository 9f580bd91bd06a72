//! The plugin as the framework knows it. Its ids never change.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use cantoria_dsp::Output;
use cantoria_lyrics::Language;
use nice_plug::prelude::*;

use crate::events::{WordsMessage, translate};
use crate::processor::Processor;
use crate::shared::Shared;
use crate::state;
use crate::transport::position;
use crate::window::EditorWrapper;

/// There is an output for the mix, one for each section, and one for the accompaniment.
pub const OUTPUTS: usize = 6;

pub struct Cantoria {
    shared: Arc<Shared>,
    processor: Option<Box<Processor>>,
    /// The language that the background task has been asked for, until the reading has come.
    awaited: Option<Option<Language>>,
}

impl Default for Cantoria {
    fn default() -> Self {
        Self { shared: Arc::new(Shared::new()), processor: None, awaited: None }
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
    type SysExMessage = WordsMessage;
    type BackgroundTask = Task;

    fn task_executor(&mut self) -> TaskExecutor<Self> {
        let shared = self.shared.clone();
        Box::new(move |task| match task {
            Task::Reread => shared.ui_link.repaint.request_repaint_with(shared.follow_language()),
            Task::MarkChanged => shared.changes.deliver(),
        })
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
        self.shared.follow_language();
        cantoria_lyrics::preload();
        self.processor = Processor::new(config.sample_rate, &self.shared)
            .inspect(|processor| {
                context.set_latency_samples(processor.instrument.latency_samples())
            })
            .inspect_err(|error| nice_error!("Cantoria {error}"))
            .ok()
            .map(Box::new);
        self.processor.is_some()
    }

    fn reset(&mut self) {
        if let Some(processor) = &mut self.processor {
            processor.instrument.reset(&self.shared.params.settings());
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer<'_>,
        aux: &mut AuxiliaryBuffers<'_>,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let sang = self.processor.as_mut().is_some_and(|processor| {
            let sing = || {
                if let Some(settings) = self.shared.params.changed_settings() {
                    processor.instrument.set(&settings);
                    context.set_latency_samples(processor.instrument.latency_samples());
                }
                processor.begin(position(context.transport()));
                sing(processor, buffer, aux, context);
                processor.end();
                let awaited = processor.instrument.awaited_language();
                if std::mem::replace(&mut self.awaited, awaited) != awaited && awaited.is_some() {
                    context.execute_background(Task::Reread);
                }
            };
            // A bug may cost a phrase, but never the host's session.
            catch_unwind(AssertUnwindSafe(sing)).is_ok()
        });
        if !sang {
            buffer.as_slice().iter_mut().for_each(|channel| channel.fill(0.0));
            self.reset();
        }
        ProcessStatus::Tail(
            self.processor.as_ref().map_or(0, |processor| processor.instrument.tail_samples()),
        )
    }
}

/// Renders a block, stopping at each event.
fn sing(
    processor: &mut Processor,
    buffer: &mut Buffer<'_>,
    aux: &mut AuxiliaryBuffers<'_>,
    context: &mut impl ProcessContext<Cantoria>,
) {
    let (frames, api) = (buffer.samples(), context.plugin_api());
    let mut done = 0;
    loop {
        let event = context.next_event();
        let until =
            event.as_ref().map_or(frames, |event| (event.timing() as usize).clamp(done, frames));
        if processor.instrument.rest(until - done) {
            // The framework has cleared the other outputs.
            buffer.as_slice().iter_mut().for_each(|channel| channel[done..until].fill(0.0));
        } else {
            processor.render(until - done, |offset, output: &Output<'_>| {
                write(buffer, done + offset, output.mix);
                let dry = output.sections.into_iter().chain([output.accompaniment]);
                for (bus, sides) in aux.outputs.iter_mut().zip(dry) {
                    write(bus, done + offset, sides);
                }
            });
        }
        done = until;
        let Some(event) = event else { return };
        if let Some(event) = translate(&event, api) {
            processor.instrument.take(event);
        }
    }
}

fn write(buffer: &mut Buffer<'_>, offset: usize, sides: [&[f32]; 2]) {
    for (channel, samples) in buffer.as_slice().iter_mut().zip(sides) {
        channel[offset..][..samples.len()].copy_from_slice(samples);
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
