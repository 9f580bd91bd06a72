//! Hosts a VST3 plugin whose controller is part of its component. It can send what the real hosts
//! at hand cannot: note expressions, text among them, and meta events as data.
//!
//! Every call into the plugin is unsafe, and relies on the plugin keeping to the VST3 interfaces.
#![allow(unsafe_code, non_snake_case, clippy::unnecessary_cast)]

mod description;
mod events;
mod objects;

use std::collections::BTreeMap;
use std::io::Cursor;
use std::mem::zeroed;
use std::path::Path;
use std::ptr::null_mut;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use libloading::Library;
use vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::*;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{ComPtr, ComWrapper, Interface};

use crate::format::{Block, Format};
use crate::{Description, Input, ParamInfo};
use events::{event, text, utf16};
use objects::{Changes, Events, Handler, Queue, Stream, pointer};

pub struct Vst3 {
    class: PClassInfo,
    component: ComPtr<IComponent>,
    processor: ComPtr<IAudioProcessor>,
    controller: ComPtr<IEditController>,
    midi: ComPtr<IMidiMapping>,
    sample_rate: f64,
}

impl Vst3 {
    pub fn load(library: &Path) -> Result<Self> {
        // The library stays loaded, as the plugin's threads may outlive this instance.
        let library = Box::leak(Box::new(unsafe { Library::new(library) }?));
        let factory = unsafe {
            library.get::<extern "system" fn() -> *mut IPluginFactory>(b"GetPluginFactory")
        }?;
        let factory = unsafe { ComPtr::from_raw(factory()) }.context("it has no factory")?;
        let (mut class, mut object): (PClassInfo, _) = (unsafe { zeroed() }, null_mut());
        unsafe {
            factory.getClassInfo(0, &mut class);
            factory.createInstance(
                class.cid.as_ptr(),
                IComponent::IID.as_ptr().cast(),
                &mut object,
            );
        }
        let component = unsafe { ComPtr::<IComponent>::from_raw(object.cast()) }
            .context("it has no component")?;
        ensure!(unsafe { component.initialize(null_mut()) } == kResultOk, "it will not initialise");
        let controller: ComPtr<IEditController> =
            component.cast().context("it has no controller")?;
        unsafe { controller.setComponentHandler(pointer(&ComWrapper::new(Handler))) };
        Ok(Self {
            class,
            processor: component.cast().context("it has no processor")?,
            controller,
            midi: component.cast().context("it maps no controllers")?,
            component,
            sample_rate: 0.0,
        })
    }

    /// Gives the change of a parameter that stands for an input, if there is one.
    fn change(&self, input: &Input) -> Option<(ParamID, ParamValue)> {
        let [status, first, second] = match *input {
            Input::Param { id, value } => return Some((id, value)),
            Input::Midi(bytes) => bytes,
            _ => return None,
        };
        let (controller, value) = match status & 0xF0 {
            0xB0 => (first, f64::from(second) / 127.0),
            0xD0 => (128, f64::from(first) / 127.0),
            0xE0 => (129, (f64::from(second) * 128.0 + f64::from(first)) / 16383.0),
            _ => return None,
        };
        Some((description::controller_id(&self.midi, status & 15, controller)?, value))
    }
}

impl Format for Vst3 {
    fn activate(&mut self, sample_rate: u32, longest_block: usize) -> Result<()> {
        self.sample_rate = sample_rate.into();
        let mut setup = ProcessSetup {
            maxSamplesPerBlock: longest_block as i32,
            sampleRate: self.sample_rate,
            ..unsafe { zeroed() }
        };
        unsafe {
            self.processor.setProcessing(0);
            self.component.setActive(0);
            self.processor.setupProcessing(&mut setup);
            ensure!(self.component.setActive(1) == kResultOk, "it will not activate");
            self.processor.setProcessing(1);
        }
        Ok(())
    }

    fn reset(&mut self) {
        unsafe {
            self.processor.setProcessing(0);
            self.processor.setProcessing(1);
        }
    }

    fn process(&mut self, Block { inputs, playhead, outputs }: Block<'_>) -> Result<Duration> {
        let (mut texts, mut queues) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        let events = inputs.iter().filter_map(|(frame, input)| event(*frame, input, &mut texts));
        let events = ComWrapper::new(Events(events.collect()));
        for (frame, (id, value)) in
            inputs.iter().filter_map(|(frame, input)| Some((frame, self.change(input)?)))
        {
            queues.entry(id).or_default().push((*frame as i32, value));
        }
        let queues = queues.into_iter().map(|(id, points)| ComWrapper::new(Queue(id, points)));
        let changes = ComWrapper::new(Changes(queues.collect()));

        let (cycleStartMusic, cycleEndMusic) = playhead.cycle.unwrap_or_default();
        let playing = if playhead.is_playing { kPlaying } else { 0 };
        let cycling = if playhead.cycle.is_some() { kCycleActive | kCycleValid } else { 0 };
        let mut context = ProcessContext {
            state: (kTempoValid | kProjectTimeMusicValid | playing | cycling) as u32,
            sampleRate: self.sample_rate,
            projectTimeSamples: (playhead.seconds() * self.sample_rate).round() as i64,
            projectTimeMusic: playhead.beat,
            tempo: playhead.tempo(),
            cycleStartMusic,
            cycleEndMusic,
            ..unsafe { zeroed() }
        };
        let frames = outputs[0][0].len();
        let mut channels: Vec<_> =
            outputs.into_iter().map(|sides| sides.map(<[f32]>::as_mut_ptr)).collect();
        let buses = channels.iter_mut().map(|pair| AudioBusBuffers {
            numChannels: 2,
            silenceFlags: 0,
            __field0: AudioBusBuffers__type0 { channelBuffers32: pair.as_mut_ptr() },
        });
        let mut buses: Vec<_> = buses.collect();
        let mut call = ProcessData {
            numSamples: frames as i32,
            numOutputs: buses.len() as i32,
            outputs: buses.as_mut_ptr(),
            inputEvents: pointer(&events),
            inputParameterChanges: pointer(&changes),
            processContext: &mut context,
            ..unsafe { zeroed() }
        };
        let start = Instant::now();
        ensure!(unsafe { self.processor.process(&mut call) } == kResultOk, "it failed to process");
        Ok(start.elapsed())
    }

    fn describe(&mut self) -> Description {
        description::describe(&self.class, &self.component, &self.midi)
    }

    fn params(&mut self) -> Vec<ParamInfo> {
        description::params(&self.controller)
    }

    fn parse(&mut self, id: u32, text: &str) -> Option<f64> {
        let mut value = 0.0;
        let result = unsafe {
            self.controller.getParamValueByString(id, utf16(text).as_mut_ptr(), &mut value)
        };
        (result == kResultOk).then_some(value)
    }

    fn show(&mut self, id: u32) -> Option<String> {
        let mut units = [0; 128];
        let result = unsafe {
            self.controller.getParamStringByValue(
                id,
                self.controller.getParamNormalized(id),
                &mut units,
            )
        };
        (result == kResultOk).then(|| text(&units))
    }

    fn latency(&mut self) -> u32 {
        unsafe { self.processor.getLatencySamples() }
    }

    fn save(&mut self) -> Result<Vec<u8>> {
        let stream = ComWrapper::new(Stream(Cursor::default().into()));
        ensure!(
            unsafe { self.component.getState(pointer(&stream)) } == kResultOk,
            "it gave no state"
        );
        Ok(stream.0.take().into_inner())
    }

    fn load(&mut self, state: &[u8]) -> bool {
        let stream = ComWrapper::new(Stream(Cursor::new(state.to_vec()).into()));
        unsafe { self.component.setState(pointer(&stream)) == kResultOk }
    }
}

impl Drop for Vst3 {
    fn drop(&mut self) {
        unsafe {
            self.processor.setProcessing(0);
            self.component.setActive(0);
            self.component.terminate();
        }
    }
}
