//! The keys, pedals and parameter that move through the words, as the on-screen keyboard shows them.

use cantoria_instrument::{LEFT_PEDAL, MIDDLE_PEDAL, Param, Switch};
use egui::{Align, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use crate::context::UiContext;
use crate::describe::plain_key_name;
use crate::theme::{GOLD, HOVERED, RAISED, SILVER, SLATE, Type};
use crate::widgets::{
    Button, Cut, label, menu, menu_heading, menu_item, sunken, value_field, write,
};

pub const WIDTH: f32 = 138.0;

/// Gives a switch's short name, and what it does.
fn described(switch: Switch) -> (&'static str, &'static str) {
    match switch {
        Switch::Hold => ("Hold", "Hold the syllable"),
        Switch::Back => ("Back", "Back one syllable"),
        Switch::LineAgain => ("Again", "This line again"),
        Switch::NextLine => ("Next", "Next line"),
        Switch::PreviousLine => ("Prev.", "Previous line"),
        Switch::FirstLine => ("First", "First line"),
    }
}

/// Draws the switches with their keys, and gives the key of the one that the pointer holds down.
pub fn keys(ui: &Ui, rect: Rect) -> Option<u8> {
    let (height, mut held) = ((rect.height() - 4.0) / 3.0, None);
    for (index, switch) in Switch::ALL.into_iter().enumerate() {
        let column = rect.column(index / 3, 2, 2.0);
        let top = column.top() + (index % 3) as f32 * (height + 2.0);
        let place = column.with_min_y(top).with_max_y(top + height);
        let (name, meaning) = described(switch);
        let key = plain_key_name(switch.key());
        let response = ui.interact(place, ui.scope_id().with(meaning), Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, meaning));
        held = response.is_pointer_button_down_on().then_some(switch.key()).or(held);
        ui.painter().rect_filled(place, 3, if response.hovered() { HOVERED } else { RAISED });
        let mut room = place.shrink2(vec2(4.0, 0.0));
        write(ui, room.cut_left(27.0), Align::Min, &key, Type::Small, GOLD);
        write(ui, room, Align::Min, name, Type::Small, SILVER);
        response
            .on_hover_text(format!("{meaning}: the silent key {key}, MIDI note {}", switch.key()));
    }
    held
}

/// Draws the Line parameter, in room taken from the right of a row.
pub fn line(ui: &mut Ui, row: &mut Rect, cx: &mut UiContext<'_>) {
    let field = row.cut_right(36.0);
    sunken(ui, field);
    value_field(ui, field, cx, Param::Line, Align::Center, Type::Small);
    label(ui, row.cut_right(30.0), Align::Min, Param::Line.name(), Type::Small, SLATE);
}

/// Draws the menu that says what each pedal does, in room taken from the right of a row.
pub fn pedals(ui: &Ui, row: &mut Rect, cx: &UiContext<'_>) {
    let button = Button::new("Pedals").kind(Type::Small).ink(SILVER).menu();
    menu(
        &button.tip("What the middle and left pedals do to the words").right(ui, row),
        210.0,
        |ui| {
            let mut pedals = cx.backend.pedals();
            for (name, number) in [("Middle pedal", MIDDLE_PEDAL), ("Left pedal", LEFT_PEDAL)] {
                menu_heading(ui, &format!("{name} (CC {number})"));
                for switch in Switch::ALL.map(Some).into_iter().chain([None]) {
                    let text = switch.map_or("Nothing", |switch| described(switch).1);
                    if menu_item(ui, text, "", pedals.get(&number).copied() == switch).clicked() {
                        pedals.remove(&number);
                        pedals.extend(switch.map(|switch| (number, switch)));
                        cx.backend.set_pedals(pedals.clone());
                    }
                }
            }
        },
    );
}
