//! A VST3 host passes these objects to a plugin. Each trusts the plugin's pointers.

use std::cell::RefCell;
use std::ffi::c_void;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};

use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper};

/// Agrees to whatever the plugin asks.
pub struct Handler;

impl Class for Handler {
    type Interfaces = (IComponentHandler,);
}

impl IComponentHandlerTrait for Handler {
    unsafe fn beginEdit(&self, _id: ParamID) -> tresult {
        kResultOk
    }

    unsafe fn performEdit(&self, _id: ParamID, _value: ParamValue) -> tresult {
        kResultOk
    }

    unsafe fn endEdit(&self, _id: ParamID) -> tresult {
        kResultOk
    }

    unsafe fn restartComponent(&self, _flags: int32) -> tresult {
        kResultOk
    }
}

pub struct Events(pub Vec<Event>);

impl Class for Events {
    type Interfaces = (IEventList,);
}

impl IEventListTrait for Events {
    unsafe fn getEventCount(&self) -> int32 {
        self.0.len() as int32
    }

    unsafe fn getEvent(&self, index: int32, event: *mut Event) -> tresult {
        unsafe { *event = self.0[index as usize] };
        kResultOk
    }

    unsafe fn addEvent(&self, _event: *mut Event) -> tresult {
        kResultFalse
    }
}

/// Holds one parameter's changes, as (frame, value).
pub struct Queue(pub ParamID, pub Vec<(int32, ParamValue)>);

impl Class for Queue {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Queue {
    unsafe fn getParameterId(&self) -> ParamID {
        self.0
    }

    unsafe fn getPointCount(&self) -> int32 {
        self.1.len() as int32
    }

    unsafe fn getPoint(&self, index: int32, frame: *mut int32, value: *mut ParamValue) -> tresult {
        unsafe { (*frame, *value) = self.1[index as usize] };
        kResultOk
    }

    unsafe fn addPoint(&self, _frame: int32, _value: ParamValue, _index: *mut int32) -> tresult {
        kResultFalse
    }
}

pub struct Changes(pub Vec<ComWrapper<Queue>>);

impl Class for Changes {
    type Interfaces = (IParameterChanges,);
}

impl IParameterChangesTrait for Changes {
    unsafe fn getParameterCount(&self) -> int32 {
        self.0.len() as int32
    }

    unsafe fn getParameterData(&self, index: int32) -> *mut IParamValueQueue {
        pointer(&self.0[index as usize])
    }

    unsafe fn addParameterData(
        &self,
        _id: *const ParamID,
        _index: *mut int32,
    ) -> *mut IParamValueQueue {
        std::ptr::null_mut()
    }
}

pub struct Stream(pub RefCell<Cursor<Vec<u8>>>);

impl Class for Stream {
    type Interfaces = (IBStream,);
}

/// Stores a count where the plugin asked for it, if it did.
unsafe fn report<T>(out: *mut T, value: std::io::Result<T>) -> tresult {
    let Ok(value) = value else { return kResultFalse };
    if !out.is_null() {
        unsafe { *out = value };
    }
    kResultOk
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, count: int32, done: *mut int32) -> tresult {
        let buffer = unsafe { std::slice::from_raw_parts_mut(buffer.cast(), count as usize) };
        unsafe { report(done, self.0.borrow_mut().read(buffer).map(|count| count as int32)) }
    }

    unsafe fn write(&self, buffer: *mut c_void, count: int32, done: *mut int32) -> tresult {
        let buffer = unsafe { std::slice::from_raw_parts(buffer.cast(), count as usize) };
        unsafe { report(done, self.0.borrow_mut().write(buffer).map(|count| count as int32)) }
    }

    unsafe fn seek(&self, offset: int64, mode: int32, position: *mut int64) -> tresult {
        let from =
            [SeekFrom::Start(offset as u64), SeekFrom::Current(offset), SeekFrom::End(offset)];
        unsafe {
            report(position, self.0.borrow_mut().seek(from[mode as usize]).map(|at| at as int64))
        }
    }

    unsafe fn tell(&self, position: *mut int64) -> tresult {
        unsafe { report(position, Ok(self.0.borrow().position() as int64)) }
    }
}

/// The pointer is valid while `object` lives.
pub fn pointer<C: Class, I: vst3::Interface>(object: &ComWrapper<C>) -> *mut I {
    object.as_com_ref().map_or(std::ptr::null_mut(), |interface| interface.as_ptr())
}
