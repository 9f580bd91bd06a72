//! Hosts a CLAP plugin with `clack-host`.

mod events;

use std::cell::Cell;
use std::ffi::CString;
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clack_extensions::audio_ports::{AudioPortFlags, AudioPortInfoBuffer, PluginAudioPorts};
use clack_extensions::audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig};
use clack_extensions::latency::{HostLatency, HostLatencyImpl, PluginLatency};
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::state::PluginState;
use clack_extensions::tail::{PluginTail, TailLength};
use clack_host::prelude::*;
use clack_host::process::StartedPluginAudioProcessor;

use crate::format::{Block, Format, Load, Process};
use crate::{Description, Input, OutputInfo, ParamInfo};
use events::{events, param_values, transport};

#[derive(Default)]
struct Handlers {
    is_told_of_latency: Cell<bool>,
}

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
    fn changed(&self) {
        self.is_told_of_latency.set(true);
    }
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
    tail: PluginTail,
    /// The plugin had this latency when it was last activated.
    active_latency: u32,
    channels: usize,
}

impl Clap {
    pub fn load(library: &Path) -> Result<Self> {
        // SAFETY: loading a library runs its code, and this one is the project's own.
        #[allow(unsafe_code)]
        Self::new(unsafe { PluginEntry::load(library) }?)
    }

    pub fn new(entry: PluginEntry) -> Result<Self> {
        let factory = entry.get_plugin_factory().context("it has no plugin factory")?;
        let descriptor = factory.plugin_descriptor(0).context("it has no plugin")?;
        let id = descriptor.id().context("it has no id")?;
        let host =
            HostInfo::new("Cantoria's offline host", "Cantoria", "", env!("CARGO_PKG_VERSION"))?;
        let mut instance =
            PluginInstance::<Handlers>::new(|_| (), |_| Handlers::default(), &entry, id, &host)?;
        let plugin = instance.plugin_handle();
        Ok(Self {
            id: id.to_string_lossy().into_owned(),
            name: descriptor.name().unwrap_or_default().to_string_lossy().into_owned(),
            ports: plugin.get_extension().context("it has no audio ports")?,
            params: plugin.get_extension().context("it has no parameters")?,
            state: plugin.get_extension().context("it has no state")?,
            latency: plugin.get_extension().context("it reports no latency")?,
            tail: plugin.get_extension().context("it reports no tail")?,
            active_latency: 0,
            channels: 2,
            processor: None,
            instance,
        })
    }

    fn was_told_of_latency(&self) -> bool {
        self.instance.access_handler(|handlers| handlers.is_told_of_latency.take())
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
        self.idle()?;
        let (sample_rate, max_frames_count) = (sample_rate.into(), longest_block as u32);
        let configuration =
            PluginAudioConfiguration { sample_rate, min_frames_count: 1, max_frames_count };
        let processor = self.instance.activate(|_, _| (), configuration)?;
        self.processor = Some(processor.start_processing().ok().context("it will not start")?);
        let latency = self.latency();
        let is_same = std::mem::replace(&mut self.active_latency, latency) == latency;
        ensure!(self.was_told_of_latency() || is_same, "it did not announce its new latency");
        Ok(())
    }

    fn reset(&mut self) {
        self.processor.iter_mut().for_each(StartedPluginAudioProcessor::reset);
    }

    fn choose_mono(&mut self) -> Result<()> {
        self.deactivate();
        let (plugin, mut buffer) = (self.instance.plugin_handle(), AudioPortsConfigBuffer::new());
        let configs: PluginAudioPortsConfig =
            plugin.get_extension().context("it has one layout")?;
        let mono = (0..configs.count(&plugin)).find_map(|index| {
            let config = configs.get(&plugin, index, &mut buffer)?;
            (config.main_output?.channel_count == 1).then_some(config.id)
        });
        configs.select(&plugin, mono.context("it has no mono layout")?)?;
        self.channels = 1;
        Ok(())
    }

    fn threads(&mut self) -> (Process<'_>, Load<'_>) {
        let Self { processor, instance, state, channels, .. } = self;
        let process = |Block { inputs, playhead, outputs, reported }: Block<'_>| {
            let mut ports = AudioPorts::with_capacity(2 * outputs.len(), outputs.len());
            let mut outputs = ports.with_output_buffers(outputs.into_iter().map(|sides| {
                let sides = sides.into_iter().take(*channels);
                AudioPortBuffer {
                    latency: 0,
                    channels: AudioPortBufferType::f32_output_only(sides),
                }
            }));
            // The list has its room already, since the plugin may not allocate while it fills it.
            let mut sent = EventBuffer::with_capacity(256);
            let (events, transport, start) = (events(inputs), transport(playhead), Instant::now());
            processor.as_mut().context("it is not active")?.process(
                &InputAudioBuffers::empty(),
                &mut outputs,
                &events.as_input(),
                &mut sent.as_output(),
                None,
                Some(&transport),
            )?;
            let took = start.elapsed();
            reported.extend(param_values(&sent));
            Ok(took)
        };
        let load = |mut bytes: &[u8]| state.load(&instance.plugin_handle(), &mut bytes).is_ok();
        (Box::new(process), Box::new(load))
    }

    fn idle(&mut self) -> Result<()> {
        self.instance.call_on_main_thread_callback();
        ensure!(!self.was_told_of_latency(), "it announced a latency outside its activation");
        Ok(())
    }

    fn flush(&mut self, inputs: &[(u32, &Input)]) -> Result<()> {
        let mut plugin = self.processor.as_mut().context("it is not active")?.plugin_handle();
        self.params.flush_active(
            &mut plugin,
            &events(inputs).as_input(),
            &mut OutputEvents::void(),
        );
        Ok(())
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
            expression_defaults: Default::default(),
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

    fn value(&mut self, id: u32) -> Option<f64> {
        self.params.get_value(&self.instance.plugin_handle(), ClapId::new(id))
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

    fn tail(&mut self) -> u32 {
        match self.processor.as_mut().map(|active| self.tail.get(&active.plugin_handle())) {
            Some(TailLength::Finite(frames)) => frames,
            Some(TailLength::Infinite) => u32::MAX,
            None => 0,
        }
    }

    fn save(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.state.save(&self.instance.plugin_handle(), &mut bytes)?;
        Ok(bytes)
    }
}
