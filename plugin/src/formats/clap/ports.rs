//! Offers a CLAP host a second layout of the outputs, in which each is mono.

use std::sync::atomic::Ordering::Relaxed;

use clap_sys::ext::audio_ports::{CLAP_PORT_MONO, clap_audio_port_info};
use clap_sys::ext::audio_ports_config::{clap_audio_ports_config, clap_plugin_audio_ports_config};
use clap_sys::id::clap_id;
use clap_sys::plugin::clap_plugin;

use super::layer::layer;

/// The layouts have their indexes as ids, and the stereo one is first.
const MONO: clap_id = 1;
const MONO_NAME: &[u8] = b"Mix and sections, mono\0";

pub static CONFIGS: clap_plugin_audio_ports_config =
    clap_plugin_audio_ports_config { count: Some(count), get: Some(config), select: Some(select) };

extern "C" fn count(_: *const clap_plugin) -> u32 {
    MONO + 1
}

unsafe extern "C" fn config(
    plugin: *const clap_plugin,
    index: u32,
    out: *mut clap_audio_ports_config,
) -> bool {
    let get = unsafe { layer(plugin) }.configs.get;
    let is_known = index <= MONO && get.is_some_and(|get| unsafe { get(plugin, 0, out) });
    if is_known && index == MONO {
        let config = unsafe { &mut *out };
        config.name.iter_mut().zip(MONO_NAME).for_each(|(unit, &letter)| *unit = letter as _);
        (config.id, config.main_output_channel_count) = (MONO, 1);
        config.main_output_port_type = CLAP_PORT_MONO.as_ptr();
    }
    is_known
}

unsafe extern "C" fn select(plugin: *const clap_plugin, id: clap_id) -> bool {
    if id <= MONO {
        unsafe { layer(plugin) }.is_mono.store(id == MONO, Relaxed);
    }
    id <= MONO
}

pub unsafe extern "C" fn port(
    plugin: *const clap_plugin,
    index: u32,
    is_input: bool,
    out: *mut clap_audio_port_info,
) -> bool {
    let layer = unsafe { layer(plugin) };
    let is_known = layer.ports.get.is_some_and(|get| unsafe { get(plugin, index, is_input, out) });
    if is_known && layer.is_mono.load(Relaxed) {
        unsafe { ((*out).channel_count, (*out).port_type) = (1, CLAP_PORT_MONO.as_ptr()) };
    }
    is_known
}
