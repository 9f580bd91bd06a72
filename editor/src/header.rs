//! The name, the pages and the presets, along the top.

use std::f32::consts::PI;

use egui::{Align, Pos2, Rect, Shape, Stroke, Ui, vec2};

use crate::context::UiContext;
use crate::presets::Presets;
use crate::theme::{GAP, GOLD, IVORY, PADDING, Type};
use crate::widgets::{Button, Cut, segments, write};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Page {
    Words,
    Track,
    Score,
    Playing,
    Controls,
}

const NAME_WIDTH: f32 = 170.0;

const PAGES: [(Page, &str, &str); 5] = [
    (Page::Words, "Words", "The words that your keys and tracks sing"),
    (Page::Track, "Track", "The notes of your track, with their syllables"),
    (Page::Score, "Score", "A MIDI, karaoke or MusicXML file, with its own words"),
    (Page::Playing, "Playing", "Dynamics, articulation, doubling and tuning"),
    (Page::Controls, "Controls", "The singers, the hall and how notes are taken"),
];

pub fn show(
    ui: &mut Ui,
    rect: Rect,
    side_width: f32,
    cx: &mut UiContext<'_>,
    page: &mut Page,
    presets: &mut Presets,
) {
    let mut row = rect.band(32.0);
    let side = row.cut_right(side_width);
    row.cut_right(GAP);
    // The pages are centred over their panel, unless the name needs the room.
    let pages = Rect::from_center_size(row.center(), vec2(400.0, 32.0));
    let pages = pages.translate(vec2((row.left() + NAME_WIDTH - pages.left()).max(0.0), 0.0));
    row.cut_left(PADDING - 2.0);
    let mark = row.cut_left(22.0).center_bottom() - vec2(0.0, 5.0);
    for (radius, height, strength) in [(9.5, 13.0, 1.0), (4.5, 11.0, 0.65)] {
        let stroke = Stroke::new(1.8, GOLD.gamma_multiply(strength));
        ui.painter().add(Shape::line(arch(mark, radius, height), stroke));
    }
    row.cut_left(GAP);
    write(ui, row, Align::Min, "Cantoria", Type::Sung, IVORY);

    let tabs = PAGES.map(|(_, name, tip)| Button::new(name).kind(Type::Strong).tip(tip));
    if let Some(index) = segments(ui, pages, &tabs, *page as usize) {
        *page = PAGES[index].0;
    }
    presets.show(ui, side, cx);
}

/// Gives a round arch on uprights of this height, standing on `foot`.
pub fn arch(foot: Pos2, radius: f32, height: f32) -> Vec<Pos2> {
    let curve = (0..=24u8).map(|step| {
        let angle = PI * f32::from(step) / 24.0;
        foot - vec2(radius * angle.cos(), height + radius * angle.sin())
    });
    let side = vec2(radius, 0.0);
    [foot - side].into_iter().chain(curve).chain([foot + side]).collect()
}
