//! Takes the values that a VST3 plugin reports for its own parameters during a block.

use std::cell::{Cell, RefCell};
use std::ptr::null_mut;

use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper};

use super::objects::pointer;

/// Keeps one parameter's latest point, as (frame, value).
struct Report(ParamID, Cell<Option<(int32, ParamValue)>>);

impl Class for Report {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Report {
    unsafe fn getParameterId(&self) -> ParamID {
        self.0
    }

    unsafe fn getPointCount(&self) -> int32 {
        self.1.get().is_some().into()
    }

    unsafe fn getPoint(&self, _index: int32, frame: *mut int32, value: *mut ParamValue) -> tresult {
        let Some(point) = self.1.get() else { return kResultFalse };
        unsafe { (*frame, *value) = point };
        kResultOk
    }

    unsafe fn addPoint(&self, frame: int32, value: ParamValue, index: *mut int32) -> tresult {
        self.1.set(Some((frame, value)));
        unsafe { *index = 0 };
        kResultOk
    }
}

#[derive(Default)]
pub struct Reports(RefCell<Vec<ComWrapper<Report>>>);

impl Reports {
    pub fn values(&self) -> Vec<(ParamID, ParamValue)> {
        self.0.borrow().iter().filter_map(|report| Some((report.0, report.1.get()?.1))).collect()
    }
}

impl Class for Reports {
    type Interfaces = (IParameterChanges,);
}

impl IParameterChangesTrait for Reports {
    unsafe fn getParameterCount(&self) -> int32 {
        self.0.borrow().len() as int32
    }

    unsafe fn getParameterData(&self, index: int32) -> *mut IParamValueQueue {
        self.0.borrow().get(index as usize).map_or(null_mut(), pointer)
    }

    unsafe fn addParameterData(
        &self,
        id: *const ParamID,
        index: *mut int32,
    ) -> *mut IParamValueQueue {
        unsafe {
            *index = self.getParameterCount();
            self.0.borrow_mut().push(ComWrapper::new(Report(*id, Cell::default())));
            self.getParameterData(*index)
        }
    }
}
