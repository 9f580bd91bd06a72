//! The CLAP entry point: a factory for the `layer`, which calls on its `host`, does the `audio`
//! thread's work, and offers mono `ports`.

mod audio;
mod host;
mod layer;
mod ports;

use std::ffi::{CStr, c_char, c_void};
use std::ptr::null;
use std::sync::LazyLock;

use clap_sys::entry::clap_plugin_entry;
use clap_sys::ext::audio_ports::{CLAP_EXT_AUDIO_PORTS, clap_plugin_audio_ports};
use clap_sys::ext::audio_ports_config::CLAP_EXT_AUDIO_PORTS_CONFIG;
use clap_sys::ext::latency::CLAP_EXT_LATENCY;
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_plugin_params};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_plugin_state};
use clap_sys::ext::tail::CLAP_EXT_TAIL;
use clap_sys::factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory};
use clap_sys::host::clap_host;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use clap_sys::stream::{clap_istream, clap_ostream};
use clap_sys::version::CLAP_VERSION;
use nice_plug::wrapper::clap::PluginDescriptor;

use crate::plugin::Cantoria;
use crate::state;
use layer::{Layer, layer};

static DESCRIPTOR: LazyLock<PluginDescriptor> =
    LazyLock::new(PluginDescriptor::for_plugin::<Cantoria>);

#[unsafe(no_mangle)]
#[allow(non_upper_case_globals)]
pub static clap_entry: clap_plugin_entry = clap_plugin_entry {
    clap_version: CLAP_VERSION,
    init: Some(init),
    deinit: Some(deinit),
    get_factory: Some(get_factory),
};

static FACTORY: clap_plugin_factory = clap_plugin_factory {
    get_plugin_count: Some(get_plugin_count),
    get_plugin_descriptor: Some(get_plugin_descriptor),
    create_plugin: Some(create_plugin),
};

static STATE: clap_plugin_state = clap_plugin_state { save: Some(save), load: Some(load) };

/// # Safety
///
/// `id` must be null or a C string.
unsafe fn is(id: *const c_char, wanted: &CStr) -> bool {
    !id.is_null() && unsafe { CStr::from_ptr(id) } == wanted
}

extern "C" fn init(_path: *const c_char) -> bool {
    super::enter();
    true
}

extern "C" fn deinit() {}

unsafe extern "C" fn get_factory(id: *const c_char) -> *const c_void {
    if unsafe { is(id, CLAP_PLUGIN_FACTORY_ID) } { (&raw const FACTORY).cast() } else { null() }
}

extern "C" fn get_plugin_count(_: *const clap_plugin_factory) -> u32 {
    1
}

extern "C" fn get_plugin_descriptor(
    _: *const clap_plugin_factory,
    index: u32,
) -> *const clap_plugin_descriptor {
    if index == 0 { DESCRIPTOR.clap_plugin_descriptor() } else { null() }
}

unsafe extern "C" fn create_plugin(
    _: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    if host.is_null() || !unsafe { is(id, DESCRIPTOR.clap_id()) } {
        return null();
    }
    let Some(mut layer) = (unsafe { Layer::new(host) }) else { return null() };
    layer.outer = clap_plugin {
        init: Some(init_plugin),
        destroy: Some(destroy),
        activate: Some(audio::activate),
        deactivate: Some(audio::deactivate),
        process: Some(audio::process),
        get_extension: Some(get_extension),
        ..layer.inner
    };
    layer.outer_params = clap_plugin_params { flush: Some(audio::flush), ..layer.params };
    layer.outer_ports = clap_plugin_audio_ports { get: Some(ports::port), ..layer.ports };
    Box::into_raw(Box::new(layer)).cast()
}

unsafe extern "C" fn init_plugin(plugin: *const clap_plugin) -> bool {
    let layer = unsafe { layer(plugin) };
    unsafe { layer.meet_host() };
    layer.inner.init.is_some_and(|init| unsafe { init(plugin) })
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    let layer = unsafe { Box::from_raw(plugin.cast::<Layer>().cast_mut()) };
    layer.shared.changes.set_host(None);
    layer.inner.destroy.inspect(|destroy| unsafe { destroy(&layer.inner) });
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    let layer = unsafe { layer(plugin) };
    let ours: [(_, *const c_void); 6] = [
        (CLAP_EXT_STATE, (&raw const STATE).cast()),
        (CLAP_EXT_PARAMS, (&raw const layer.outer_params).cast()),
        (CLAP_EXT_LATENCY, (&raw const audio::LATENCY).cast()),
        (CLAP_EXT_TAIL, (&raw const audio::TAIL).cast()),
        (CLAP_EXT_AUDIO_PORTS, (&raw const layer.outer_ports).cast()),
        (CLAP_EXT_AUDIO_PORTS_CONFIG, (&raw const ports::CONFIGS).cast()),
    ];
    match ours.into_iter().find(|(name, _)| unsafe { is(id, name) }) {
        Some((_, extension)) => extension,
        None => layer.inner.get_extension.map_or(null(), |get| unsafe { get(plugin, id) }),
    }
}

unsafe extern "C" fn save(plugin: *const clap_plugin, stream: *const clap_ostream) -> bool {
    let save = unsafe { layer(plugin) }.state.save;
    state::save(|| save.is_some_and(|save| unsafe { save(plugin, stream) }))
}

unsafe extern "C" fn load(plugin: *const clap_plugin, stream: *const clap_istream) -> bool {
    let Layer { state, shared, .. } = unsafe { layer(plugin) };
    state::load(&shared.host, || state.load.is_some_and(|load| unsafe { load(plugin, stream) }))
}
