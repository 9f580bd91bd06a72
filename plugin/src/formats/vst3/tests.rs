//! What the layer tells a VST3 host that only the window can bring about.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use cantoria_editor::{Backend, TypedText};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper};

use super::component::Component;

#[derive(Default)]
struct Project {
    has_changed: AtomicBool,
}

impl Class for Project {
    type Interfaces = (IComponentHandler, IComponentHandler2);
}

macro_rules! agree {
    ($($method:ident($($type:ty),*);)*) => {
        $(unsafe fn $method(&self, $(_: $type),*) -> tresult { kResultOk })*
    };
}

impl IComponentHandlerTrait for Project {
    agree! { beginEdit(ParamID); performEdit(ParamID, ParamValue); endEdit(ParamID); restartComponent(int32); }
}

impl IComponentHandler2Trait for Project {
    agree! { requestOpenEditor(FIDString); startGroupEdit(); finishGroupEdit(); }

    unsafe fn setDirty(&self, is_dirty: TBool) -> tresult {
        self.has_changed.store(is_dirty != 0, Relaxed);
        kResultOk
    }
}

#[test]
fn edited_words_mark_the_hosts_project_as_changed() {
    let (project, component) = (ComWrapper::new(Project::default()), Component::new().unwrap());
    unsafe { component.setComponentHandler(project.as_com_ref().unwrap().as_ptr()) };
    assert!(!project.has_changed.load(Relaxed));
    component.shared.set_typed_text(&TypedText { shared: "Amen".into(), ..TypedText::default() });
    assert!(project.has_changed.load(Relaxed));
}
