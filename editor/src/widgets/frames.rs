//! Panels, fields and dialogs: the frames in which other things are drawn.

use std::time::Duration;

use egui::{
    Align, Color32, Frame, Id, Mesh, Modal, Painter, Rect, Response, Sense, Stroke, StrokeKind,
    TextEdit, Ui, Vec2,
};

use super::{Button, Cut, Icon, label, paragraph, wrapped};
use crate::theme::{CORNER, GAP, GOLD, HAIRLINE, HOVERED, IVORY, PADDING, PANEL, Type, WELL};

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

/// Draws a message in room taken from the top of `rect`, and says if its button was clicked.
pub fn banner(
    ui: &Ui,
    rect: &mut Rect,
    text: &str,
    icon: Option<Icon>,
    tint: Color32,
    button: &str,
) -> bool {
    let indent = if icon.is_some() { 42.0 } else { PADDING };
    let height = wrapped(ui, rect.width() - indent - 42.0, Align::Min, text, IVORY).size().y;
    let mut banner = rect.cut_top(height + 20.0);
    rect.cut_top(GAP);
    let (fill, edge) = (PANEL.lerp_to_gamma(tint, 0.14), PANEL.lerp_to_gamma(tint, 0.5));
    ui.painter().rect(banner, CORNER, fill, Stroke::new(1.0, edge), StrokeKind::Inside);
    let place = banner.cut_left(indent).center();
    icon.inspect(|icon| icon.draw(ui.painter(), place, tint));
    let close = banner.cut_right(42.0).band(26.0).shrink2(Vec2::X * 8.0);
    paragraph(ui, banner.shrink2(Vec2::Y * 10.0), Align::Min, text, IVORY);
    Button::sign(Icon::Close, button).bare().at(ui, close).clicked()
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
