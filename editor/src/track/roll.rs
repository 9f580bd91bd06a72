//! A piano roll of a track's notes, under the lines that they sing and over their syllables.

use cantoria_dsp::Lyric;
use cantoria_instrument::{Meters, TrackLine, TrackView};
use cantoria_lyrics::Entry;
use egui::{
    Align, Align2, Rangef, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2,
};

use crate::describe::key_name;
use crate::scroller::{Scroller, View};
use crate::theme::{CORAL, GOLD, HAIRLINE, IVORY, LINE, PANEL, RAISED, SILVER, SLATE, Type, WELL};
use crate::widgets::{Cut, sunken, width_of, within, write};

const KEYS_WIDTH: f32 = 34.0;
/// A syllable may be pushed this far from its note before it is left out.
const CROWDING: f32 = 24.0;
/// The roll shows at least this many keys, and draws a note whose keys are unknown on this one.
const FEWEST_KEYS: u8 = 18;
const MIDDLE_C: u8 = 60;

#[derive(Default)]
pub struct TrackRoll {
    scroller: Scroller,
    /// Bars are counted in the meter that the host last had.
    bar_beats: Option<f64>,
}

/// Gives a syllable as it stands under a note.
pub fn syllable(entry: &Entry) -> String {
    match entry.lyric {
        Lyric::Hold => "_".to_owned(),
        _ if entry.ends_word => entry.text.clone(),
        _ => format!("{}-", entry.text),
    }
}

impl TrackRoll {
    pub fn zoom(&mut self, ui: &Ui, row: &mut Rect) {
        self.scroller.zoom(ui, row);
    }

    pub fn scroll_to(&mut self, beat: f64) {
        self.scroller.first_beat = beat - 1.0;
    }

    /// Gives the index of a note that was clicked.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        track: &TrackView,
        entries: &[Entry],
        chosen: Option<usize>,
        meters: &Meters,
    ) -> Option<usize> {
        sunken(ui, rect);
        let mut grid = rect.shrink(1.0);
        let (names, bar) = (grid.cut_left(KEYS_WIDTH), grid.cut_bottom(14.0));
        let (whole, ruler, lines) = (grid, grid.cut_top(20.0), grid.cut_top(26.0));
        let syllables = grid.cut_bottom(30.0);
        let (first, last) = (&track.notes[0], &track.notes[track.notes.len() - 1]);
        let beats = first.beat.floor()..last.beat + last.beats + 1.0;
        self.scroller.fit(|| fitted(ui, track, entries));
        let view = self.scroller.scroll(ui, whole, bar, beats, meters.beat, true);
        self.bar_beats = meters.beat.map(|_| meters.bar_beats.into()).or(self.bar_beats);

        ui.painter().rect_filled(names, 5, WELL.lerp_to_gamma(PANEL, 0.6));
        let key_rows = key_rows(ui, names, grid, track);
        for y in [grid.top(), grid.bottom(), bar.top()] {
            ui.painter().hline(rect.x_range(), y, HAIRLINE);
        }
        let ui = &within(ui, whole, "time");
        bars(ui, ruler, grid.bottom(), view, self.bar_beats.unwrap_or(4.0).max(0.5));
        for line in &track.lines {
            band(ui, lines, grid, view, track, line);
        }

        let (mut clicked, mut free_from) = (None, f32::MIN);
        for (index, note) in track.notes.iter().enumerate() {
            let left = view.x(note.beat);
            let right = view.x(note.beat + note.beats).max(left + 8.0);
            if right < whole.left() - 60.0 || left > whole.right() {
                continue;
            }
            let column = Rect::from_x_y_ranges(left..=right, grid.top()..=syllables.bottom());
            let entry = note.entry.and_then(|entry| entries.get(entry));
            let text = entry.map_or(if note.is_spare { "?" } else { "" }.into(), syllable);
            if column.intersects(whole) {
                let response =
                    ui.interact(column.intersect(whole), ui.scope_id().with(index), Sense::CLICK);
                let name = format!("Note {}: {text}", index + 1);
                response.widget_info(|| {
                    WidgetInfo::selected(Role::Button, true, chosen == Some(index), &name)
                });
                clicked = response.clicked().then_some(index).or(clicked);
                if response.hovered() || chosen == Some(index) {
                    ui.painter().rect_filled(column, 0, IVORY.gamma_multiply(0.06));
                }
            }
            let is_sung =
                meters.beat.is_some_and(|now| (0.0..note.beats).contains(&(now - note.beat)));
            let own = if note.is_spare { CORAL } else { SILVER };
            let strength = if entry.is_some() || note.is_spare { 0.8 } else { 0.4 };
            let fill = if is_sung {
                own.lerp_to_gamma(IVORY, 0.55)
            } else {
                WELL.lerp_to_gamma(own, strength)
            };
            let edge = if chosen == Some(index) { Stroke::new(1.5, GOLD) } else { Stroke::NONE };
            for &key in if note.keys.is_empty() { &[MIDDLE_C][..] } else { &note.keys } {
                let shape = Rect::from_x_y_ranges(left + 1.0..=right - 1.0, key_rows(key));
                let (fill, edge) = match note.keys.len() {
                    0 if edge.is_empty() => (WELL, Stroke::new(1.0, fill)),
                    _ => (fill, edge),
                };
                ui.painter().rect(shape, 3, fill, edge, StrokeKind::Outside);
            }
            if left + CROWDING >= free_from {
                let is_lit = is_sung || chosen == Some(index);
                let ink = if is_lit {
                    GOLD
                } else if note.is_spare {
                    CORAL
                } else {
                    IVORY
                };
                let place = pos2(left.max(free_from) + 2.0, syllables.center().y);
                free_from = ui
                    .painter()
                    .text(place, Align2::LEFT_CENTER, text, Type::Verse.font(), ink)
                    .right();
            }
        }
        if let Some(beat) = meters.beat {
            ui.painter().vline(view.x(beat), whole.y_range(), (1.5, GOLD));
        }
        clicked
    }
}

/// Shades the black keys and names each C, and gives the height at which each key lies.
fn key_rows(ui: &Ui, names: Rect, grid: Rect, track: &TrackView) -> impl Fn(u8) -> Rangef + use<> {
    let keys = track
        .notes
        .iter()
        .flat_map(|note| note.keys.first().map_or(&[MIDDLE_C][..], |_| &note.keys));
    let (low, high) = keys.fold((127, 0), |(low, high), &key| (key.min(low), key.max(high)));
    let margin = FEWEST_KEYS.saturating_sub(high - low) / 2 + 1;
    let (low, high) = (low.saturating_sub(margin), high + margin);
    let height = grid.height() / f32::from(high - low + 1);
    let row = move |key: u8| {
        let middle = grid.top() + (f32::from(high) - f32::from(key) + 0.5) * height;
        Rangef::point(middle).expand((height / 2.0).max(2.5))
    };
    for key in low..=high {
        if matches!(key % 12, 1 | 3 | 6 | 8 | 10) {
            let stripe = Rect::from_x_y_ranges(grid.x_range(), row(key));
            ui.painter().rect_filled(stripe, 0, WELL.lerp_to_gamma(PANEL, 0.55));
        } else if key % 12 == 0 {
            let place = Rect::from_x_y_ranges(names.x_range(), row(key).expand(6.0));
            write(ui, place, Align::Center, &key_name(key), Type::Small, SLATE);
        }
    }
    row
}

fn bars(ui: &Ui, ruler: Rect, bottom: f32, view: View, bar_beats: f64) {
    let every = (32.0 / (bar_beats * view.points_per_beat)).ceil().max(1.0) as usize;
    for bar in ((view.first_beat / bar_beats).floor() as i64..).step_by(every) {
        let x = view.x(bar as f64 * bar_beats);
        if x > ruler.right() {
            break;
        }
        ui.painter().vline(x, ruler.top() + 5.0..=bottom, (1.0, LINE));
        let place = ruler.with_min_x(x + 5.0).with_max_x(x + 45.0);
        write(ui, place, Align::Min, &(bar + 1).to_string(), Type::Small, SILVER);
    }
}

/// Draws a line's name over its notes, and marks it if they do not match its syllables.
fn band(ui: &Ui, strip: Rect, grid: Rect, view: View, track: &TrackView, line: &TrackLine) {
    let (first, last) = (&track.notes[line.notes.start], &track.notes[line.notes.end - 1]);
    let (left, right) = (view.x(first.beat), view.x(last.beat + last.beats));
    let place = Rect::from_x_y_ranges(left..=right.max(left + 8.0), strip.y_range().shrink(3.0));
    if !place.intersects(strip) {
        return;
    }
    let plural = |count: usize| if count == 1 { "" } else { "s" };
    let state = match (line.spare_notes, line.unsung.len()) {
        (0, 0) => String::new(),
        (0, count) => format!(" · {count} note{} short", plural(count)),
        (count, _) => format!(" · {count} spare note{}", plural(count)),
    };
    let (fill, ink) =
        if line.matches() { (RAISED, SILVER) } else { (PANEL.lerp_to_gamma(CORAL, 0.25), CORAL) };
    ui.painter().rect_filled(place, 4, fill);
    let pin = if line.is_by_hand { GOLD } else { SLATE };
    ui.painter().vline(left, place.top()..=grid.bottom(), (1.0, pin));
    ui.painter().circle_filled(pos2(left, place.top() + 2.0), 3.5, pin);
    let room = place.intersect(strip).shrink2(vec2(8.0, 0.0));
    if room.width() > 12.0 {
        write(ui, room, Align::Min, &format!("Line {}{state}", line.row + 1), Type::Small, ink);
    }
}

/// Gives the points a beat that each syllable needs.
fn fitted(ui: &Ui, track: &TrackView, entries: &[Entry]) -> Vec<f32> {
    let needs = track.notes.windows(2).take(300).filter_map(|pair| {
        let text = syllable(entries.get(pair[0].entry?)?);
        Some(
            (width_of(ui, &text, Type::Verse) + 4.0)
                / (pair[1].beat - pair[0].beat).max(0.01) as f32,
        )
    });
    needs.collect()
}
