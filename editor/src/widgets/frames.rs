//! Panels, fields and dialogs: the frames in which other things are drawn.

use std::time::Duration;

use egui::{
    Align, Color32, Frame, Id, Mesh, Modal, Painter, Rect, Response, Sense, Stroke, StrokeKind,
    TextEdit, Ui, Vec2,
};

use super::cut::Cut;
use super::text::label;
use crate::theme::{CORNER, GOLD, HAIRLINE, HOVERED, IVORY, PADDING, PANEL, Type, WELL};

/// Draws a panel, and gives the room inside it.
pub fn panel(ui: &Ui, rect: Rect) -> Rect {
    ui.painter().rect(rect, 10, PANEL, HAIRLINE, StrokeKind::Inside);
    rect.shrink(PADDING)
}

/// Asks for another frame at the pace of an animation.
pub fn keep_moving(ui: &Ui) {
    ui.ctx().request_repaint_after(Duration::from_millis(50));
}

/// Draws a sunken area.
pub fn sunken(ui: &Ui, rect: Rect) {
    ui.painter().rect(rect, CORNER, WELL, HAIRLINE, StrokeKind::Inside);
}

pub fn focus_ring(ui: &Ui, response: &Response) {
    if response.has_focus() {
        let stroke = Stroke::new(1.0, GOLD.gamma_multiply(0.7));
        ui.painter().rect_stroke(response.rect, CORNER, stroke, StrokeKind::Inside);
    }
}

/// Fades from one colour at the top to another at the bottom.
pub fn gradient(painter: &Painter, rect: Rect, top: Color32, bottom: Color32) {
    let mut mesh = Mesh::default();
    mesh.colored_vertex(rect.left_top(), top);
    mesh.colored_vertex(rect.right_top(), top);
    mesh.colored_vertex(rect.left_bottom(), bottom);
    mesh.colored_vertex(rect.right_bottom(), bottom);
    mesh.add_triangle(0, 1, 2);
    mesh.add_triangle(1, 2, 3);
    painter.add(mesh);
}

/// Makes a part of the window with ids of its own, outside which nothing is drawn.
pub fn within(ui: &mut Ui, rect: Rect, name: impl egui::AsIdSalt) -> Ui {
    let mut child = ui.new_child(egui::UiBuilder::new().id_salt(name).max_rect(rect));
    child.shrink_clip_rect(rect);
    child
}

/// Names a field for screen readers.
pub fn name_field(ui: &Ui, id: Id, name: &str) {
    ui.ctx().accesskit_node_builder(id, |node| node.set_label(name));
}

/// Draws a field for one line of typed text.
pub fn field(ui: &mut Ui, rect: Rect, name: &str, text: &mut String) -> Response {
    sunken(ui, rect);
    let (id, inner) = (Id::unique(name), rect.shrink2(Vec2::X * 8.0));
    let edit = TextEdit::singleline(text).id(id).frame(Frame::NONE).font(Type::Body.font());
    let edit = edit.desired_width(inner.width()).min_size(inner.size()).margin(0);
    let response = within(ui, inner, name).add(edit.align(egui::Align2::LEFT_CENTER));
    name_field(ui, id, name);
    focus_ring(ui, &response.clone().with_new_rect(rect));
    response
}

/// Draws a box over the dimmed window, and says if the user clicked outside or pressed Escape.
pub fn dialog(ui: &Ui, title: &str, size: Vec2, contents: impl FnOnce(&mut Ui, Rect)) -> bool {
    let frame = Frame::popup(ui.style()).inner_margin(20).corner_radius(12);
    let modal = Modal::new(Id::unique(title)).backdrop_color(Color32::from_black_alpha(170));
    let shown = modal.frame(frame.stroke(Stroke::new(1.0, HOVERED))).show(ui.ctx(), |ui| {
        let (mut rect, _) = ui.allocate_exact_size(size, Sense::hover());
        label(ui, rect.cut_top(20.0), Align::Min, title, Type::Value, IVORY);
        rect.cut_top(PADDING);
        contents(ui, rect);
    });
    shown.should_close()
}
