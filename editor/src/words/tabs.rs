//! A tab for the shared words, and one for each section that has its own.

use cantoria_dsp::Section;
use egui::{Rect, Ui};

use crate::backend::TypedText;
use crate::describe::capitalised;
use crate::theme::{SILVER, Type, colour};
use crate::widgets::{Button, Icon, menu, menu_heading, menu_item};

/// Gives the new words if a section has been given its own, or has lost them.
pub fn show(
    ui: &Ui,
    mut row: Rect,
    typed_text: &TypedText,
    tab: &mut Option<Section>,
) -> Option<TypedText> {
    let (mut changed, sharing) = (None, typed_text.singers(None).collect::<Vec<_>>());
    if sharing.is_empty() {
        tab.get_or_insert(Section::Soprano);
    } else {
        let name = if typed_text.own.is_empty() { "Whole choir" } else { "The others" };
        if Button::new(name).kind(Type::Strong).tab(tab.is_none()).left(ui, &mut row).clicked() {
            *tab = None;
        }
    }
    for &section in typed_text.own.keys() {
        let (text, name) =
            (capitalised(section.name()), format!("Words of the {}", section.name()));
        let button = Button::new(&text).named(&name).kind(Type::Strong).ink(colour(section));
        if button.tab(*tab == Some(section)).left(ui, &mut row).clicked() {
            *tab = Some(section);
        }
    }
    if !sharing.is_empty() {
        let add = Button::new("Section").icon(Icon::Plus).named("Add a section").ink(SILVER).bare();
        menu(&add.tip("Give a section words of its own").left(ui, &mut row), 190.0, |ui| {
            menu_heading(ui, "Own words for");
            for &section in &sharing {
                if menu_item(ui, &capitalised(section.name()), "", false).clicked() {
                    *tab = Some(section);
                    changed = Some(typed_text.clone().with_text(*tab, typed_text.shared.clone()));
                }
            }
        });
    }
    if let Some(section) = tab.filter(|_| changed.is_none()) {
        let remove =
            Button::new("Rejoin").tip("Drop this section's own words, and sing the choir's");
        if remove.ink(SILVER).bare().right(ui, &mut row).clicked() {
            changed.insert(typed_text.clone()).own.remove(&section);
        }
    }
    changed
}
