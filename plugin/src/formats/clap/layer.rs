//! The object that a CLAP host holds.

use std::cell::UnsafeCell;
use std::ffi::CStr;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use cantoria_instrument::Param;
use clap_sys::ext::audio_ports::{CLAP_EXT_AUDIO_PORTS, clap_plugin_audio_ports};
use clap_sys::ext::audio_ports_config::{
    CLAP_EXT_AUDIO_PORTS_CONFIG, clap_plugin_audio_ports_config,
};
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_param_info, clap_plugin_params};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_plugin_state};
use clap_sys::host::clap_host;
use clap_sys::id::clap_id;
use clap_sys::plugin::clap_plugin;
use nice_plug::wrapper::clap::Wrapper;

use super::host::Host;
use crate::formats::spare::SpareOutputs;
use crate::plugin::Cantoria;
use crate::shared::Shared;

/// The outer tables of functions are copies of the wrapper's, in which a few are ours. The others
/// find the wrapper through the `plugin_data` in the first.
#[repr(C)]
pub struct Layer {
    pub outer: clap_plugin,
    pub outer_params: clap_plugin_params,
    pub outer_ports: clap_plugin_audio_ports,
    pub inner: clap_plugin,
    pub params: clap_plugin_params,
    pub ports: clap_plugin_audio_ports,
    pub configs: clap_plugin_audio_ports_config,
    pub state: clap_plugin_state,
    pub shared: Arc<Shared>,
    /// The parameters have these ids, in their order.
    pub param_ids: Vec<clap_id>,
    unmet_host: *const clap_host,
    pub host: OnceLock<Host>,
    pub is_mono: AtomicBool,
    /// CLAP never lets two calls that activate, process or flush run at the same time.
    pub activation: UnsafeCell<Activation>,
}

#[derive(Default)]
pub struct Activation {
    pub is_active: bool,
    pub spare: SpareOutputs,
    /// The host has been told of these, and has been asked to restart for another latency.
    pub latency_samples: u32,
    pub tail_samples: u32,
    pub awaits_restart: bool,
}

impl Layer {
    /// # Safety
    ///
    /// `host` must outlive the layer.
    pub unsafe fn new(host: *const clap_host) -> Option<Self> {
        let (wrapper, shared) = Cantoria::made_by(|| unsafe { Wrapper::<Cantoria>::new(host) })?;
        // SAFETY: the wrapper's own `destroy` takes back this reference.
        let inner = unsafe { *(*Arc::into_raw(wrapper)).clap_plugin.as_ptr() };
        let params: clap_plugin_params = unsafe { extension(&inner, CLAP_EXT_PARAMS) }?;
        let ports = unsafe { extension(&inner, CLAP_EXT_AUDIO_PORTS) }?;
        let param_id = |index: usize| {
            // SAFETY: all its fields are numbers and pointers, for which zero means none.
            let mut info: clap_param_info = unsafe { std::mem::zeroed() };
            unsafe { params.get_info?(&inner, index as u32, &mut info) }.then_some(info.id)
        };
        Some(Self {
            param_ids: (0..Param::ALL.len()).map(param_id).collect::<Option<_>>()?,
            outer: inner,
            outer_params: params,
            outer_ports: ports,
            inner,
            params,
            ports,
            configs: unsafe { extension(&inner, CLAP_EXT_AUDIO_PORTS_CONFIG) }?,
            state: unsafe { extension(&inner, CLAP_EXT_STATE) }?,
            shared,
            unmet_host: host,
            host: OnceLock::new(),
            is_mono: false.into(),
            activation: UnsafeCell::default(),
        })
    }

    /// # Safety
    ///
    /// A host may be asked for its extensions only from the plugin's `init` on.
    pub unsafe fn meet_host(&self) {
        let host = *self.host.get_or_init(|| unsafe { Host::new(self.unmet_host) });
        self.shared.changes.set_host(Some(Box::new(move || host.mark_dirty())));
    }
}

/// # Safety
///
/// `T` must be the extension that `id` names.
unsafe fn extension<T: Copy>(plugin: &clap_plugin, id: &CStr) -> Option<T> {
    unsafe { plugin.get_extension?(plugin, id.as_ptr()).cast::<T>().as_ref().copied() }
}

/// # Safety
///
/// `plugin` must have come from the factory, as CLAP promises of every call on it.
pub unsafe fn layer<'a>(plugin: *const clap_plugin) -> &'a Layer {
    unsafe { &*plugin.cast() }
}
