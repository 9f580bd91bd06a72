//! Knobs and faders, and the field in which their values are typed.

use std::f32::consts::PI;

use cantoria_dsp::Values;
use cantoria_instrument::Param;
use egui::text::{CCursor, CCursorRange};
use egui::{
    Align, Color32, CursorIcon, EventFilter, Frame, Key, Pos2, Rect, Response, Role, Sense, Shape,
    Stroke, TextEdit, Ui, Vec2, WidgetInfo, lerp, pos2, remap_clamp, vec2,
};

use super::{Cut, focus_ring, name_field, sunken, within, write};
use crate::context::UiContext;
use crate::describe::{bounds, explanation, shown, title};
use crate::theme::{BACK, CORNER, GOLD, HOVERED, IVORY, RAISED, SILVER, SLATE, Type};

/// How far a knob is dragged from end to end, in points.
const TRAVEL: f32 = 220.0;
const FINE: f32 = 0.1;
/// A knob turns this far either side of straight up, in radians.
const SWEEP: f32 = 0.76 * PI;

/// Draws a knob with its name above and its value below.
pub fn knob(ui: &mut Ui, mut rect: Rect, cx: &mut UiContext<'_>, param: Param, is_large: bool) {
    let (name, value) =
        if is_large { (Type::Strong, Type::Value) } else { (Type::Body, Type::Body) };
    cx.learn.offer(ui, rect, param);
    // The longest names need a little more than their columns, and have short neighbours.
    let head = rect.cut_top(16.0).expand2(vec2(12.0, 0.0));
    write(ui, head, Align::Center, &title(param, cx.settings[param]), name, SILVER);
    let field = rect.cut_bottom(20.0);
    rect.cut_top(5.0);
    let face = Rect::from_center_size(rect.center(), Vec2::splat(rect.size().min_elem()));
    let response = adjust(ui, face, cx, param, TRAVEL);

    let (centre, radius) = (face.center() + vec2(0.0, 2.0), face.width() / 2.0 - 1.0);
    let angle = |value: f32| lerp(-SWEEP..=SWEEP, fraction(param, value));
    let towards = |angle: f32, radius: f32| centre + radius * vec2(angle.sin(), -angle.cos());
    let (painter, thickness) = (ui.painter(), if is_large { 4.0 } else { 3.0 });
    let arc = |from: f32, to: f32, ink: Color32| {
        let point = |step: u8| towards(lerp(from..=to, f32::from(step) / 40.0), radius);
        if (to - from).abs() > 0.02 {
            painter.add(Shape::line((0..=40).map(point).collect(), Stroke::new(thickness, ink)));
        }
        for end in [from, to] {
            painter.circle_filled(towards(end, radius), thickness / 2.0, ink);
        }
    };
    let now = angle(cx.settings[param]);
    arc(-SWEEP, SWEEP, HOVERED);
    // What can be negative grows from its zero.
    arc(angle(0.0), now, GOLD);
    let (cap, is_touched) = (radius - thickness - 3.5, response.hovered() || response.dragged());
    painter.circle_filled(centre + vec2(0.0, 2.0), cap + 1.0, BACK);
    let rim = HOVERED.lerp_to_gamma(IVORY, if is_touched { 0.25 } else { 0.08 });
    painter.circle(centre, cap, HOVERED, Stroke::new(1.0, rim));
    painter.circle_filled(centre, cap * 0.82, RAISED);
    painter.line_segment([towards(now, cap * 0.35), towards(now, cap * 0.9)], (2.0, IVORY));
    let field = Rect::from_center_size(field.center(), vec2(field.width().min(92.0), 20.0));
    value_field(ui, field, cx, param, Align::Center, value);
}

/// Draws the handle of a level, over a track that the caller draws.
pub fn fader(ui: &Ui, track: Rect, cx: &mut UiContext<'_>, param: Param) {
    let response = adjust(ui, track.band(22.0).expand2(vec2(5.0, 0.0)), cx, param, track.width());
    let at = |value: f32| pos2(lerp(track.x_range(), fraction(param, value)), track.center().y);
    let usual: Pos2 = at(param.default());
    ui.painter().vline(usual.x, track.band(14.0).y_range(), (1.0, SLATE));
    let handle = Rect::from_center_size(at(cx.settings[param]), vec2(7.0, 16.0));
    let is_touched = response.hovered() || response.dragged();
    ui.painter().rect_filled(handle.expand(1.5), 4, BACK);
    ui.painter().rect_filled(handle, 3, if is_touched { IVORY } else { SILVER });
}

fn fraction(param: Param, value: f32) -> f32 {
    let (min, max) = bounds(param);
    remap_clamp(value, min..=max, 0.0..=1.0)
}

/// Handles dragging, finely with Shift; a double click for the default; and the arrow keys.
fn adjust(ui: &Ui, rect: Rect, cx: &mut UiContext<'_>, param: Param, travel: f32) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(param.id()), Sense::click_and_drag());
    cx.learn.offer(ui, rect, param);
    let ((min, max), value) = (bounds(param), cx.settings[param]);
    response.widget_info(|| WidgetInfo::slider(true, value.into(), param.name()));
    let pace = ui.input(|input| if input.modifiers.shift { FINE } else { 1.0 }) * (max - min);
    let moved = response.drag_delta().x - response.drag_delta().y;
    if response.double_clicked() {
        cx.set(param, param.default());
    } else if response.dragged() && moved != 0.0 {
        let from = cx.dragged.filter(|grip| grip.0 == param).map_or(value, |grip| grip.1);
        cx.drag(param, (from + moved / travel * pace).clamp(min, max));
    } else if response.has_focus() {
        let arrows = EventFilter { vertical_arrows: true, ..EventFilter::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
        let presses = |key| ui.input(|input| input.num_presses(key)) as f32;
        let steps = presses(Key::ArrowUp) - presses(Key::ArrowDown);
        let step = if matches!(param.values(), Values::Count { .. }) { 1.0 } else { pace / 100.0 };
        if steps != 0.0 {
            cx.set(param, value + steps * step);
        }
    }
    focus_ring(ui, &response);
    response.on_hover_cursor(CursorIcon::Grab).on_hover_ui(|ui| {
        ui.label(egui::RichText::new(param.name()).font(Type::Strong.font()));
        ui.label(explanation(param));
        let controller = match cx.backend.mappings().controller_of(param) {
            Some(number) => format!("CC {number} moves it; right-click to change that."),
            None => "Right-click for MIDI learn.".to_owned(),
        };
        let how = format!(
            "Drag, finely with Shift. Double-click to reset. Click the value to type one. {controller}"
        );
        ui.label(egui::RichText::new(how).font(Type::Small.font()).color(SLATE));
    })
}

/// Draws a value with its unit, which a click turns into a field.
pub fn value_field(
    ui: &mut Ui,
    rect: Rect,
    cx: &mut UiContext<'_>,
    param: Param,
    align: Align,
    kind: Type,
) {
    cx.learn.offer(ui, rect, param);
    let (name, text) = (format!("{} value", param.name()), shown(param, cx.settings[param]));
    let Some(typed) = typed_value(ui, rect, &name, &text, align, kind) else { return };
    match param.parse(&typed.replace('−', "-").replace(',', ".")) {
        Ok(value) => cx.set(param, value),
        Err(error) => cx.show_problem(error.to_string().replacen(param.id(), param.name(), 1)),
    }
}

/// Draws a text that a click turns into a field, and gives what has been typed in its place.
pub fn typed_value(
    ui: &mut Ui,
    rect: Rect,
    name: &str,
    text: &str,
    align: Align,
    kind: Type,
) -> Option<String> {
    let id = ui.scope_id().with(name);
    let field_id = id.with("typed");
    let Some(mut typed) = ui.data_mut(|data| data.remove_temp::<String>(id)) else {
        let response = ui.interact(rect, id, Sense::click()).on_hover_cursor(CursorIcon::Text);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
        if response.hovered() {
            ui.painter().rect_filled(rect, CORNER, RAISED);
        }
        focus_ring(ui, &response);
        write(ui, rect.shrink2(Vec2::X * 3.0), align, text, kind, IVORY);
        if response.clicked() {
            let mut state = egui::text_edit::TextEditState::default();
            let all = CCursorRange::two(CCursor::default(), CCursor::end_of_str(text));
            state.cursor.set_char_range(Some(all));
            state.store(ui.ctx(), field_id);
            ui.data_mut(|data| data.insert_temp(id, text.to_owned()));
            ui.memory_mut(|memory| memory.request_focus(field_id));
        }
        return None;
    };
    sunken(ui, rect);
    let edit = TextEdit::singleline(&mut typed).id(field_id).frame(Frame::NONE).font(kind.font());
    let edit = edit.margin(0).desired_width(rect.width()).min_size(rect.size());
    let response = within(ui, rect, name).add(edit.align(egui::Align2::CENTER_CENTER));
    name_field(ui, field_id, name);
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, typed));
        return None;
    }
    (typed != text && !ui.input(|input| input.key_pressed(Key::Escape))).then_some(typed)
}
