//! Hosts a CLAP plugin with `clack-host`.

use std::ffi::CString;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use clack_extensions::audio_ports::{AudioPortFlags, AudioPortInfoBuffer, PluginAudioPorts};
use clack_extensions::latency::{HostLatency, HostLatencyImpl, PluginLatency};
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::state::PluginState;
use clack_host::events::event_types::*;
use clack_host::events::{EventFlags, EventHeader, Match};
use clack_host::prelude::*;
use clack_host::process::StartedPluginAudioProcessor;
use clack_host::utils::{BeatTime, SecondsTime};

use crate::format::{Block, Format};
use crate::{Description, Input, OutputInfo, ParamInfo, Playhead};

/// A session asks for the latency when it wants it, and so need not be told of changes.
struct Handlers;

impl HostHandlers for Handlers {
    type Shared<'a> = ();
    type MainThread<'a> = Self;
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<'_, Self>, _: &()) {
        builder.register::<HostLatency>();
    }
}

impl MainThreadHandler<'_> for Handlers {}

impl HostLatencyImpl for Handlers {
    fn changed(&self) {}
}

pub struct Clap {
    processor: Option<StartedPluginAudioProcessor<Handlers>>,
    instance: PluginInstance<Handlers>,
    id: String,
    name: String,
    ports: PluginAudioPorts,
    params: PluginParams,
    state: PluginState,
    latency: PluginLatency,
}

impl Clap {
    pub fn load(library: &Path) -> Result<Self> {
        // SAFETY: loading a library runs its code, and this one is the project's own.
        #[allow(unsafe_code)]
        let entry = unsafe { PluginEntry::load(library) }?;
        let factory = entry.get_plugin_factory().context("it has no plugin factory")?;
        let descriptor = factory.plugin_descriptor(0).context("it has no plugin")?;
        let id = descriptor.id().context("it has no id")?;
        let host =
            HostInfo::new("Cantoria's offline host", "Cantoria", "", env!("CARGO_PKG_VERSION"))?;
        let mut instance =
            PluginInstance::<Handlers>::new(|_| (), |_| Handlers, &entry, id, &host)?;
        let plugin = instance.plugin_handle();
        Ok(Self {
            id: id.to_string_lossy().into_owned(),
            name: descriptor.name().unwrap_or_default().to_string_lossy().into_owned(),
            ports: plugin.get_extension().context("it has no audio ports")?,
            params: plugin.get_extension().context("it has no parameters")?,
            state: plugin.get_extension().context("it has no state")?,
            latency: plugin.get_extension().context("it reports no latency")?,
            processor: None,
            instance,
        })
    }

    fn deactivate(&mut self) {
        if let Some(processor) = self.processor.take() {
            self.instance.deactivate(processor.stop_processing());
        }
    }
}

impl Drop for Clap {
    fn drop(&mut self) {
        self.deactivate();
    }
}

impl Format for Clap {
    fn activate(&mut self, sample_rate: u32, longest_block: usize) -> Result<()> {
        self.deactivate();
        let (sample_rate, max_frames_count) = (sample_rate.into(), longest_block as u32);
        let configuration =
            PluginAudioConfiguration { sample_rate, min_frames_count: 1, max_frames_count };
        let processor = self.instance.activate(|_, _| (), configuration)?;
        self.processor = Some(processor.start_processing().ok().context("it will not start")?);
        Ok(())
    }

    fn reset(&mut self) {
        self.processor.iter_mut().for_each(StartedPluginAudioProcessor::reset);
    }

    fn process(&mut self, block: Block<'_>) -> Result<Duration> {
        let mut events = EventBuffer::new();
        block.inputs.iter().for_each(|(frame, input)| push(&mut events, *frame, input));
        let mut ports = AudioPorts::with_capacity(2 * block.outputs.len(), block.outputs.len());
        let mut outputs = ports.with_output_buffers(block.outputs.into_iter().map(|sides| {
            AudioPortBuffer { latency: 0, channels: AudioPortBufferType::f32_output_only(sides) }
        }));
        let (transport, start) = (transport(block.playhead), Instant::now());
        self.processor.as_mut().context("it is not active")?.process(
            &InputAudioBuffers::empty(),
            &mut outputs,
            &events.as_input(),
            &mut OutputEvents::void(),
            None,
            Some(&transport),
        )?;
        let took = start.elapsed();
        self.instance.call_on_main_thread_callback();
        Ok(took)
    }

    fn describe(&mut self) -> Description {
        let (plugin, mut buffer) = (self.instance.plugin_handle(), AudioPortInfoBuffer::new());
        let outputs = (0..self.ports.count(&plugin, false)).filter_map(|index| {
            let info = self.ports.get(&plugin, index, false, &mut buffer)?;
            Some(OutputInfo {
                id: info.id.get(),
                name: String::from_utf8_lossy(info.name).into_owned(),
                channels: info.channel_count,
                is_main: info.flags.contains(AudioPortFlags::IS_MAIN),
            })
        });
        Description {
            id: self.id.clone(),
            name: self.name.clone(),
            outputs: outputs.collect(),
            controller_ids: Default::default(),
        }
    }

    fn params(&mut self) -> Vec<ParamInfo> {
        let (plugin, mut buffer) = (self.instance.plugin_handle(), ParamInfoBuffer::new());
        let each = (0..self.params.count(&plugin)).filter_map(|index| {
            let info = self.params.get_info(&plugin, index, &mut buffer)?;
            let is_stepped = info.flags.contains(ParamInfoFlags::IS_STEPPED);
            Some(ParamInfo {
                id: info.id.get(),
                name: String::from_utf8_lossy(info.name).into_owned(),
                min: info.min_value,
                max: info.max_value,
                default: info.default_value,
                steps: if is_stepped { (info.max_value - info.min_value) as u32 } else { 0 },
                is_automatable: info.flags.contains(ParamInfoFlags::IS_AUTOMATABLE),
            })
        });
        each.collect()
    }

    fn parse(&mut self, id: u32, text: &str) -> Option<f64> {
        self.params.text_to_value(
            &self.instance.plugin_handle(),
            ClapId::new(id),
            &CString::new(text).ok()?,
        )
    }

    fn show(&mut self, id: u32) -> Option<String> {
        let (plugin, id, mut buffer) = (self.instance.plugin_handle(), ClapId::new(id), [0; 64]);
        let text = self.params.value_to_text(
            &plugin,
            id,
            self.params.get_value(&plugin, id)?,
            &mut buffer,
        );
        Some(String::from_utf8_lossy(text.ok()?).into_owned())
    }

    fn latency(&mut self) -> u32 {
        self.latency.get(&self.instance.plugin_handle())
    }

    fn save(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.state.save(&self.instance.plugin_handle(), &mut bytes)?;
        Ok(bytes)
    }

    fn load(&mut self, mut state: &[u8]) -> bool {
        self.state.load(&self.instance.plugin_handle(), &mut state).is_ok()
    }
}

fn push(events: &mut EventBuffer, frame: u32, input: &Input) {
    match *input {
        Input::Midi(bytes) => events.push(&MidiEvent::new(frame, 0, bytes)),
        // SAFETY: the input, and so its bytes, outlives the block's events.
        #[allow(unsafe_code)]
        Input::SysEx(ref bytes) => events.push(&unsafe { MidiSysExEvent::new(frame, 0, bytes) }),
        Input::Note { channel, key, id, velocity } => {
            let note = Pckn::new(0u16, u16::from(channel), u16::from(key), id as u32);
            match velocity {
                Some(velocity) => events.push(&NoteOnEvent::new(frame, note, velocity)),
                None => events.push(&NoteOffEvent::new(frame, note, 0.0)),
            }
        }
        Input::Expression { id, kind, value } => {
            let note = Pckn::new(0u16, Match::All, Match::All, id as u32);
            use NoteExpressionType::*;
            let kind =
                [Volume, Pan, Tuning, Vibrato, Expression, Brightness, Pressure][kind as usize];
            events.push(&NoteExpressionEvent::new(frame, note, kind, value));
        }
        Input::Param { id, value } => {
            events.push(&ParamValueEvent::new(frame, ClapId::new(id), Pckn::match_all(), value));
        }
        Input::Text { .. } => {}
    }
}

fn transport(playhead: &Playhead) -> TransportEvent {
    let mut flags = TransportFlags::HAS_TEMPO
        | TransportFlags::HAS_BEATS_TIMELINE
        | TransportFlags::HAS_SECONDS_TIMELINE;
    flags.set(TransportFlags::IS_PLAYING, playhead.is_playing);
    flags.set(TransportFlags::IS_LOOP_ACTIVE, playhead.cycle.is_some());
    let (start, end) = playhead.cycle.unwrap_or_default();
    let seconds =
        |beat: f64| SecondsTime::from_float(Playhead { beat, ..playhead.clone() }.seconds());
    TransportEvent {
        header: EventHeader::new_core(0, EventFlags::empty()),
        flags,
        song_pos_beats: BeatTime::from_float(playhead.beat),
        song_pos_seconds: seconds(playhead.beat),
        tempo: playhead.tempo(),
        tempo_inc: 0.0,
        loop_start_beats: BeatTime::from_float(start),
        loop_end_beats: BeatTime::from_float(end),
        loop_start_seconds: seconds(start),
        loop_end_seconds: seconds(end),
        bar_start: BeatTime::from_float((playhead.beat / 4.0).floor() * 4.0),
        bar_number: (playhead.beat / 4.0).floor() as i32,
        time_signature_numerator: 4,
        time_signature_denominator: 4,
    }
}
