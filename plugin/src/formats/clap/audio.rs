//! Activates, processes and flushes, and keeps a CLAP host told of the latency and the tail.

use std::mem::replace;
use std::ptr::{null, null_mut};
use std::sync::atomic::Ordering::Relaxed;

use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::events::*;
use clap_sys::ext::latency::clap_plugin_latency;
use clap_sys::ext::tail::clap_plugin_tail;
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{
    CLAP_PROCESS_CONTINUE, CLAP_PROCESS_ERROR, clap_process, clap_process_status,
};

use super::layer::{Layer, layer};
use crate::formats::spare::SpareOutputs;

pub static LATENCY: clap_plugin_latency = clap_plugin_latency { get: Some(latency) };
pub static TAIL: clap_plugin_tail = clap_plugin_tail { get: Some(tail) };

unsafe extern "C" fn latency(plugin: *const clap_plugin) -> u32 {
    unsafe { layer(plugin) }.shared.host.latency_samples.load(Relaxed)
}

unsafe extern "C" fn tail(plugin: *const clap_plugin) -> u32 {
    unsafe { layer(plugin) }.shared.tail_samples()
}

pub unsafe extern "C" fn activate(
    plugin: *const clap_plugin,
    rate: f64,
    fewest: u32,
    most: u32,
) -> bool {
    let layer = unsafe { layer(plugin) };
    if !layer.inner.activate.is_some_and(|activate| unsafe { activate(plugin, rate, fewest, most) })
    {
        return false;
    }
    let (activation, latency) = unsafe { (&mut *layer.activation.get(), latency(plugin)) };
    activation.spare = SpareOutputs::new(most as usize);
    (activation.is_active, activation.awaits_restart) = (true, false);
    activation.tail_samples = layer.shared.tail_samples();
    if replace(&mut activation.latency_samples, latency) != latency {
        layer.host.get().inspect(|host| host.latency_changed());
    }
    true
}

pub unsafe extern "C" fn deactivate(plugin: *const clap_plugin) {
    let layer = unsafe { layer(plugin) };
    unsafe { (*layer.activation.get()).is_active = false };
    layer.inner.deactivate.inspect(|deactivate| unsafe { deactivate(plugin) });
}

pub unsafe extern "C" fn process(
    plugin: *const clap_plugin,
    call: *const clap_process,
) -> clap_process_status {
    let layer = unsafe { layer(plugin) };
    let is_active = unsafe { (*layer.activation.get()).is_active };
    let Some(call) = (unsafe { call.as_ref() }).filter(|_| is_active) else {
        return CLAP_PROCESS_ERROR;
    };
    if call.frames_count == 0 {
        unsafe { flush(plugin, call.in_events, call.out_events) };
        return CLAP_PROCESS_CONTINUE;
    }
    let status = unsafe { process_whole(layer, call) };
    unsafe { report_moved(layer, call.out_events, call.frames_count - 1) };
    let (activation, latency) = unsafe { (&mut *layer.activation.get(), latency(plugin)) };
    let tail = layer.shared.tail_samples();
    let has_new_tail = replace(&mut activation.tail_samples, tail) != tail;
    if latency != activation.latency_samples && !replace(&mut activation.awaits_restart, true) {
        layer.host.get().inspect(|host| host.request_restart());
    }
    if has_new_tail {
        layer.host.get().inspect(|host| host.tail_changed());
    }
    status
}

/// Has the wrapper process a block with all of its outputs.
///
/// # Safety
///
/// `call` must be as CLAP promises, and the layer active.
unsafe fn process_whole(layer: &Layer, call: &clap_process) -> clap_process_status {
    let given = |index: usize| {
        let is_given = index < call.audio_outputs_count as usize && !call.audio_outputs.is_null();
        let bus = is_given.then(|| unsafe { &mut *call.audio_outputs.add(index) })?;
        bus.constant_mask = 0;
        Some((bus.data32, bus.channel_count as usize))
    };
    let spare = unsafe { &mut (*layer.activation.get()).spare };
    let status = unsafe {
        spare.lend(call.frames_count as usize, given, |channels| {
            let mut buses = channels.each_mut().map(|pair| clap_audio_buffer {
                data32: pair.as_mut_ptr(),
                data64: null_mut(),
                channel_count: 2,
                latency: 0,
                constant_mask: 0,
            });
            let whole = clap_process {
                audio_outputs_count: buses.len() as u32,
                audio_outputs: buses.as_mut_ptr(),
                audio_inputs_count: 0,
                audio_inputs: null(),
                ..*call
            };
            layer.inner.process.map(|process| process(&layer.inner, &whole))
        })
    };
    status.flatten().unwrap_or(CLAP_PROCESS_ERROR)
}

/// The wrapper's own flush takes the parameters, and a spare frame carries the notes and MIDI.
pub unsafe extern "C" fn flush(
    plugin: *const clap_plugin,
    events: *const clap_input_events,
    out_events: *const clap_output_events,
) {
    let layer = unsafe { layer(plugin) };
    layer.params.flush.inspect(|flush| unsafe { flush(plugin, events, out_events) });
    if events.is_null() || !unsafe { (*layer.activation.get()).is_active } {
        return;
    }
    let notes =
        clap_input_events { ctx: events.cast_mut().cast(), size: Some(count), get: Some(note) };
    // SAFETY: all other fields are numbers and pointers, for which zero means none.
    let call = clap_process { frames_count: 1, in_events: &notes, ..unsafe { std::mem::zeroed() } };
    layer.shared.host.flush(|| unsafe { process_whole(layer, &call) });
    unsafe { report_moved(layer, out_events, 0) };
}

/// Tells the host of the parameters that MIDI controllers have moved. It has the controllers
/// already, so it is asked not to record these too.
///
/// # Safety
///
/// `out` must be null or the list of the call that is under way.
unsafe fn report_moved(layer: &Layer, out: *const clap_output_events, time: u32) {
    let push = unsafe { out.as_ref() }.and_then(|out| out.try_push);
    let Some((push, get)) = push.zip(layer.params.get_value) else { return };
    for param_id in layer.shared.host.take_moved().map(|index| layer.param_ids[index]) {
        let mut event = clap_event_param_value {
            header: clap_event_header {
                size: size_of::<clap_event_param_value>() as u32,
                time,
                space_id: CLAP_CORE_EVENT_SPACE_ID,
                type_: CLAP_EVENT_PARAM_VALUE,
                flags: CLAP_EVENT_DONT_RECORD,
            },
            param_id,
            cookie: null_mut(),
            note_id: -1,
            port_index: -1,
            channel: -1,
            key: -1,
            value: 0.0,
        };
        if unsafe { get(&layer.inner, param_id, &mut event.value) } {
            unsafe { push(out, (&raw const event).cast()) };
        }
    }
}

unsafe extern "C" fn count(notes: *const clap_input_events) -> u32 {
    let events = unsafe { &*(*notes).ctx.cast::<clap_input_events>() };
    events.size.map_or(0, |size| unsafe { size(events) })
}

/// Gives null, which the wrapper skips, for an event at which it would split the block.
unsafe extern "C" fn note(notes: *const clap_input_events, index: u32) -> *const clap_event_header {
    let events = unsafe { &*(*notes).ctx.cast::<clap_input_events>() };
    let event = events.get.and_then(|get| unsafe { get(events, index).as_ref() });
    let splits = [CLAP_EVENT_PARAM_VALUE, CLAP_EVENT_PARAM_MOD, CLAP_EVENT_TRANSPORT];
    event.filter(|event| !splits.contains(&event.type_)).map_or(null(), std::ptr::from_ref)
}
