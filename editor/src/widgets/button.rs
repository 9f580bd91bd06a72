//! Buttons, alone and side by side.

use egui::{Align, Color32, Rect, Response, Role, Sense, Ui, WidgetInfo};

use super::{Cut, Icon, focus_ring, sunken, width_of, write};
use crate::theme::{BACK, CORNER, GOLD, HOVERED, IVORY, RAISED, SILVER, SLATE, Type};

const MARGIN: f32 = 11.0;
const ICON: f32 = 18.0;
const BETWEEN: f32 = 6.0;

#[derive(Clone, Copy)]
#[must_use]
pub struct Button<'a> {
    /// The name is for screen readers, and is unique among its neighbours.
    name: &'a str,
    text: &'a str,
    tip: &'a str,
    icon: Option<Icon>,
    kind: Type,
    ink: Color32,
    /// With `None`, the button shows no shape until it is hovered.
    fill: Option<Color32>,
    is_on: Option<bool>,
    opens_menu: bool,
    is_enabled: bool,
}

impl<'a> Button<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            name: text,
            text,
            tip: "",
            icon: None,
            kind: Type::Body,
            ink: IVORY,
            fill: Some(RAISED),
            is_on: None,
            opens_menu: false,
            is_enabled: true,
        }
    }

    /// Makes a button with an icon and no text.
    pub fn sign(icon: Icon, name: &'a str) -> Self {
        Self { text: "", tip: name, ink: SILVER, ..Self::new(name) }.icon(icon)
    }

    pub fn named(self, name: &'a str) -> Self {
        Self { name, ..self }
    }

    pub fn tip(self, tip: &'a str) -> Self {
        Self { tip, ..self }
    }

    pub fn icon(self, icon: Icon) -> Self {
        Self { icon: Some(icon), ..self }
    }

    pub fn kind(self, kind: Type) -> Self {
        Self { kind, ..self }
    }

    pub fn ink(self, ink: Color32) -> Self {
        Self { ink, ..self }
    }

    pub fn bare(self) -> Self {
        Self { fill: None, ..self }
    }

    /// Marks the button that most people will want.
    pub fn primary(self) -> Self {
        Self { fill: Some(GOLD), ink: BACK, kind: Type::Strong, ..self }
    }

    /// Makes the button a switch, filled with `colour` while it is on.
    pub fn lit(self, is_on: bool, colour: Color32) -> Self {
        let read_meters = if is_on { Self { fill: Some(colour), ink: BACK, ..self } } else { self };
        Self { is_on: Some(is_on), ..read_meters }
    }

    /// Makes the button one of several, raised while it is the chosen one.
    pub fn tab(self, is_chosen: bool) -> Self {
        let ink = if is_chosen || self.ink != IVORY { self.ink } else { SLATE };
        Self { is_on: Some(is_chosen), fill: is_chosen.then_some(HOVERED), ink, ..self }
    }

    pub fn menu(self) -> Self {
        Self { opens_menu: true, ..self }
    }

    pub fn enabled(self, is_enabled: bool) -> Self {
        Self { is_enabled, ..self }
    }

    pub fn width(&self, ui: &Ui) -> f32 {
        match self.text {
            "" => 28.0,
            _ => self.content_width(ui) + 2.0 * MARGIN + if self.opens_menu { 14.0 } else { 0.0 },
        }
    }

    fn content_width(&self, ui: &Ui) -> f32 {
        width_of(ui, self.text, self.kind) + self.icon.map_or(0.0, |_| ICON)
    }

    /// Takes its room from the left of a row.
    pub fn left(self, ui: &Ui, row: &mut Rect) -> Response {
        let rect = row.cut_left(self.width(ui));
        row.cut_left(BETWEEN);
        self.at(ui, rect)
    }

    pub fn right(self, ui: &Ui, row: &mut Rect) -> Response {
        let rect = row.cut_right(self.width(ui));
        row.cut_right(BETWEEN);
        self.at(ui, rect)
    }

    pub fn at(self, ui: &Ui, rect: Rect) -> Response {
        let sense = if self.is_enabled { Sense::click() } else { Sense::hover() };
        let response = ui.interact(rect, ui.scope_id().with(self.name), sense);
        response.widget_info(|| match self.is_on {
            Some(is_on) => WidgetInfo::selected(Role::Button, self.is_enabled, is_on, self.name),
            None => WidgetInfo::labeled(Role::Button, self.is_enabled, self.name),
        });
        if self.opens_menu {
            ui.ctx().accesskit_node_builder(response.id, |node| node.set_value(self.text));
        }
        let (fill, ink) = match self.fill {
            fill if !self.is_enabled => (fill.map(|_| RAISED), SLATE.gamma_multiply(0.55)),
            Some(fill) if response.hovered() => (Some(fill.lerp_to_gamma(IVORY, 0.08)), self.ink),
            None if response.hovered() => (Some(RAISED), self.ink),
            fill => (fill, self.ink),
        };
        ui.painter().rect_filled(rect, CORNER, fill.unwrap_or(Color32::TRANSPARENT));
        focus_ring(ui, &response);

        let mut room = rect;
        if self.opens_menu {
            Icon::Down.draw(ui.painter(), room.cut_right(24.0).center(), SLATE);
            room.cut_left(MARGIN - 1.0);
        } else if !self.text.is_empty() {
            room.cut_left(((rect.width() - self.content_width(ui)) / 2.0).max(0.0));
        }
        if let Some(icon) = self.icon {
            let place = if self.text.is_empty() { room } else { room.cut_left(ICON - BETWEEN) };
            icon.draw(ui.painter(), place.center(), ink);
            room.cut_left(BETWEEN);
        }
        write(ui, room, Align::Min, self.text, self.kind, ink);
        if self.tip.is_empty() { response } else { response.on_hover_text(self.tip) }
    }
}

/// Draws equal tabs in a sunken area, and gives the one that was clicked.
pub fn segments(ui: &Ui, rect: Rect, tabs: &[Button<'_>], chosen: usize) -> Option<usize> {
    sunken(ui, rect);
    let clicks = tabs.iter().enumerate().filter(|&(index, tab)| {
        tab.tab(index == chosen).at(ui, rect.shrink(2.0).column(index, tabs.len(), 2.0)).clicked()
    });
    clicks.fold(None, |_, (index, _)| Some(index))
}
