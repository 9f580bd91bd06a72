//! One part's notes, with its syllables under them.

use cantoria_dsp::Lyric;
use cantoria_score::{BEAT, Bar, Part, Score, Tick};
use egui::{Align2, Color32, Rangef, Rect, Ui, pos2, vec2};

use crate::theme::{GOLD, IVORY, SILVER, Type, WELL};
use crate::widgets::Cut;

const SYLLABLE_HEIGHT: f32 = 20.0;
/// This much room is left before the first note.
pub const LEAD: f32 = 10.0;

/// A view converts between the score's time and the window's points.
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

    pub fn tick_x(self, tick: Tick) -> f32 {
        self.x(tick as f64 / BEAT as f64)
    }

    pub fn tick(self, x: f32) -> Tick {
        let beat = self.first_beat + f64::from(x - self.across.min - LEAD) / self.points_per_beat;
        (beat.max(0.0) * BEAT as f64) as Tick
    }

    pub fn bars(self, score: &Score) -> impl Iterator<Item = Bar> {
        let first = score.timeline.bar_at(self.tick(self.across.min));
        // A bar can be as short as a file likes, so each step is at least a few points.
        let next = move |bar: &Bar| {
            let later = (bar.start + bar.length).max(self.tick(self.tick_x(bar.start) + 4.0));
            Some(score.timeline.bar_at(later))
        };
        let bars = std::iter::successors(Some(first), next).take(1000);
        bars.take_while(move |bar| self.tick_x(bar.start) < self.across.max)
    }
}

/// `now` is the playhead.
pub fn lane(ui: &Ui, mut rect: Rect, view: View, part: &Part, ink: Color32, now: Option<Tick>) {
    let syllables = rect.cut_bottom(SYLLABLE_HEIGHT + 2.0).translate(vec2(0.0, -2.0));
    let keys = part.notes.iter().map(|note| f32::from(note.key));
    let (low, high) = keys.fold((127.0, 0.0), |(low, high), key| (key.min(low), key.max(high)));
    let step = ((rect.height() - 16.0) / (high - low).max(1.0)).min(9.0);
    // Drawing starts a little to the left, for a syllable that runs on into view.
    let first = part.notes.partition_point(|note| view.tick_x(note.end) < view.across.min - 60.0);
    let mut free_from = f32::MIN;
    for (index, note) in part.notes.iter().enumerate().skip(first) {
        let (left, right) = (view.tick_x(note.start), view.tick_x(note.end));
        if left > view.across.max {
            break;
        }
        let y = rect.center().y + 2.0 - (f32::from(note.key) - (low + high) / 2.0) * step;
        let half = (step * 0.75).clamp(2.5, 4.5);
        let shape =
            Rect::from_x_y_ranges(left + 1.0..=(right - 1.0).max(left + 2.0), y - half..=y + half);
        let is_sung = now.is_some_and(|now| (note.start..note.end).contains(&now));
        if is_sung {
            ui.painter().rect_filled(shape.expand(3.0), 6, ink.gamma_multiply(0.25));
        }
        ui.painter().rect_filled(
            shape,
            3,
            if is_sung { ink.lerp_to_gamma(IVORY, 0.55) } else { WELL.lerp_to_gamma(ink, 0.72) },
        );
        if note.text.is_empty() || left < free_from {
            continue;
        }
        let held = part.notes[index + 1..].iter().take_while(|next| next.lyric == Lyric::Hold);
        let end = held.last().unwrap_or(note).end;
        let is_lit = now.is_some_and(|now| (note.start..end).contains(&now));
        let text = if note.ends_word { note.text.clone() } else { format!("{}-", note.text) };
        let (place, ink) =
            (pos2(left + 2.0, syllables.center().y), if is_lit { GOLD } else { SILVER });
        free_from =
            ui.painter().text(place, Align2::LEFT_CENTER, text, Type::Body.font(), ink).right();
    }
}
