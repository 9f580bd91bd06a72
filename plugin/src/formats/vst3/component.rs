//! The object that a VST3 host talks to. All but a few of its calls go straight to the framework.

use std::cell::UnsafeCell;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use cantoria_instrument::Param;
use nice_plug::wrapper::vst3::Wrapper;
use vst3::Steinberg::Vst::ChannelContext::{IInfoListener, IInfoListenerTrait};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper};

use super::note_data::EventsWithData;
use crate::formats::spare::SpareOutputs;
use crate::outputs::OUTPUTS;
use crate::plugin::Cantoria;
use crate::shared::Shared;
use crate::state;

pub struct Component {
    pub inner: Wrapper<Cantoria>,
    pub shared: Arc<Shared>,
    /// The parameters have these ids, in their order.
    pub param_ids: Vec<ParamID>,
    pub events: ComWrapper<EventsWithData>,
    /// The host has asked for these speakers on each output. To the framework all are stereo.
    pub speakers: [AtomicU64; OUTPUTS],
    /// VST3 never lets `setupProcessing` and `process` run at the same time.
    pub spare: UnsafeCell<SpareOutputs>,
}

impl Component {
    pub fn new() -> Option<Self> {
        let (inner, shared) = Cantoria::made_by(Wrapper::new)?;
        let param_id = |index: usize| {
            // SAFETY: all its fields are numbers.
            let mut info: ParameterInfo = unsafe { std::mem::zeroed() };
            (unsafe { inner.getParameterInfo(index as int32, &mut info) } == kResultOk)
                .then_some(info.id)
        };
        Some(Self {
            param_ids: (0..Param::ALL.len()).map(param_id).collect::<Option<_>>()?,
            inner,
            shared,
            events: ComWrapper::new(EventsWithData::new()),
            speakers: [SpeakerArr::kStereo; OUTPUTS].map(AtomicU64::new),
            spare: UnsafeCell::default(),
        })
    }

    /// Gives `None` unless the bus is one of the outputs.
    pub fn speakers(&self, way: BusDirection, index: int32) -> Option<SpeakerArrangement> {
        let is_output = way == BusDirections_::kOutput as BusDirection;
        Some(self.speakers.get(index as usize).filter(|_| is_output)?.load(Relaxed))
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

impl IPluginBaseTrait for Component {
    forward! { IPluginBaseTrait:
        initialize(context: *mut FUnknown) -> tresult;
    }

    unsafe fn terminate(&self) -> tresult {
        self.shared.changes.set_host(None);
        unsafe { self.inner.terminate() }
    }
}

impl IComponentTrait for Component {
    forward! { IComponentTrait:
        getControllerClassId(id: *mut TUID) -> tresult;
        setIoMode(mode: IoMode) -> tresult;
        getBusCount(media: MediaType, way: BusDirection) -> int32;
        getRoutingInfo(input: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult;
        activateBus(media: MediaType, way: BusDirection, index: int32, on: TBool) -> tresult;
        setActive(on: TBool) -> tresult;
    }

    unsafe fn getBusInfo(
        &self,
        media: MediaType,
        way: BusDirection,
        index: int32,
        bus: *mut BusInfo,
    ) -> tresult {
        let result = unsafe { self.inner.getBusInfo(media, way, index, bus) };
        if result == kResultOk
            && media == MediaTypes_::kAudio as MediaType
            && let Some(speakers) = self.speakers(way, index)
        {
            unsafe { (*bus).channelCount = speakers.count_ones() as int32 };
        }
        result
    }

    unsafe fn getState(&self, stream: *mut IBStream) -> tresult {
        let save = || unsafe { IComponentTrait::getState(&self.inner, stream) == kResultOk };
        if state::save(save) { kResultOk } else { kResultFalse }
    }

    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        let load = || unsafe { IComponentTrait::setState(&self.inner, stream) == kResultOk };
        if state::load(&self.shared.host, load) { kResultOk } else { kResultFalse }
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
