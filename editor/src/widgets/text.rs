//! Text that keeps within its room.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align, Align2, Color32, Galley, Rect, Role, Sense, TextFormat, Ui, WidgetInfo, pos2};

use crate::theme::{SLATE, Type};

pub fn width_of(ui: &Ui, text: &str, kind: Type) -> f32 {
    ui.painter().layout_no_wrap(text.to_owned(), kind.font(), Color32::PLACEHOLDER).size().x.ceil()
}

/// Writes one line, ending in an ellipsis if it does not fit, and says whether it did fit.
pub fn write(ui: &Ui, rect: Rect, align: Align, text: &str, kind: Type, ink: Color32) -> bool {
    let mut job = LayoutJob::simple_singleline(text.to_owned(), kind.font(), ink);
    job.wrap = TextWrapping::truncate_at_width(rect.width() + 1.0);
    let galley = ui.painter().layout_job(job);
    let place = Align2([align, Align::Center]).align_size_within_rect(galley.size(), rect);
    let fits = !galley.elided;
    ui.painter().galley(place.min, galley, ink);
    fits
}

/// Writes a line that screen readers find, with a tooltip for whatever did not fit.
pub fn label(ui: &Ui, rect: Rect, align: Align, text: &str, kind: Type, ink: Color32) {
    let response = announce(ui, rect, text);
    if !write(ui, rect, align, text, kind, ink) {
        response.on_hover_text(text);
    }
}

/// Writes a panel's or a group's title, and gives its width.
pub fn caption(ui: &Ui, rect: Rect, text: &str) -> f32 {
    let format =
        TextFormat { extra_letter_spacing: 1.1, ..TextFormat::simple(Type::Caption.font(), SLATE) };
    let galley = ui.painter().layout_job(LayoutJob::single_section(text.to_uppercase(), format));
    let place = Align2::LEFT_CENTER.align_size_within_rect(galley.size(), rect);
    ui.painter().galley(place.min, galley, SLATE);
    place.width()
}

pub fn wrapped(ui: &Ui, width: f32, align: Align, text: &str, ink: Color32) -> Arc<Galley> {
    let format =
        TextFormat { line_height: Some(18.0), ..TextFormat::simple(Type::Body.font(), ink) };
    let mut job = LayoutJob::single_section(text.to_owned(), format);
    (job.wrap.max_width, job.halign) = (width, align);
    ui.painter().layout_job(job)
}

/// Writes wrapped text from the top of `rect`, and gives its height.
pub fn paragraph(ui: &Ui, rect: Rect, align: Align, text: &str, ink: Color32) -> f32 {
    let galley = wrapped(ui, rect.width(), align, text, ink);
    let height = galley.size().y;
    announce(ui, rect.with_max_y(rect.top() + height), text);
    let x = egui::lerp(rect.x_range(), align.to_factor());
    ui.painter().galley(pos2(x, rect.top()), galley, ink);
    height
}

fn announce(ui: &Ui, rect: Rect, text: &str) -> egui::Response {
    let id = ui.scope_id().with((text, rect.left() as i32, rect.top() as i32));
    let response = ui.interact(rect, id, Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, text));
    response
}
