//! Tells a VST3 host of the parameters, the MIDI controllers among them, and the note expressions.

use vst3::ComRef;
use vst3::Steinberg::Vst::NoteExpressionTypeIDs_::*;
use vst3::Steinberg::Vst::NoteExpressionTypeInfo_::NoteExpressionTypeFlags_::kIsBipolar;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

use super::component::Component;
use super::note_data::EXPRESSIONS;
use crate::controllers::{COUNT, NEUTRAL_WHEEL, default_value};
use crate::guard::guarded;

/// The framework gives the MIDI controllers the last ids that are a plugin's to use.
fn controller_index(id: ParamID) -> Option<usize> {
    let first = (1 << 31) - COUNT as ParamID;
    Some(id.checked_sub(first)? as usize).filter(|&index| index < COUNT)
}

/// Gives the value at which an expression leaves its note as it is.
fn neutral_value(id: NoteExpressionTypeID) -> NoteExpressionValue {
    let others = [(kVolumeTypeID, 0.25), (kVibratoTypeID, 0.0), (kExpressionTypeID, NEUTRAL_WHEEL)];
    others.iter().find(|other| other.0 as u32 == id).map_or(0.5, |other| other.1.into())
}

impl IEditControllerTrait for Component {
    forward! { IEditControllerTrait:
        setComponentState(stream: *mut IBStream) -> tresult;
        setState(stream: *mut IBStream) -> tresult;
        getState(stream: *mut IBStream) -> tresult;
        getParameterCount() -> int32;
        getParamStringByValue(id: ParamID, value: ParamValue, text: *mut String128) -> tresult;
        getParamValueByString(id: ParamID, text: *mut TChar, value: *mut ParamValue) -> tresult;
        normalizedParamToPlain(id: ParamID, value: ParamValue) -> ParamValue;
        plainParamToNormalized(id: ParamID, value: ParamValue) -> ParamValue;
    }

    unsafe fn getParameterInfo(&self, index: int32, info: *mut ParameterInfo) -> tresult {
        if index >= unsafe { self.inner.getParameterCount() } {
            return kInvalidArgument;
        }
        let result = unsafe { self.inner.getParameterInfo(index, info) };
        if result == kResultOk
            && let Some(controller) = controller_index(unsafe { (*info).id })
        {
            unsafe { (*info).defaultNormalizedValue = default_value(controller).into() };
        }
        result
    }

    unsafe fn getParamNormalized(&self, id: ParamID) -> ParamValue {
        match controller_index(id) {
            Some(index) => self.shared.host.controllers.get(index).into(),
            None => unsafe { self.inner.getParamNormalized(id) },
        }
    }

    unsafe fn setParamNormalized(&self, id: ParamID, value: ParamValue) -> tresult {
        match controller_index(id).filter(|_| (0.0..=1.0).contains(&value)) {
            // The sound changes when the host also sends this to the audio thread.
            Some(index) => self.shared.host.controllers.set(index, value as f32),
            None => return unsafe { self.inner.setParamNormalized(id, value) },
        }
        kResultOk
    }

    unsafe fn createView(&self, name: FIDString) -> *mut IPlugView {
        guarded(|| unsafe { self.inner.createView(name) }).unwrap_or(std::ptr::null_mut())
    }

    unsafe fn setComponentHandler(&self, handler: *mut IComponentHandler) -> tresult {
        let second =
            unsafe { ComRef::from_raw(handler) }.and_then(|one| one.cast::<IComponentHandler2>());
        self.shared
            .changes
            .set_host(second.map(|host| Box::new(move || _ = unsafe { host.setDirty(1) }) as _));
        unsafe { self.inner.setComponentHandler(handler) }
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
            let result = unsafe { self.inner.getNoteExpressionInfo(bus, channel, index, info) };
            if let Some(info) = unsafe { info.as_mut() }.filter(|_| result == kResultOk) {
                info.valueDesc.defaultValue = neutral_value(info.typeId);
                if info.valueDesc.defaultValue == 0.5 {
                    info.flags |= kIsBipolar as int32;
                }
            }
            return result;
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
