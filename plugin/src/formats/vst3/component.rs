//! The object that a VST3 host talks to. All but a few of its calls go straight to the framework.

use std::cell::UnsafeCell;
use std::sync::Arc;

use nice_plug::wrapper::vst3::Wrapper;
use vst3::Steinberg::Vst::ChannelContext::{IInfoListener, IInfoListenerTrait};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComRef, ComWrapper};

use super::note_text::{EXPRESSIONS, EventsWithText};
use crate::changes::ChangeNotice;
use crate::formats::load_state;
use crate::formats::spare::SpareOutputs;
use crate::plugin::{Cantoria, OUTPUTS};

pub struct Component {
    inner: Wrapper<Cantoria>,
    changes: Arc<ChangeNotice>,
    events: ComWrapper<EventsWithText>,
    /// VST3 never lets `setupProcessing` and `process` run at the same time.
    spare: UnsafeCell<SpareOutputs>,
}

impl Component {
    pub fn new() -> Self {
        let (inner, changes) = ChangeNotice::of_new_plugin(Wrapper::new);
        Self {
            inner,
            changes,
            events: ComWrapper::new(EventsWithText::new()),
            spare: UnsafeCell::default(),
        }
    }
}

impl Class for Component {
    type Interfaces = (
        IComponent,
        IEditController,
        IAudioProcessor,
        IMidiMapping,
        INoteExpressionController,
        IProcessContextRequirements,
        IUnitInfo,
        IInfoListener,
    );
}

/// Methods that pass the host's arguments on as they are, and so are as safe as the host's call.
macro_rules! forward {
    ($interface:ident: $($method:ident($($name:ident: $type:ty),*) -> $result:ty;)*) => {
        $(unsafe fn $method(&self, $($name: $type),*) -> $result {
            unsafe { $interface::$method(&self.inner, $($name),*) }
        })*
    };
}

impl IPluginBaseTrait for Component {
    forward! { IPluginBaseTrait:
        initialize(context: *mut FUnknown) -> tresult;
    }

    unsafe fn terminate(&self) -> tresult {
        self.changes.set_host(None);
        unsafe { self.inner.terminate() }
    }
}

impl IComponentTrait for Component {
    forward! { IComponentTrait:
        getControllerClassId(id: *mut TUID) -> tresult;
        setIoMode(mode: IoMode) -> tresult;
        getBusCount(media: MediaType, way: BusDirection) -> int32;
        getBusInfo(media: MediaType, way: BusDirection, index: int32, bus: *mut BusInfo) -> tresult;
        getRoutingInfo(input: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult;
        activateBus(media: MediaType, way: BusDirection, index: int32, on: TBool) -> tresult;
        setActive(on: TBool) -> tresult;
        getState(stream: *mut IBStream) -> tresult;
    }

    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        load_state(|| unsafe { IComponentTrait::setState(&self.inner, stream) })
            .unwrap_or(kResultFalse)
    }
}

impl IEditControllerTrait for Component {
    forward! { IEditControllerTrait:
        setComponentState(stream: *mut IBStream) -> tresult;
        setState(stream: *mut IBStream) -> tresult;
        getState(stream: *mut IBStream) -> tresult;
        getParameterCount() -> int32;
        getParameterInfo(index: int32, info: *mut ParameterInfo) -> tresult;
        getParamStringByValue(id: ParamID, value: ParamValue, text: *mut String128) -> tresult;
        getParamValueByString(id: ParamID, text: *mut TChar, value: *mut ParamValue) -> tresult;
        normalizedParamToPlain(id: ParamID, value: ParamValue) -> ParamValue;
        plainParamToNormalized(id: ParamID, value: ParamValue) -> ParamValue;
        getParamNormalized(id: ParamID) -> ParamValue;
        setParamNormalized(id: ParamID, value: ParamValue) -> tresult;
        createView(name: FIDString) -> *mut IPlugView;
    }

    unsafe fn setComponentHandler(&self, handler: *mut IComponentHandler) -> tresult {
        let second =
            unsafe { ComRef::from_raw(handler) }.and_then(|one| one.cast::<IComponentHandler2>());
        self.changes
            .set_host(second.map(|host| Box::new(move || _ = unsafe { host.setDirty(1) }) as _));
        unsafe { self.inner.setComponentHandler(handler) }
    }
}

impl IAudioProcessorTrait for Component {
    forward! { IAudioProcessorTrait:
        getBusArrangement(way: BusDirection, index: int32, speakers: *mut SpeakerArrangement) -> tresult;
        canProcessSampleSize(size: int32) -> tresult;
        getLatencySamples() -> uint32;
        setProcessing(on: TBool) -> tresult;
        getTailSamples() -> uint32;
    }

    /// Every output is stereo, but the host may leave out the sections'.
    unsafe fn setBusArrangements(
        &self,
        _inputs: *mut SpeakerArrangement,
        input_count: int32,
        outputs: *mut SpeakerArrangement,
        output_count: int32,
    ) -> tresult {
        let suits = |index: usize| {
            let channels = unsafe { *outputs.add(index) }.count_ones();
            channels == 2 || channels == 0 && index > 0
        };
        let counts_suit = input_count == 0 && (1..=OUTPUTS as int32).contains(&output_count);
        if counts_suit && !outputs.is_null() && (0..output_count as usize).all(suits) {
            kResultOk
        } else {
            kResultFalse
        }
    }

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        if let Some(setup) = unsafe { setup.as_ref() } {
            unsafe {
                *self.spare.get() = SpareOutputs::new(setup.maxSamplesPerBlock.max(0) as usize)
            };
        }
        unsafe { self.inner.setupProcessing(setup) }
    }

    unsafe fn process(&self, call: *mut ProcessData) -> tresult {
        let Some(&call) = (unsafe { call.as_ref() }).filter(|call| call.numSamples >= 0) else {
            return kInvalidArgument;
        };
        let given = |index: usize| {
            let is_given = (index as int32) < call.numOutputs && !call.outputs.is_null();
            let bus = is_given.then(|| unsafe { &mut *call.outputs.add(index) })?;
            bus.silenceFlags = 0;
            Some((unsafe { bus.__field0.channelBuffers32 }, bus.numChannels.max(0) as usize))
        };
        let Some(mut channels) =
            (unsafe { (*self.spare.get()).complete(call.numSamples as usize, given) })
        else {
            return kResultFalse;
        };
        let mut buses = channels.each_mut().map(|pair| AudioBusBuffers {
            numChannels: 2,
            silenceFlags: 0,
            __field0: AudioBusBuffers__type0 { channelBuffers32: pair.as_mut_ptr() },
        });
        unsafe { self.events.fill(call.inputEvents) };
        let mut whole = ProcessData {
            numInputs: 0,
            inputs: std::ptr::null_mut(),
            numOutputs: OUTPUTS as int32,
            outputs: buses.as_mut_ptr(),
            inputEvents: self
                .events
                .as_com_ref()
                .map_or(call.inputEvents, |events| events.as_ptr()),
            ..call
        };
        unsafe { self.inner.process(&mut whole) }
    }
}

impl INoteExpressionControllerTrait for Component {
    forward! { INoteExpressionControllerTrait:
        getNoteExpressionStringByValue(
            bus: int32, channel: int16, id: NoteExpressionTypeID, value: NoteExpressionValue,
            text: *mut String128) -> tresult;
        getNoteExpressionValueByString(
            bus: int32, channel: int16, id: NoteExpressionTypeID, text: *const TChar,
            value: *mut NoteExpressionValue) -> tresult;
    }

    unsafe fn getNoteExpressionCount(&self, bus: int32, channel: int16) -> int32 {
        let count = unsafe { self.inner.getNoteExpressionCount(bus, channel) };
        if count > 0 { count + EXPRESSIONS.len() as int32 } else { 0 }
    }

    unsafe fn getNoteExpressionInfo(
        &self,
        bus: int32,
        channel: int16,
        index: int32,
        info: *mut NoteExpressionTypeInfo,
    ) -> tresult {
        let theirs = unsafe { self.inner.getNoteExpressionCount(bus, channel) };
        let ours = EXPRESSIONS
            .get(index.wrapping_sub(theirs) as usize)
            .filter(|_| theirs > 0 && !info.is_null());
        let Some(&(id, title)) = ours else {
            return unsafe { self.inner.getNoteExpressionInfo(bus, channel, index, info) };
        };
        let mut made: NoteExpressionTypeInfo = unsafe { std::mem::zeroed() };
        made.title.iter_mut().zip(title.bytes()).for_each(|(unit, letter)| *unit = letter.into());
        (made.typeId, made.shortTitle) = (id, made.title);
        (made.unitId, made.associatedParameterId) = (kNoParentUnitId, kNoParamId);
        unsafe { info.write(made) };
        kResultOk
    }
}

impl IMidiMappingTrait for Component {
    forward! { IMidiMappingTrait:
        getMidiControllerAssignment(bus: int32, channel: int16, number: CtrlNumber, id: *mut ParamID) -> tresult;
    }
}

impl IProcessContextRequirementsTrait for Component {
    forward! { IProcessContextRequirementsTrait: getProcessContextRequirements() -> uint32; }
}

impl IInfoListenerTrait for Component {
    forward! { IInfoListenerTrait: setChannelContextInfos(list: *mut IAttributeList) -> tresult; }
}

impl IUnitInfoTrait for Component {
    forward! { IUnitInfoTrait:
        getUnitCount() -> int32;
        getUnitInfo(index: int32, info: *mut UnitInfo) -> tresult;
        getProgramListCount() -> int32;
        getProgramListInfo(index: int32, info: *mut ProgramListInfo) -> tresult;
        getProgramName(list: ProgramListID, program: int32, name: *mut String128) -> tresult;
        getProgramInfo(list: ProgramListID, program: int32, id: Vst::CString, value: *mut String128) -> tresult;
        hasProgramPitchNames(list: ProgramListID, program: int32) -> tresult;
        getProgramPitchName(list: ProgramListID, program: int32, key: int16, name: *mut String128) -> tresult;
        getSelectedUnit() -> UnitID;
        selectUnit(unit: UnitID) -> tresult;
        getUnitByBus(media: MediaType, way: BusDirection, bus: int32, channel: int32, unit: *mut UnitID) -> tresult;
        setUnitProgramData(list: int32, program: int32, data: *mut IBStream) -> tresult;
    }
}
