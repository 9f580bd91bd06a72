//! Has a VST3 plugin process one block.

use std::collections::BTreeMap;
use std::mem::zeroed;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use vst3::ComWrapper;
use vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::*;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::kResultOk;

use super::events::event;
use super::objects::{Changes, Events, Queue, pointer};
use super::reports::Reports;
use super::{Vst3, description};
use crate::Input;
use crate::format::Block;

impl Vst3 {
    pub(super) fn process(
        &self,
        Block { inputs, playhead, outputs, reported }: Block<'_>,
    ) -> Result<Duration> {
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
        let frames = outputs.first().map_or(0, |sides| sides[0].len());
        let mut channels: Vec<_> =
            outputs.into_iter().map(|sides| sides.map(<[f32]>::as_mut_ptr)).collect();
        let buses = channels.iter_mut().map(|pair| AudioBusBuffers {
            numChannels: self.channels,
            silenceFlags: 0,
            __field0: AudioBusBuffers__type0 { channelBuffers32: pair.as_mut_ptr() },
        });
        let mut buses: Vec<_> = buses.collect();
        let reports = ComWrapper::new(Reports::default());
        let mut call = ProcessData {
            numSamples: frames as i32,
            numOutputs: buses.len() as i32,
            outputs: buses.as_mut_ptr(),
            inputEvents: pointer(&events),
            inputParameterChanges: pointer(&changes),
            outputParameterChanges: pointer(&reports),
            processContext: &mut context,
            ..unsafe { zeroed() }
        };
        let start = Instant::now();
        ensure!(unsafe { self.processor.process(&mut call) } == kResultOk, "it failed to process");
        let took = start.elapsed();
        reported.extend(reports.values());
        Ok(took)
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
