//! What can be done to the chosen note.

use cantoria_dsp::Lyric;
use cantoria_instrument::{PinEdit, TrackView};
use cantoria_lyrics::Entry;
use egui::{Align, Rect, Ui};

use super::rewrite;
use crate::theme::{GAP, GOLD, SLATE, Type};
use crate::widgets::{Button, Cut, menu, menu_item, sunken, typed_value, write};

/// A line is named in the menu by this many of its first letters.
const OPENING_LETTERS: usize = 34;

pub struct Chosen<'a> {
    pub track: &'a TrackView,
    pub index: usize,
    /// The entries have been read from the text.
    pub text: &'a str,
    pub entries: &'a [Entry],
}

pub enum Action {
    Pins(PinEdit),
    Words(String),
}

pub fn show(ui: &mut Ui, mut row: Rect, chosen: &Chosen<'_>) -> Option<Action> {
    let &Chosen { track, index, text, entries } = chosen;
    let (note, mut action) = (&track.notes[index], None);
    let entry = note.entry.filter(|&entry| entry < entries.len());
    let is_held = entry.is_some_and(|entry| entries[entry].lyric == Lyric::Hold);
    let line = track.lines.iter().find(|line| line.notes.start == index);
    let before = track.notes[..index].iter().rev().find_map(|note| note.entry);
    let before = before.filter(|&before| before < entries.len() && line.is_none());

    write(ui, row.cut_left(56.0), Align::Min, "Syllable", Type::Body, SLATE);
    let field = row.cut_left(110.0);
    row.cut_left(GAP);
    sunken(ui, field);
    let written = entry.and_then(|entry| text.get(entries[entry].span.clone())).unwrap_or_default();
    if let Some(typed) = typed_value(ui, field, "Syllable", written, Align::Center, Type::Verse) {
        action = match (entry, before) {
            (Some(entry), _) => Some(rewrite::retyped(text, entries, entry, &typed)),
            (None, Some(before)) if note.is_spare => {
                Some(rewrite::followed(text, entries, before, &typed))
            }
            _ => None,
        };
    }
    let can_hold = before.is_some() && (entry.is_some() || note.is_spare);
    let melisma = Button::new("Melisma").lit(is_held, GOLD).enabled(can_hold || is_held);
    if melisma.tip("Hold the syllable before over this note").left(ui, &mut row).clicked() {
        action = match entry.filter(|_| is_held) {
            Some(entry) => Some(rewrite::retyped(text, entries, entry, "")),
            None => before.map(|before| rewrite::followed(text, entries, before, "_")),
        };
    }

    let (mut edit, beat) = (None, note.beat);
    let pin = Button::new("Pin a line here").tip("Start a line of the words on this note").menu();
    menu(&pin.left(ui, &mut row), 300.0, |ui| {
        if line.is_some() && index > 0 && menu_item(ui, "No line starts here", "", false).clicked()
        {
            edit = Some(PinEdit::Unpin { beat });
        }
        for (row, entries) in entries.chunk_by(|a, b| a.row == b.row).enumerate() {
            let words =
                entries.iter().map(|one| one.text.clone() + if one.ends_word { " " } else { "" });
            let opening: String = words.collect::<String>().chars().take(OPENING_LETTERS).collect();
            let is_chosen = line.is_some_and(|line| line.row == row);
            if menu_item(ui, &format!("{}  {}", row + 1, opening.trim_end()), "", is_chosen)
                .clicked()
            {
                edit = Some(PinEdit::Pin { beat, row });
            }
        }
    });
    let tip =
        "Let the words run on from here, a syllable to a note, as far as a line that you pinned";
    if Button::new("Reflow from here").tip(tip).left(ui, &mut row).clicked() {
        edit = Some(PinEdit::Reflow { beat });
    }
    edit.map(Action::Pins).or(action.map(Action::Words))
}
