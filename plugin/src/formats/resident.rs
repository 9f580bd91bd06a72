//! Keeps the library in memory once a host has entered it.
//!
//! Rust's runtime leaves a destructor on each of the host's threads that calls the plugin. If the
//! host unloaded the library first, such a thread would crash as it ended.

use std::ffi::c_void;

/// If the system refuses, the plugin works all the same.
pub fn stay_loaded() {
    pin(stay_loaded as *const c_void);
}

#[cfg(unix)]
fn pin(address: *const c_void) {
    // SAFETY: `Dl_info` is plain pointers, and `dladdr` gives a C string or null as the name.
    unsafe {
        let mut library: libc::Dl_info = std::mem::zeroed();
        if libc::dladdr(address, &mut library) != 0 && !library.dli_fname.is_null() {
            let flags = libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE;
            libc::dlopen(library.dli_fname, flags);
        }
    }
}

#[cfg(windows)]
fn pin(address: *const c_void) {
    const PIN: u32 = 1;
    const FROM_ADDRESS: u32 = 4;
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetModuleHandleExW(flags: u32, name: *const c_void, module: *mut *mut c_void) -> i32;
    }
    // SAFETY: with `FROM_ADDRESS`, the name is any address within the library.
    unsafe { GetModuleHandleExW(PIN | FROM_ADDRESS, address, &mut std::ptr::null_mut()) };
}
