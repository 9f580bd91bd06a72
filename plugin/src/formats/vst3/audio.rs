//! Agrees the outputs with a VST3 host, and processes its blocks.

use std::sync::atomic::Ordering::Relaxed;

use cantoria_dsp::Resampler;
use vst3::ComRef;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

use super::component::Component;
use crate::formats::spare::SpareOutputs;
use crate::guard::guarded;
use crate::outputs::OUTPUTS;

impl IAudioProcessorTrait for Component {
    forward! { IAudioProcessorTrait:
        canProcessSampleSize(size: int32) -> tresult;
        getLatencySamples() -> uint32;
        setProcessing(on: TBool) -> tresult;
    }

    unsafe fn getTailSamples(&self) -> uint32 {
        self.shared.tail_samples()
    }

    unsafe fn getBusArrangement(
        &self,
        way: BusDirection,
        index: int32,
        out: *mut SpeakerArrangement,
    ) -> tresult {
        let Some((speakers, out)) = self.speakers(way, index).zip(unsafe { out.as_mut() }) else {
            return kInvalidArgument;
        };
        *out = speakers;
        kResultOk
    }

    /// Each output is mono or stereo, and the host may leave out all but the mix.
    unsafe fn setBusArrangements(
        &self,
        _inputs: *mut SpeakerArrangement,
        input_count: int32,
        outputs: *mut SpeakerArrangement,
        output_count: int32,
    ) -> tresult {
        if input_count != 0 || !(1..=OUTPUTS as int32).contains(&output_count) || outputs.is_null()
        {
            return kResultFalse;
        }
        let outputs = unsafe { std::slice::from_raw_parts(outputs, output_count as usize) };
        if outputs[0] == 0 || outputs.iter().any(|speakers| speakers.count_ones() > 2) {
            return kResultFalse;
        }
        let asked = self.speakers.iter().zip(outputs).filter(|&(_, &asked)| asked != 0);
        asked.for_each(|(speakers, &asked)| speakers.store(asked, Relaxed));
        kResultOk
    }

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        let Some(&asked) = (unsafe { setup.as_ref() }) else { return kInvalidArgument };
        if !Resampler::RATES_HZ.contains(&asked.sampleRate)
            || asked.maxSamplesPerBlock < 0
            || unsafe { self.canProcessSampleSize(asked.symbolicSampleSize) } != kResultOk
        {
            return kResultFalse;
        }
        self.shared.host.sample_rate.store(asked.sampleRate as f32, Relaxed);
        unsafe {
            *self.spare.get() = SpareOutputs::new(asked.maxSamplesPerBlock as usize);
            self.inner.setupProcessing(setup)
        }
    }

    unsafe fn process(&self, call: *mut ProcessData) -> tresult {
        let Some(&call) = (unsafe { call.as_ref() }).filter(|call| call.numSamples >= 0) else {
            return kInvalidArgument;
        };
        let process = |call| guarded(|| unsafe { self.process_whole(call) }).flatten();
        let result = match call.numSamples {
            0 => self
                .shared
                .host
                .flush(|| process(ProcessData { numSamples: 1, numOutputs: 0, ..call })),
            _ => process(call),
        };
        unsafe { self.report_moved(&call) };
        result.unwrap_or(kResultFalse)
    }
}

impl Component {
    /// Tells the host of the parameters that MIDI controllers have moved.
    ///
    /// # Safety
    ///
    /// `call` must be as VST3 promises.
    unsafe fn report_moved(&self, call: &ProcessData) {
        let Some(changes) = (unsafe { ComRef::from_raw(call.outputParameterChanges) }) else {
            return;
        };
        let last_frame = (call.numSamples - 1).max(0);
        for id in self.shared.host.take_moved().map(|index| self.param_ids[index]) {
            unsafe {
                if let Some(queue) = ComRef::from_raw(changes.addParameterData(&id, &mut 0)) {
                    queue.addPoint(last_frame, self.inner.getParamNormalized(id), &mut 0);
                }
            }
        }
    }

    /// Has the wrapper process a block with all of its outputs, and with its notes' data.
    ///
    /// # Safety
    ///
    /// `call` must be as VST3 promises.
    unsafe fn process_whole(&self, call: ProcessData) -> Option<tresult> {
        let given = |index: usize| {
            let is_given = (index as int32) < call.numOutputs && !call.outputs.is_null();
            let bus = is_given.then(|| unsafe { &mut *call.outputs.add(index) })?;
            bus.silenceFlags = 0;
            Some((unsafe { bus.__field0.channelBuffers32 }, bus.numChannels.max(0) as usize))
        };
        unsafe {
            self.events.fill(call.inputEvents);
            (*self.spare.get()).lend(call.numSamples as usize, given, |channels| {
                let mut buses = channels.each_mut().map(|pair| AudioBusBuffers {
                    numChannels: 2,
                    silenceFlags: 0,
                    __field0: AudioBusBuffers__type0 { channelBuffers32: pair.as_mut_ptr() },
                });
                let events = self.events.as_com_ref();
                self.inner.process(&mut ProcessData {
                    numInputs: 0,
                    inputs: std::ptr::null_mut(),
                    numOutputs: OUTPUTS as int32,
                    outputs: buses.as_mut_ptr(),
                    inputEvents: events.map_or(call.inputEvents, |events| events.as_ptr()),
                    ..call
                })
            })
        }
    }
}
