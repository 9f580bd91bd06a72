//! Hosts a VST3 plugin whose controller is part of its component. It can send what the real hosts
//! at hand cannot: note expressions, text among them, and meta events as data.
//!
//! Every call into the plugin is unsafe, and relies on the plugin keeping to the VST3 interfaces.
#![allow(unsafe_code, non_snake_case, clippy::unnecessary_cast)]

mod description;
mod events;
mod objects;
mod process;
mod reports;

use std::io::Cursor;
use std::mem::zeroed;
use std::path::Path;
use std::ptr::null_mut;

use anyhow::{Context, Result, ensure};
use libloading::Library;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{ComPtr, ComWrapper, Interface};

use crate::format::{Block, Format, Load, Process};
use crate::{Description, Input, ParamInfo, Playhead};
use events::{text, utf16};
use objects::{Handler, Stream, pointer};

pub struct Vst3 {
    class: PClassInfo,
    component: ComPtr<IComponent>,
    processor: ComPtr<IAudioProcessor>,
    controller: ComPtr<IEditController>,
    midi: ComPtr<IMidiMapping>,
    sample_rate: f64,
    channels: i32,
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
            channels: 2,
        })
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
            ensure!(self.processor.setupProcessing(&mut setup) == kResultOk, "it refuses the rate");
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

    fn choose_mono(&mut self) -> Result<()> {
        let mut speakers = vec![SpeakerArr::kMono; self.describe().outputs.len()];
        let result = unsafe {
            self.processor.setProcessing(0);
            self.component.setActive(0);
            let (outputs, count) = (speakers.as_mut_ptr(), speakers.len() as i32);
            self.processor.setBusArrangements(null_mut(), 0, outputs, count)
        };
        ensure!(result == kResultOk, "it refuses mono outputs");
        self.channels = 1;
        Ok(())
    }

    fn threads(&mut self) -> (Process<'_>, Load<'_>) {
        let this = &*self;
        let load = |state: &[u8]| {
            let stream = ComWrapper::new(Stream(Cursor::new(state.to_vec()).into()));
            unsafe { this.component.setState(pointer(&stream)) == kResultOk }
        };
        (Box::new(|block| this.process(block)), Box::new(load))
    }

    fn idle(&mut self) -> Result<()> {
        Ok(())
    }

    fn flush(&mut self, inputs: &[(u32, &Input)]) -> Result<()> {
        let (playhead, reported) = (&Playhead::default(), &mut Default::default());
        self.process(Block { inputs, playhead, outputs: Vec::new(), reported }).map(drop)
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

    fn value(&mut self, id: u32) -> Option<f64> {
        Some(unsafe { self.controller.getParamNormalized(id) })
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

    fn tail(&mut self) -> u32 {
        unsafe { self.processor.getTailSamples() }
    }

    fn save(&mut self) -> Result<Vec<u8>> {
        let stream = ComWrapper::new(Stream(Cursor::default().into()));
        ensure!(
            unsafe { self.component.getState(pointer(&stream)) } == kResultOk,
            "it gave no state"
        );
        Ok(stream.0.take().into_inner())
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
