//! The VST3 entry point: a factory for the `component`, which is also the `controller`, does the
//! `audio` thread's work, and reads `note_data`.
#![allow(non_snake_case)]
// The SDK's constants have different types on different systems.
#![allow(clippy::unnecessary_cast)]

/// Methods that pass the host's arguments on as they are, and so are as safe as the host's call.
macro_rules! forward {
    ($interface:ident: $($method:ident($($name:ident: $type:ty),*) -> $result:ident;)*) => {
        $(unsafe fn $method(&self, $($name: $type),*) -> $result {
            $crate::guard::guarded(|| unsafe { $interface::$method(&self.inner, $($name),*) })
                .unwrap_or(forward!(@after_panic $result))
        })*
    };
    (@after_panic tresult) => { kInternalError };
    (@after_panic $number:ident) => { 0 as $number };
}

mod audio;
mod component;
mod controller;
mod note_data;
#[cfg(test)]
mod tests;

use std::ffi::c_void;

use nice_plug::wrapper::vst3::PluginInfo;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComWrapper};

use crate::plugin::Cantoria;
use component::Component;

struct Factory(PluginInfo);

impl Class for Factory {
    type Interfaces = (IPluginFactory, IPluginFactory2, IPluginFactory3);
}

/// Answers a question about the class at `index`, of which there is one.
///
/// # Safety
///
/// `out` must be null or writable.
unsafe fn answer<T>(index: int32, out: *mut T, value: T) -> tresult {
    if index != 0 || out.is_null() {
        return kInvalidArgument;
    }
    unsafe { out.write(value) };
    kResultOk
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, info: *mut PFactoryInfo) -> tresult {
        unsafe { answer(0, info, self.0.create_factory_info()) }
    }

    unsafe fn countClasses(&self) -> int32 {
        1
    }

    unsafe fn getClassInfo(&self, index: int32, info: *mut PClassInfo) -> tresult {
        unsafe { answer(index, info, self.0.create_class_info()) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        out: *mut *mut c_void,
    ) -> tresult {
        if interface.is_null()
            || out.is_null()
            || unsafe { class.cast::<[u8; 16]>().as_ref() } != Some(self.0.cid)
        {
            return kInvalidArgument;
        }
        let Some(component) = Component::new().map(ComWrapper::new) else { return kInternalError };
        component.as_com_ref::<FUnknown>().map_or(kInternalError, |unknown| {
            let unknown = unknown.as_ptr();
            unsafe { ((*(*unknown).vtbl).queryInterface)(unknown, interface.cast(), out) }
        })
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: int32, info: *mut PClassInfo2) -> tresult {
        unsafe { answer(index, info, self.0.create_class_info_2()) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: int32, info: *mut PClassInfoW) -> tresult {
        unsafe { answer(index, info, self.0.create_class_info_unicode()) }
    }

    unsafe fn setHostContext(&self, _context: *mut FUnknown) -> tresult {
        kResultOk
    }
}

#[unsafe(no_mangle)]
extern "system" fn GetPluginFactory() -> *mut IPluginFactory {
    super::enter();
    let factory = ComWrapper::new(Factory(PluginInfo::for_plugin::<Cantoria>()));
    factory.to_com_ptr().map_or(std::ptr::null_mut(), ComPtr::into_raw)
}

/// Each system has its own names for a module's entry and exit, and we need neither.
macro_rules! entry_and_exit {
    ($system:meta, $entry:ident($($handle:ty)?), $exit:ident) => {
        #[cfg($system)]
        #[unsafe(no_mangle)]
        extern "system" fn $entry($(_: $handle)?) -> bool {
            true
        }

        #[cfg($system)]
        #[unsafe(no_mangle)]
        extern "system" fn $exit() -> bool {
            true
        }
    };
}

entry_and_exit!(all(unix, not(target_os = "macos")), ModuleEntry(*mut c_void), ModuleExit);
entry_and_exit!(target_os = "macos", bundleEntry(*mut c_void), bundleExit);
entry_and_exit!(windows, InitDll(), ExitDll);
