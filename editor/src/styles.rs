//! The style keys, as buttons that show which styles are chosen, and the menu of where they lie.

use cantoria_instrument::{Style, StyleKeys, UiCommand};
use egui::{Align, Rect, Ui, vec2};

use crate::context::UiContext;
use crate::describe::plain_key_name;
use crate::theme::{BACK, GOLD, IVORY, SILVER, SLATE, Type};
use crate::widgets::{Button, Cut, menu, menu_item, write};

const COLUMNS: usize = 6;
const BETWEEN: f32 = 4.0;

const PLACES: [(Option<StyleKeys>, &str); 4] = [
    (Some(StyleKeys::USUAL), "Top of 88 keys"),
    (Some(StyleKeys::FROM_C6), "Top of 61 keys"),
    (Some(StyleKeys::LOWEST), "Bottom of 88 keys"),
    (None, "Every key sings"),
];

/// Gives a style's name, and what it does.
fn described(style: Style) -> (&'static str, &'static str) {
    match style {
        Style::Plain => ("Plain", "Notes are sung as the knobs say"),
        Style::Swell => ("Swell", "Each phrase swells in softly"),
        Style::Marcato => ("Marcato", "Each note begins with a strong accent"),
        Style::Fade => ("Fade", "Notes fade away slowly"),
        Style::Clip => ("Clip", "Notes end abruptly"),
        Style::Staccato => ("Staccato", "Notes are short, however long they are held"),
        Style::Scoop => ("Scoop", "Each phrase slides up to its first note"),
        Style::Fall => ("Fall", "The pitch falls away before a rest"),
        Style::Hum => ("Hum", "The mouth stays closed"),
        Style::Whisper => ("Whisper", "The words are whispered"),
        Style::Speak => ("Speak", "The words are spoken"),
        Style::Shout => ("Shout", "The words are shouted"),
    }
}

pub fn buttons(ui: &Ui, rect: Rect, cx: &UiContext<'_>) {
    let (keys, chosen) = (cx.backend.style_keys(), cx.meters.styles);
    let height = (rect.height() - BETWEEN) / 2.0;
    for (index, style) in Style::ALL.into_iter().enumerate() {
        let mut column = rect.column(index % COLUMNS, COLUMNS, BETWEEN);
        let place =
            if index < COLUMNS { column.cut_top(height) } else { column.cut_bottom(height) };
        let (name, meaning) = described(style);
        let (title, tip) = (format!("{name} style"), format!("{meaning}. Shift-click to combine."));
        let is_lit = keys.is_some() && chosen.has(style);
        let button = Button::new("").named(&title).tip(&tip).lit(is_lit, GOLD);
        let is_clicked = button.enabled(keys.is_some()).at(ui, place).clicked();
        let mut room = place.shrink2(vec2(8.0, 0.0));
        let Some(keys) = keys else {
            write(ui, room, Align::Center, name, Type::Body, SLATE);
            continue;
        };
        let (key_ink, ink) = if is_lit { (BACK, BACK) } else { (GOLD, IVORY) };
        let key = plain_key_name(keys.key(style));
        write(ui, room.cut_left(27.0), Align::Min, &key, Type::Small, key_ink);
        write(ui, room, Align::Min, name, Type::Body, ink);
        if is_clicked {
            let combines = ui.input(|input| input.modifiers.shift);
            let is_wanted = |&one: &Style| (combines && chosen.has(one)) != (one == style);
            let wanted = Style::ALL.into_iter().filter(is_wanted);
            for key in [Style::Plain].into_iter().chain(wanted).map(|one| keys.key(one)) {
                cx.backend.send(UiCommand::Press { key, velocity: 1.0 });
                cx.backend.send(UiCommand::Lift { key });
            }
        }
    }
}

/// Draws the menu of where the keys lie, in room taken from the right of a row.
pub fn place_menu(ui: &Ui, row: &mut Rect, cx: &UiContext<'_>) {
    let span = |keys: Option<StyleKeys>| match keys {
        Some(keys) => {
            [Style::Plain, Style::Shout].map(|one| plain_key_name(keys.key(one))).join(" to ")
        }
        None => "Off".to_owned(),
    };
    let now = cx.backend.style_keys();
    let text = format!("Style keys: {}", span(now));
    let button = Button::new(&text).named("Style keys").kind(Type::Small).ink(SILVER).menu();
    menu(&button.tip("Which keys choose a style, and do not sing").right(ui, row), 240.0, |ui| {
        for (keys, note) in PLACES {
            if menu_item(ui, &span(keys), note, keys == now).clicked() {
                cx.backend.set_style_keys(keys);
            }
        }
    });
}
