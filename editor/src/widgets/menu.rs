//! Menus that drop from a button.

use cantoria_dsp::Values;
use cantoria_instrument::Param;
use egui::{Align, Popup, Rect, Response, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use super::{Button, Cut, Icon, caption, focus_ring, write};
use crate::context::UiContext;
use crate::describe::explanation;
use crate::theme::{CORNER, GOLD, IVORY, RAISED, ROW, SLATE, Type};

/// The menu is at least `width` wide, and closes at any click.
pub fn menu(button: &Response, width: f32, items: impl FnOnce(&mut Ui)) {
    popup_items(Popup::menu(button), width.max(button.rect.width() - 14.0), items);
}

pub fn popup_items(popup: Popup<'_>, width: f32, items: impl FnOnce(&mut Ui)) {
    let style = egui::style::StyleModifier::default();
    let tallest = popup.ctx().content_rect().height() - 100.0;
    popup.style(style).gap(4.0).width(width).show(|ui| {
        ui.set_width(width);
        ui.set_max_height(tallest);
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().max_height(tallest).show(ui, items);
    });
}

pub fn menu_heading(ui: &mut Ui, text: &str) {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::hover());
    caption(ui, rect.shrink2(vec2(10.0, 0.0)), text);
}

/// Draws a row with a quieter note at its right, or a tick if it is the chosen one.
pub fn menu_item(ui: &mut Ui, text: &str, note: &str, is_chosen: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::MenuItem, true, is_chosen, text));
    if response.hovered() {
        ui.painter().rect_filled(rect, CORNER, RAISED);
    }
    focus_ring(ui, &response);
    let mut room = rect.shrink2(vec2(10.0, 0.0));
    if is_chosen {
        Icon::Tick.draw(ui.painter(), room.cut_right(12.0).center(), GOLD);
        room.cut_right(8.0);
    }
    write(ui, room, Align::Max, note, Type::Small, SLATE);
    write(ui, room, Align::Min, text, Type::Body, if is_chosen { GOLD } else { IVORY });
    response
}

/// Gives the index of the option that was picked, if it is a new one.
pub fn choice(button: &Response, options: &[impl AsRef<str>], chosen: usize) -> Option<usize> {
    let mut picked = None;
    menu(button, 170.0, |ui| {
        for (index, option) in options.iter().enumerate() {
            if menu_item(ui, option.as_ref(), "", index == chosen).clicked() && index != chosen {
                picked = Some(index);
            }
        }
    });
    picked
}

/// Draws a parameter's choices, under a button that says `text`.
pub fn param_choice(ui: &Ui, rect: Rect, cx: &mut UiContext<'_>, param: Param, text: &str) {
    let Values::Choice(choices) = param.values() else { return };
    cx.learn.offer(ui, rect, param);
    let button = Button::new(text).named(param.name()).tip(explanation(param)).menu().at(ui, rect);
    let names: Vec<_> = choices.iter().map(|choice| choice.1).collect();
    if let Some(index) = choice(&button, &names, cx.settings[param] as usize) {
        cx.set(param, index as f32);
    }
}
