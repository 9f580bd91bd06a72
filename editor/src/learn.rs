//! MIDI learn: the menu that a right click on any control opens, and the wait for a controller.

use cantoria_instrument::{Mappings, Param, UiCommand};
use egui::{Id, Popup, PopupAnchor, PopupKind, Rect, SetOpenCommand, Ui};

use crate::backend::Backend;
use crate::context::UiContext;
use crate::theme::{GOLD, SILVER, Type};
use crate::widgets::{Button, banner, menu, menu_heading, menu_item, popup_items};

#[derive(Default)]
pub struct Learn {
    /// The menu is, or was last, for this parameter.
    clicked: Option<Param>,
    opens_menu: bool,
    /// This parameter takes the next controller that is moved.
    waiting: Option<Param>,
}

impl Learn {
    /// Lets a right click within `rect` open the menu for a parameter.
    pub fn offer(&mut self, ui: &Ui, rect: Rect, param: Param) {
        if ui.input(|input| input.pointer.secondary_clicked()) && ui.rect_contains_pointer(rect) {
            (self.clicked, self.opens_menu) = (Some(param), true);
        }
    }

    pub fn stop(&mut self, backend: &dyn Backend) {
        if self.waiting.take().is_some() {
            backend.send(UiCommand::Learn(false));
        }
    }
}

/// Draws the menu, while it is open.
pub fn control_menu(ui: &Ui, cx: &mut UiContext<'_>) {
    let Some(param) = cx.learn.clicked else { return };
    let opens = std::mem::take(&mut cx.learn.opens_menu).then_some(SetOpenCommand::Bool(true));
    let popup =
        Popup::new(Id::unique("learn"), ui.ctx().clone(), PopupAnchor::PointerFixed, ui.layer_id());
    popup_items(popup.kind(PopupKind::Menu).open_memory(opens), 200.0, |ui| {
        menu_heading(ui, param.name());
        if menu_item(ui, "Learn a MIDI controller", "", false).clicked() {
            cx.learn.waiting = Some(param);
            cx.backend.send(UiCommand::Learn(true));
        }
        let mappings = cx.backend.mappings();
        if let Some(number) = mappings.controller_of(param)
            && menu_item(ui, &format!("Forget CC {number}"), "", false).clicked()
        {
            cx.backend.set_mappings(mappings.with(param, None));
        }
    });
}

/// Asks for a controller, in room taken from the top of `rect`, and maps the first that is moved.
pub fn wait(ui: &Ui, rect: &mut Rect, cx: &mut UiContext<'_>) {
    let Some(param) = cx.learn.waiting else { return };
    if let Some(number) = cx.meters.heard_controller {
        cx.backend.set_mappings(cx.backend.mappings().with(param, Some(number)));
        return cx.learn.stop(&**cx.backend);
    }
    let request =
        format!("Move the knob, fader, wheel or pedal that is to control {}.", param.name());
    if banner(ui, rect, &request, None, GOLD, "Stop learning") {
        cx.learn.stop(&**cx.backend);
    }
}

/// Draws the menu of all mappings, in room taken from the right of a row.
pub fn overview(ui: &Ui, row: &mut Rect, cx: &UiContext<'_>) {
    let button = Button::new("Controllers").kind(Type::Small).ink(SILVER).menu();
    menu(&button.tip("Which MIDI controller moves which control").right(ui, row), 240.0, |ui| {
        let mappings = cx.backend.mappings();
        for (index, (number, param)) in mappings.iter().enumerate() {
            if index == 0 {
                menu_heading(ui, "Click one to forget it");
            }
            if menu_item(ui, param.name(), &format!("CC {number}"), false).clicked() {
                cx.backend.set_mappings(mappings.clone().with(param, None));
            }
        }
        let usual = Mappings::usual();
        if mappings != usual && menu_item(ui, "Use only the usual five", "", false).clicked() {
            cx.backend.set_mappings(usual);
        }
    });
}
