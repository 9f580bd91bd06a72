//! The CLAP entry point.

use std::cell::UnsafeCell;
use std::ffi::{CStr, c_char, c_void};
use std::ptr::{null, null_mut};
use std::sync::{Arc, LazyLock};

use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::entry::clap_plugin_entry;
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state, clap_plugin_state};
use clap_sys::factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory};
use clap_sys::host::clap_host;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use clap_sys::process::{CLAP_PROCESS_ERROR, clap_process, clap_process_status};
use clap_sys::stream::clap_istream;
use clap_sys::version::CLAP_VERSION;
use nice_plug::wrapper::clap::{PluginDescriptor, Wrapper};

use super::spare::SpareOutputs;
use crate::changes::ChangeNotice;
use crate::plugin::Cantoria;

static DESCRIPTOR: LazyLock<PluginDescriptor> =
    LazyLock::new(PluginDescriptor::for_plugin::<Cantoria>);

#[unsafe(no_mangle)]
#[allow(non_upper_case_globals)]
static clap_entry: clap_plugin_entry = clap_plugin_entry {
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

/// What the host holds. It begins with a copy of the wrapper's table of functions, in which a few
/// are ours; the others find the wrapper through the `plugin_data` in that table.
#[repr(C)]
struct Layer {
    outer: clap_plugin,
    inner: clap_plugin,
    outer_state: clap_plugin_state,
    inner_state: clap_plugin_state,
    changes: Arc<ChangeNotice>,
    /// CLAP never lets `activate` and `process` run at the same time.
    spare: UnsafeCell<SpareOutputs>,
}

/// The host outlives the plugin, which lets go of this when it is destroyed.
struct Host(*const clap_host);

// SAFETY: it is only called on the host's main thread.
unsafe impl Send for Host {}
unsafe impl Sync for Host {}

impl Host {
    fn mark_dirty(&self) {
        // SAFETY: the host gives null or the extension that was named.
        unsafe {
            let state = (*self.0).get_extension.map(|get| get(self.0, CLAP_EXT_STATE.as_ptr()));
            let state = state.and_then(|state| state.cast::<clap_host_state>().as_ref());
            state.and_then(|state| state.mark_dirty).inspect(|mark_dirty| mark_dirty(self.0));
        }
    }
}

/// # Safety
///
/// `plugin` must have come from [`create_plugin`], as CLAP promises of every call below.
unsafe fn layer<'a>(plugin: *const clap_plugin) -> &'a Layer {
    unsafe { &*plugin.cast() }
}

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
    let (wrapper, changes) =
        ChangeNotice::of_new_plugin(|| unsafe { Wrapper::<Cantoria>::new(host) });
    let host = Host(host);
    changes.set_host(Some(Box::new(move || host.mark_dirty())));
    // SAFETY: the wrapper's own `destroy` takes back this reference.
    let inner = unsafe { *(*Arc::into_raw(wrapper)).clap_plugin.as_ptr() };
    let state = inner.get_extension.map(|get| unsafe { get(&inner, CLAP_EXT_STATE.as_ptr()) });
    let state = state.and_then(|state| unsafe { state.cast::<clap_plugin_state>().as_ref() });
    let inner_state = state.copied().unwrap_or(clap_plugin_state { save: None, load: None });
    let outer = clap_plugin {
        destroy: Some(destroy),
        activate: Some(activate),
        process: Some(process),
        get_extension: Some(get_extension),
        ..inner
    };
    let outer_state = clap_plugin_state { load: Some(load), ..inner_state };
    Box::into_raw(Box::new(Layer {
        outer,
        inner,
        outer_state,
        inner_state,
        changes,
        spare: UnsafeCell::default(),
    }))
    .cast()
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    let layer = unsafe { Box::from_raw(plugin.cast::<Layer>().cast_mut()) };
    layer.changes.set_host(None);
    layer.inner.destroy.inspect(|destroy| unsafe { destroy(&layer.inner) });
}

unsafe extern "C" fn activate(
    plugin: *const clap_plugin,
    rate: f64,
    fewest: u32,
    most: u32,
) -> bool {
    let layer = unsafe { layer(plugin) };
    unsafe { *layer.spare.get() = SpareOutputs::new(most as usize) };
    layer.inner.activate.is_some_and(|activate| unsafe { activate(plugin, rate, fewest, most) })
}

unsafe extern "C" fn process(
    plugin: *const clap_plugin,
    call: *const clap_process,
) -> clap_process_status {
    let layer = unsafe { layer(plugin) };
    let (Some(call), Some(process)) = (unsafe { call.as_ref() }, layer.inner.process) else {
        return CLAP_PROCESS_ERROR;
    };
    let given = |index: usize| {
        let is_given = index < call.audio_outputs_count as usize && !call.audio_outputs.is_null();
        let bus = is_given.then(|| unsafe { &*call.audio_outputs.add(index) })?;
        Some((bus.data32, bus.channel_count as usize))
    };
    let Some(mut channels) =
        (unsafe { (*layer.spare.get()).complete(call.frames_count as usize, given) })
    else {
        return CLAP_PROCESS_ERROR;
    };
    let mut buses = channels.each_mut().map(|pair| clap_audio_buffer {
        data32: pair.as_mut_ptr(),
        data64: null_mut(),
        channel_count: 2,
        latency: 0,
        constant_mask: 0,
    });
    let audio_outputs_count = buses.len() as u32;
    let whole = clap_process {
        audio_outputs: buses.as_mut_ptr(),
        audio_outputs_count,
        audio_inputs_count: 0,
        audio_inputs: null(),
        ..*call
    };
    unsafe { process(plugin, &whole) }
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    let layer = unsafe { layer(plugin) };
    if unsafe { is(id, CLAP_EXT_STATE) } {
        return (&raw const layer.outer_state).cast();
    }
    layer.inner.get_extension.map_or(null(), |get| unsafe { get(plugin, id) })
}

unsafe extern "C" fn load(plugin: *const clap_plugin, stream: *const clap_istream) -> bool {
    let load = unsafe { layer(plugin) }.inner_state.load;
    load.and_then(|load| super::load_state(|| unsafe { load(plugin, stream) })).unwrap_or(false)
}
