//! The editor in the framework's window. `choir` is what it sees of the plugin, and `tenancy`
//! sees to its closing. A `rehearsal` runs editor and instrument with no window and no host.

mod choir;
mod rehearsal;
mod tenancy;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use cantoria_dsp::Param;
use cantoria_editor::{DEFAULT_SIZE, Editor, Folders, Gesture, Host, SMALLEST_SIZE};
use copypasta::{ClipboardContext, ClipboardProvider};
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::ResizeHint;
use nice_plug::editor::dpi::LogicalSize;
use nice_plug_egui::baseview::HandlerError;
use nice_plug_egui::{EguiEditorState, EguiNiceSettings, Frame, NiceEguiApp, create_egui_editor};
use parking_lot::Mutex;

pub use rehearsal::Rehearsal;
pub use tenancy::Landlord;

use crate::params::CantoriaParams;

/// How often the window asks whether the audio thread has something new to show.
const POLL: Duration = Duration::from_millis(25);

#[derive(Clone)]
pub struct Window(Arc<Mutex<Occupants>>);

struct Occupants {
    params: Arc<CantoriaParams>,
    /// Made when it is first drawn, so that a host's scan does not pay for it.
    editor: Option<Editor>,
    host: Option<WindowHost>,
}

struct WindowHost {
    params: Arc<CantoriaParams>,
    context: GuiContext,
    /// Its sender lives in the window's egui context, and so is dropped with the window.
    lifeline: Receiver<()>,
}

impl Window {
    pub fn create(params: Arc<CantoriaParams>) -> Option<Landlord> {
        let logical = |size: egui::Vec2| LogicalSize::new(size.x, size.y);
        let settings = EguiNiceSettings {
            title: "Cantoria".to_owned(),
            resize_hint: ResizeHint::resizable().with_min_logical_size(logical(SMALLEST_SIZE)),
            repaint_poll_interval: POLL,
            ..EguiNiceSettings::default()
        };
        let (state, bell) =
            (EguiEditorState::from_size(logical(DEFAULT_SIZE), 1.0), params.intercom.bell.clone());
        let occupants = Occupants { params, editor: None, host: None };
        let window = Self(Arc::new(Mutex::new(occupants)));
        Some(Landlord {
            editor: create_egui_editor(state, bell, settings, window.clone())?,
            window,
        })
    }

    /// Lets go of the host's context, which holds the whole plugin. It gives the lifeline.
    fn vacate(&self) -> Option<Receiver<()>> {
        let Occupants { params, editor, host } = &mut *self.0.lock();
        params.intercom.watch(false);
        let mut host = host.take()?;
        editor.iter_mut().for_each(|editor| editor.close(&mut host));
        Some(host.lifeline)
    }
}

impl NiceEguiApp for Window {
    fn build(
        &mut self,
        egui: egui::Context,
        context: GuiContext,
        _: &mut Frame,
    ) -> Result<(), HandlerError> {
        cantoria_editor::dress(&egui);
        let (alive, lifeline) = mpsc::channel();
        egui.data_mut(|data| data.insert_temp(egui::Id::NULL, alive));
        let mut occupants = self.0.lock();
        occupants.params.intercom.watch(true);
        occupants.host = Some(WindowHost { params: occupants.params.clone(), context, lifeline });
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut Frame) {
        let Occupants { params, editor: slot, host: Some(host) } = &mut *self.0.lock() else {
            return;
        };
        let editor = slot.get_or_insert_with(|| Editor::new(params.clone(), Folders::of_user()));
        // A bug may cost the undo history, but never the host's session.
        if catch_unwind(AssertUnwindSafe(|| editor.show(ui, host))).is_err() {
            editor.close(host);
            *slot = None;
        }
    }
}

impl Host for WindowHost {
    fn gesture(&mut self, param: Param, gesture: Gesture) {
        self.params.report(&self.context.param_setter(), param, gesture);
    }

    fn clipboard(&mut self) -> Option<String> {
        ClipboardContext::new().ok()?.get_contents().ok()
    }
}
