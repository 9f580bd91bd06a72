//! One part's notes, with its syllables under them.

use cantoria_dsp::Lyric;
use cantoria_score::{BEAT, Bar, Part, Score, SungNote, Tick};
use egui::{Align2, Color32, CursorIcon, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use crate::scroller::View;
use crate::theme::{GOLD, IVORY, SILVER, Type, WELL};
use crate::widgets::Cut;

const SYLLABLE_HEIGHT: f32 = 20.0;

/// These calls place a score's ticks.
impl View {
    pub fn tick_x(self, tick: Tick) -> f32 {
        self.x(tick as f64 / BEAT as f64)
    }

    pub fn tick(self, x: f32) -> Tick {
        (self.beat(x).max(0.0) * BEAT as f64) as Tick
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

/// `now` is the playhead. This gives the note whose syllable was clicked.
pub fn lane<'a>(
    ui: &Ui,
    mut rect: Rect,
    view: View,
    part: &'a Part,
    ink: Color32,
    now: Option<Tick>,
) -> Option<&'a SungNote> {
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
    let response = ui.interact(syllables, ui.scope_id().with("syllables"), Sense::CLICK);
    response.widget_info(|| {
        WidgetInfo::labeled(Role::Label, true, format!("Syllables of {}", part.name))
    });
    let response =
        response.on_hover_cursor(CursorIcon::Text).on_hover_text("Click a syllable to correct it");
    let tick = view.tick(response.interact_pointer_pos().filter(|_| response.clicked())?.x);
    part.notes[..part.notes.partition_point(|note| note.start <= tick)].last()
}
