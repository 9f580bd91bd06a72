//! The calls that the layer makes on a CLAP host.

use std::ffi::CStr;

use clap_sys::ext::latency::{CLAP_EXT_LATENCY, clap_host_latency};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_host_tail};
use clap_sys::host::clap_host;

type Call = Option<unsafe extern "C" fn(*const clap_host)>;

/// The host outlives the plugin, which lets go of this when it is destroyed.
#[derive(Clone, Copy)]
pub struct Host {
    host: *const clap_host,
    mark_dirty: Call,
    latency_changed: Call,
    tail_changed: Call,
    request_restart: Call,
}

// SAFETY: each call is made only on the thread that its comment names.
unsafe impl Send for Host {}
unsafe impl Sync for Host {}

impl Host {
    /// # Safety
    ///
    /// `host` must be valid for as long as this is used.
    pub unsafe fn new(host: *const clap_host) -> Self {
        // SAFETY: the host gives null or the extension that was named.
        unsafe {
            let get = |id: &CStr| {
                (*host).get_extension.map_or(std::ptr::null(), |get| get(host, id.as_ptr()))
            };
            let state = get(CLAP_EXT_STATE).cast::<clap_host_state>().as_ref();
            let latency = get(CLAP_EXT_LATENCY).cast::<clap_host_latency>().as_ref();
            let tail = get(CLAP_EXT_TAIL).cast::<clap_host_tail>().as_ref();
            Self {
                host,
                mark_dirty: state.and_then(|state| state.mark_dirty),
                latency_changed: latency.and_then(|latency| latency.changed),
                tail_changed: tail.and_then(|tail| tail.changed),
                request_restart: (*host).request_restart,
            }
        }
    }

    fn call(&self, call: Call) {
        call.inspect(|call| unsafe { call(self.host) });
    }

    /// Only the main thread may call this.
    pub fn mark_dirty(&self) {
        self.call(self.mark_dirty);
    }

    /// Only `activate` may call this.
    pub fn latency_changed(&self) {
        self.call(self.latency_changed);
    }

    /// Only the audio thread may call this.
    pub fn tail_changed(&self) {
        self.call(self.tail_changed);
    }

    /// Any thread may call this.
    pub fn request_restart(&self) {
        self.call(self.request_restart);
    }
}
