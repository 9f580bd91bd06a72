//! The plugin as the framework knows it. Its ids never change.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use cantoria_dsp::Output;
use cantoria_lyrics::Language;
use nice_plug::prelude::*;

use crate::events::{WordsMessage, translate};
use crate::instrument::Instrument;
use crate::params::CantoriaParams;
use crate::state;
use crate::transport::Position;
use crate::window::{Landlord, Window};

/// The mix, and one for each section.
pub const OUTPUTS: usize = 5;

pub struct Cantoria {
    params: Arc<CantoriaParams>,
    instrument: Option<Box<Instrument>>,
    /// The language that the background task has been asked for, until the reading has come.
    awaited: Option<Option<Language>>,
}

impl Default for Cantoria {
    fn default() -> Self {
        Self { params: Arc::new(CantoriaParams::new()), instrument: None, awaited: None }
    }
}

/// The one background task: to read the words and the score in the language that is now set.
pub struct Reread;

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
            aux_outputs: &["Soprano", "Alto", "Tenor", "Bass"],
        },
    }];

    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    /// A VST3 host may set all 2,080 controllers in one block, and more than this would allocate.
    const INPUT_EVENT_CAPACITY: usize = 4096;

    type Editor = Landlord;
    type SysExMessage = WordsMessage;
    type BackgroundTask = Reread;

    fn task_executor(&mut self) -> TaskExecutor<Self> {
        let params = self.params.clone();
        Box::new(move |Reread| {
            let is_new = params.library.follow_language(&params.settings());
            params.intercom.bell.request_repaint_with(is_new);
        })
    }

    fn editor(&mut self, _: AsyncExecutor<Self>) -> Option<Self::Editor> {
        Window::create(self.params.clone())
    }

    fn params(&self) -> Arc<dyn Params> {
        self.params.clone()
    }

    fn filter_state(state: &mut PluginState) {
        state::screen(state);
    }

    fn activate(
        &mut self,
        _layout: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        self.params.library.follow_language(&self.params.settings());
        cantoria_lyrics::preload();
        self.instrument = Instrument::new(config.sample_rate, &self.params)
            .inspect(|instrument| context.set_latency_samples(instrument.latency_samples()))
            .inspect_err(|error| nice_error!("Cantoria {error}"))
            .ok()
            .map(Box::new);
        self.instrument.is_some()
    }

    fn reset(&mut self) {
        if let Some(instrument) = &mut self.instrument {
            instrument.reset(&self.params.settings());
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer<'_>,
        aux: &mut AuxiliaryBuffers<'_>,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let sang = self.instrument.as_mut().is_some_and(|instrument| {
            let sing = || {
                if let Some(settings) = self.params.changed_settings() {
                    instrument.set(&settings);
                    context.set_latency_samples(instrument.latency_samples());
                }
                instrument.begin(Position::of(context.transport()));
                sing(instrument, buffer, aux, context);
                instrument.end();
                let awaited = instrument.awaited_language();
                if std::mem::replace(&mut self.awaited, awaited) != awaited && awaited.is_some() {
                    context.execute_background(Reread);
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
            self.instrument.as_ref().map_or(0, |instrument| instrument.tail_samples()),
        )
    }
}

/// Renders a block, stopping at each event.
fn sing(
    instrument: &mut Instrument,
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
        if instrument.rest(until - done) {
            // The framework has cleared the other outputs.
            buffer.as_slice().iter_mut().for_each(|channel| channel[done..until].fill(0.0));
        } else {
            instrument.render(until - done, |offset, output: &Output<'_>| {
                write(buffer, done + offset, output.mix);
                for (bus, section) in aux.outputs.iter_mut().zip(output.sections) {
                    write(bus, done + offset, section);
                }
            });
        }
        done = until;
        let Some(event) = event else { return };
        if let Some(event) = translate(&event, api) {
            instrument.take(event);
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
