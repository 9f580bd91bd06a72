//! Zooms and scrolls a piano roll through time.

use std::ops::Range;

use egui::{Align, CursorIcon, Rangef, Rect, Sense, Ui, remap, vec2};

use crate::theme::{HOVERED, SLATE, Type};
use crate::widgets::{Button, Cut, Icon, write};

/// This much room is left before the first note.
const LEAD: f32 = 10.0;
const POINTS_PER_BEAT: Rangef = Rangef { min: 8.0, max: 320.0 };
const USUAL_POINTS_PER_BEAT: f32 = 40.0;

/// A view converts between beats and the window's points.
#[derive(Clone, Copy)]
pub struct View {
    pub across: Rangef,
    pub first_beat: f64,
    pub points_per_beat: f64,
}

impl View {
    pub fn x(self, beat: f64) -> f32 {
        self.across.min + LEAD + ((beat - self.first_beat) * self.points_per_beat) as f32
    }

    pub fn beat(self, x: f32) -> f64 {
        self.first_beat + f64::from(x - self.across.min - LEAD) / self.points_per_beat
    }
}

#[derive(Default)]
pub struct Scroller {
    /// The scale is `None` until it has been fitted to the syllables.
    points_per_beat: Option<f32>,
    /// This beat is at the left edge.
    pub first_beat: f64,
    followed: Option<f64>,
}

impl Scroller {
    /// Takes its buttons' room from the right of a row.
    pub fn zoom(&mut self, ui: &Ui, row: &mut Rect) {
        for (icon, name, factor) in
            [(Icon::Plus, "Zoom in", 1.4), (Icon::Minus, "Zoom out", 1.0 / 1.4)]
        {
            if Button::sign(icon, name).right(ui, row).clicked() {
                let now = self.points_per_beat.unwrap_or(USUAL_POINTS_PER_BEAT);
                self.points_per_beat = Some(POINTS_PER_BEAT.clamp(now * factor));
            }
        }
        let place = row.cut_right(48.0).translate(vec2(-4.0, 0.0));
        write(ui, place, Align::Max, "Zoom", Type::Body, SLATE);
    }

    /// Sets the scale once, so that nearly every syllable has the points a beat that it needs.
    pub fn fit(&mut self, needs: impl FnOnce() -> Vec<f32>) {
        if self.points_per_beat.is_none() {
            let mut needs = needs();
            needs.sort_by(f32::total_cmp);
            self.points_per_beat =
                needs.get(needs.len() * 19 / 20).map(|need| need.clamp(36.0, 160.0));
        }
    }

    /// Keeps the beat `followed` in view whenever it moves, or else follows a drag, the wheel or
    /// the scroll `bar`. With `owns_wheel`, turning the wheel up and down scrolls too.
    pub fn scroll(
        &mut self,
        ui: &Ui,
        notes: Rect,
        bar: Rect,
        beats: Range<f64>,
        followed: Option<f64>,
        owns_wheel: bool,
    ) -> View {
        let points_per_beat = f64::from(self.points_per_beat.unwrap_or(USUAL_POINTS_PER_BEAT));
        let shown = f64::from(notes.width() - LEAD) / points_per_beat;
        let total = (beats.end - beats.start).max(shown);
        let dragged = ui.interact(notes, ui.scope_id().with("notes"), Sense::DRAG);
        let dragged = dragged.on_hover_cursor(CursorIcon::Grab);
        let wheel =
            ui.input(|input| input.smooth_scroll_delta()) * f32::from(dragged.contains_pointer());
        let moved = dragged.drag_delta().x + wheel.x + wheel.y * f32::from(owns_wheel);
        self.first_beat -= f64::from(moved) / points_per_beat;
        let track = bar.shrink2(vec2(4.0, 0.0));
        let handle = ui.interact(bar, ui.scope_id().with("scroll"), Sense::DRAG);
        let has_moved = std::mem::replace(&mut self.followed, followed) != followed;
        if let Some(pointer) = handle.interact_pointer_pos() {
            let share = f64::from(remap(pointer.x, track.x_range(), 0.0..=1.0));
            self.first_beat = beats.start + share * total - shown / 2.0;
        } else if let Some(beat) = followed.filter(|_| has_moved && !dragged.dragged()) {
            self.first_beat = beat - shown / 3.0;
        }
        let scrolled = (self.first_beat - beats.start).clamp(0.0, total - shown);
        self.first_beat = beats.start + scrolled;

        let width = (track.width() * (shown / total) as f32).max(24.0);
        let share = (scrolled / (total - shown).max(1e-9)) as f32;
        let left = track.left() + (track.width() - width) * share;
        let ink = if handle.hovered() || handle.dragged() { SLATE } else { HOVERED };
        ui.painter().rect_filled(track.band(6.0).with_min_x(left).with_max_x(left + width), 3, ink);
        View { across: notes.x_range(), first_beat: self.first_beat, points_per_beat }
    }
}
