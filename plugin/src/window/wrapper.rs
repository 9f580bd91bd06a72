//! Passes the host's calls on to the framework's editor, and adds the closing that it lacks.
//!
//! The framework never tells an application that its window has closed. Under X11 it may also
//! return while the window's thread is still running, though the host may then unload the plugin.

use std::error::Error;
use std::sync::Arc;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{
    Editor, EditorHandle, HostMethods, Modifiers, ParentWindowHandle, ResizeHint, SpawnedEditor,
    VirtualKeyCode,
};
use nice_plug::plugin::TrackInfo;
use nice_plug::prelude::nice_warn;
use nice_plug_egui::{EguiEditor, EguiEditorHandle, baseview};

use super::app::Window;
use crate::guard::guarded;
use crate::shared::Shared;

const LONGEST_CLOSING: Duration = Duration::from_secs(2);

pub struct EditorWrapper {
    editor: EguiEditor<Window>,
    window: Window,
    shared: Arc<Shared>,
}

impl EditorWrapper {
    pub fn new(shared: Arc<Shared>) -> Option<Self> {
        Window::create(shared.clone()).map(|(window, editor)| Self { editor, window, shared })
    }
}

pub struct Handle(EguiEditorHandle);

/// One opening of the window. Its fields are dropped in this order.
pub struct OpenWindow {
    native: baseview::Window,
    guard: CloseGuard,
}

struct CloseGuard(Window);

impl Drop for CloseGuard {
    fn drop(&mut self) {
        let context_dropped = self.0.detach();
        if context_dropped
            .is_some_and(|end| end.recv_timeout(LONGEST_CLOSING) == Err(RecvTimeoutError::Timeout))
        {
            nice_warn!("Cantoria's window is slow to close");
        }
    }
}

impl Editor for EditorWrapper {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        scale: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn Error>> {
        let guard = CloseGuard(self.window.clone());
        let spawned = guarded(|| self.editor.spawn(parent, wait_for_parent, scale, context, host))
            .ok_or("the window could not be opened")??;
        let window = OpenWindow { native: spawned.window, guard };
        Ok(SpawnedEditor { handle: Handle(spawned.handle), window })
    }

    fn size(&self) -> NativeSize<u32> {
        self.editor.size()
    }

    fn resize_hint(&self) -> ResizeHint {
        self.editor.resize_hint()
    }

    /// The framework tells only the editor of the track, whether or not its window is open.
    fn track_info_updated(&self, info: TrackInfo) {
        guarded(|| self.shared.store.set_track_name(info.name()));
    }

    #[allow(unsafe_code)]
    unsafe fn assume_standalone_in_process(&self) {
        // SAFETY: the caller makes the same promise.
        unsafe { self.editor.assume_standalone_in_process() }
    }
}

type Outcome = Result<(), baseview::Error>;

/// The error has no case for a panic, which is in the log.
fn unless_it_panics(call: impl FnOnce() -> Outcome) -> Outcome {
    guarded(call).unwrap_or(Ok(()))
}

impl EditorHandle for Handle {
    type Window = OpenWindow;
    type Error = baseview::Error;

    fn run_until_closed(OpenWindow { native, guard: _guard }: OpenWindow) -> Outcome {
        EguiEditorHandle::run_until_closed(native)
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &OpenWindow) -> Outcome {
        unless_it_panics(|| self.0.set_parent(parent, &window.native))
    }

    fn show(&self, window: &OpenWindow) -> Outcome {
        unless_it_panics(|| self.0.show(&window.native))
    }

    fn hide(&self, window: &OpenWindow) -> Outcome {
        unless_it_panics(|| self.0.hide(&window.native))
    }

    fn host_main_thread_callback(&self, window: &OpenWindow) {
        guarded(|| self.0.host_main_thread_callback(&window.native));
    }

    fn set_size(&self, size: NativeSize<u32>, window: &OpenWindow) -> Outcome {
        unless_it_panics(|| self.0.set_size(size, &window.native))
    }

    fn set_fallback_scale_factor(&self, scale: f64, window: &OpenWindow) -> Outcome {
        unless_it_panics(|| self.0.set_fallback_scale_factor(scale, &window.native))
    }

    fn adjust_size(&self, size: NativeSize<u32>, window: &OpenWindow) -> Option<NativeSize<u32>> {
        guarded(|| self.0.adjust_size(size, &window.native))?
    }

    fn on_virtual_key_from_host(
        &self,
        key: VirtualKeyCode,
        is_down: bool,
        modifiers: Modifiers,
    ) -> bool {
        self.0.on_virtual_key_from_host(key, is_down, modifiers)
    }

    fn state_changed(&self) {
        self.0.state_changed();
    }

    fn param_value_changed(&self, id: &str, value: f32) {
        self.0.param_value_changed(id, value);
    }

    fn param_modulation_changed(&self, id: &str, offset: f32) {
        self.0.param_modulation_changed(id, offset);
    }
}
