//! Asks a VST3 plugin about itself.

use std::collections::BTreeMap;
use std::mem::zeroed;

use vst3::ComPtr;
use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::kCanAutomate;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{PClassInfo, kResultOk};

use super::events::text;
use crate::{Description, OutputInfo, ParamInfo};

/// VST3 numbers channel pressure and pitch bend after MIDI's 128 controllers.
const CONTROLLERS: u8 = 130;

pub fn describe(
    class: &PClassInfo,
    component: &ComPtr<IComponent>,
    midi: &ComPtr<IMidiMapping>,
) -> Description {
    let (audio, output) = (MediaTypes_::kAudio as i32, BusDirections_::kOutput as i32);
    let outputs = (0..unsafe { component.getBusCount(audio, output) }).map(|index| {
        let mut info: BusInfo = unsafe { zeroed() };
        unsafe { component.getBusInfo(audio, output, index, &mut info) };
        OutputInfo {
            id: index as u32,
            name: text(&info.name),
            channels: info.channelCount as u32,
            is_main: info.busType == BusTypes_::kMain as i32,
        }
    });
    let controllers = (0..16).flat_map(|channel| (0..CONTROLLERS).map(move |each| (channel, each)));
    let name = class.name.iter().map(|&byte| byte as u8).take_while(|&byte| byte != 0);
    Description {
        id: class.cid.iter().map(|&byte| format!("{:02X}", byte as u8)).collect(),
        name: name.map(char::from).collect(),
        outputs: outputs.collect(),
        controller_ids: controllers
            .filter_map(|key| Some((key, controller_id(midi, key.0, key.1)?)))
            .collect(),
        expression_defaults: component.cast().map(expression_defaults).unwrap_or_default(),
    }
}

fn expression_defaults(plugin: ComPtr<INoteExpressionController>) -> BTreeMap<u32, f64> {
    let each = (0..unsafe { plugin.getNoteExpressionCount(0, 0) }).map(|index| {
        let mut info: NoteExpressionTypeInfo = unsafe { zeroed() };
        unsafe { plugin.getNoteExpressionInfo(0, 0, index, &mut info) };
        (info.typeId, info.valueDesc.defaultValue)
    });
    each.collect()
}

pub fn params(controller: &ComPtr<IEditController>) -> Vec<ParamInfo> {
    let each = (0..unsafe { controller.getParameterCount() }).map(|index| {
        let mut info: ParameterInfo = unsafe { zeroed() };
        unsafe { controller.getParameterInfo(index, &mut info) };
        ParamInfo {
            id: info.id,
            name: text(&info.title),
            min: 0.0,
            max: 1.0,
            default: info.defaultNormalizedValue,
            steps: info.stepCount as u32,
            is_automatable: info.flags & kCanAutomate as i32 != 0,
        }
    });
    each.collect()
}

/// Gives the id of the parameter that carries a MIDI controller.
pub fn controller_id(midi: &ComPtr<IMidiMapping>, channel: u8, controller: u8) -> Option<ParamID> {
    let mut id = 0;
    let found =
        unsafe { midi.getMidiControllerAssignment(0, channel.into(), controller.into(), &mut id) };
    (found == kResultOk).then_some(id)
}
