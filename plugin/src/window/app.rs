//! Draws the editor in the framework's window, and passes its gestures to the host.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use cantoria_editor::{DEFAULT_SIZE, Editor, Folders, Host, ParamGesture, SMALLEST_SIZE};
use cantoria_instrument::Param;
use copypasta::{ClipboardContext, ClipboardProvider};
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::ResizeHint;
use nice_plug::editor::dpi::LogicalSize;
use nice_plug_egui::baseview::HandlerError;
use nice_plug_egui::{
    EguiEditor, EguiEditorState, EguiNiceSettings, Frame, NiceEguiApp, create_egui_editor,
};
use parking_lot::Mutex;

use crate::guard::guarded;
use crate::shared::Shared;

/// How often the window asks whether the audio thread has something new to show.
const POLL: Duration = Duration::from_millis(25);

#[derive(Clone)]
pub struct Window(Arc<Mutex<WindowState>>);

struct WindowState {
    shared: Arc<Shared>,
    /// The editor is made when it is first drawn, so that a host's scan does not pay for it.
    editor: Option<Editor>,
    host: Option<WindowHost>,
}

struct WindowHost {
    shared: Arc<Shared>,
    context: GuiContext,
    /// Its sender lives in the window's egui context, and so is dropped with the window.
    closed: Receiver<()>,
}

impl Window {
    /// Also gives the framework's editor, which draws this window.
    pub fn create(shared: Arc<Shared>) -> Option<(Self, EguiEditor<Self>)> {
        let logical = |size: egui::Vec2| LogicalSize::new(size.x, size.y);
        let settings = EguiNiceSettings {
            title: "Cantoria".to_owned(),
            resize_hint: ResizeHint::resizable().with_min_logical_size(logical(SMALLEST_SIZE)),
            repaint_poll_interval: POLL,
            ..EguiNiceSettings::default()
        };
        let (state, repaint) = (
            EguiEditorState::from_size(logical(DEFAULT_SIZE), 1.0),
            shared.ui_link.repaint.clone(),
        );
        let window_state = WindowState { shared, editor: None, host: None };
        let window = Self(Arc::new(Mutex::new(window_state)));
        Some((window.clone(), create_egui_editor(state, repaint, settings, window)?))
    }

    /// Lets go of the host's context, which holds the whole plugin. What it gives is disconnected
    /// once the window has been dropped.
    pub fn detach(&self) -> Option<Receiver<()>> {
        let WindowState { shared, editor, host } = &mut *self.0.lock();
        shared.ui_link.watch(false);
        let mut host = host.take()?;
        guarded(|| editor.iter_mut().for_each(|editor| editor.close(&mut host)));
        Some(host.closed)
    }
}

impl NiceEguiApp for Window {
    fn build(
        &mut self,
        egui: egui::Context,
        context: GuiContext,
        _: &mut Frame,
    ) -> Result<(), HandlerError> {
        guarded(|| cantoria_editor::install_theme(&egui));
        let (alive, closed) = mpsc::channel();
        egui.data_mut(|data| data.insert_temp(egui::Id::NULL, alive));
        let mut window_state = self.0.lock();
        window_state.shared.ui_link.watch(true);
        window_state.host =
            Some(WindowHost { shared: window_state.shared.clone(), context, closed });
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut Frame) {
        let WindowState { shared, editor: slot, host: Some(host) } = &mut *self.0.lock() else {
            return;
        };
        let new = || Editor::new(shared.clone(), Folders::of_user());
        // A bug may cost the undo history, but never the host's session.
        if guarded(|| slot.get_or_insert_with(new).show(ui, host)).is_none() {
            guarded(|| slot.take().map(|mut editor| editor.close(host)));
        }
    }
}

impl Host for WindowHost {
    fn gesture(&mut self, param: Param, gesture: ParamGesture) {
        let gesture = self.shared.for_host(param, gesture);
        self.shared.params.report(&self.context.param_setter(), param, gesture);
    }

    fn clipboard(&mut self) -> Option<String> {
        ClipboardContext::new().ok()?.get_contents().ok()
    }
}
