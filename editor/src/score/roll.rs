//! A piano roll that scrolls, with its bars and its playhead.

use cantoria_instrument::ScoreChoices;
use cantoria_score::{BEAT, Score, Tick};
use egui::{Align, Rangef, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, pos2, vec2};

use super::correction::CorrectionDialog;
use super::lane::lane;
use super::parts;
use crate::scroller::Scroller;
use crate::theme::{GOLD, HAIRLINE, HOVERED, LINE, PANEL, SILVER, SLATE, Type, WELL, colour};
use crate::widgets::{Cut, sunken, width_of, within, write};

const HEAD_WIDTH: f32 = 156.0;
const RULER_HEIGHT: f32 = 24.0;
const LEAST_LANE_HEIGHT: f32 = 60.0;

#[derive(Default)]
pub struct PianoRoll {
    pub scroller: Scroller,
    /// Play starts from this beat.
    start_beat: f64,
    was_playing: bool,
    pub correction: Option<CorrectionDialog>,
}

impl PianoRoll {
    pub fn start_seconds(&self, score: &Score) -> f64 {
        score.timeline.seconds_at_beat(self.start_beat)
    }

    /// Gives the time from which to play, if the ruler was clicked.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        score: &Score,
        playhead: Option<f64>,
        choices: &mut ScoreChoices,
    ) -> Option<f64> {
        sunken(ui, rect);
        let mut lanes = rect.shrink(1.0);
        let (ruler, bar) = (lanes.cut_top(RULER_HEIGHT), lanes.cut_bottom(14.0));
        let across = Rangef::new(lanes.left() + HEAD_WIDTH, lanes.right());
        let playhead = playhead.map(|seconds| score.timeline.beat_at_seconds(seconds));
        if std::mem::replace(&mut self.was_playing, playhead.is_some()) && playhead.is_none() {
            self.scroller.first_beat = self.start_beat - 1.0;
        }
        self.scroller.fit(|| fitted(ui, score));
        let (notes, beats) =
            (lanes.with_min_x(across.min), 0.0..score.end() as f64 / BEAT as f64 + 1.0);
        let all_fit = score.parts.len() as f32 * LEAST_LANE_HEIGHT <= notes.height();
        let view =
            self.scroller.scroll(ui, notes, bar.with_min_x(across.min), beats, playhead, all_fit);
        ui.painter().rect_filled(
            rect.shrink(1.0).with_max_x(across.min),
            5,
            WELL.lerp_to_gamma(PANEL, 0.6),
        );
        ui.painter().vline(across.min, rect.y_range(), HAIRLINE);
        ui.painter().hline(rect.x_range(), ruler.bottom(), HAIRLINE);
        ui.painter().hline(rect.x_range(), bar.top(), HAIRLINE);
        write(ui, ruler.with_max_x(across.min - 10.0), Align::Max, "Bar", Type::Small, SLATE);

        let timed = within(ui, ruler.union(lanes).with_min_x(across.min + 1.0), "time");
        let mut free_from = f32::MIN;
        for bar in view.bars(score) {
            let x = view.tick_x(bar.start);
            timed.painter().vline(x, ruler.top() + 6.0..=lanes.bottom(), (1.0, LINE));
            if x > free_from && x + 26.0 < across.max {
                let place = ruler.with_min_x(x + 5.0).with_max_x(x + 45.0);
                write(&timed, place, Align::Min, &bar.number.to_string(), Type::Small, SILVER);
                free_from = x + 30.0;
            }
        }
        let height = (lanes.height() / score.parts.len() as f32).floor().max(LEAST_LANE_HEIGHT);
        let now = playhead.map(|beat| (beat * BEAT as f64) as Tick);
        ScrollArea::vertical().auto_shrink(false).show(&mut within(ui, lanes, "lanes"), |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for (index, part) in score.parts.iter().enumerate() {
                let mut row = ui.allocate_space(vec2(lanes.width(), height)).1;
                if ui.is_rect_visible(row) {
                    if index > 0 {
                        ui.painter().hline(row.x_range(), row.top(), HAIRLINE);
                    }
                    parts::head(ui, row.cut_left(HEAD_WIDTH), score, part, choices);
                    let is_muted = choices.muted.contains(&part.name);
                    let ink = if is_muted { HOVERED } else { colour(part.section) };
                    let notes = within(ui, row.with_min_x(row.left() + 1.0), index);
                    if let Some(note) =
                        lane(&notes, row, view, part, ink, now.filter(|_| !is_muted))
                    {
                        self.correction = Some(CorrectionDialog::new(note));
                    }
                }
            }
        });
        let x = view.x(playhead.unwrap_or(self.start_beat));
        let ink = if playhead.is_some() { GOLD } else { SLATE };
        timed.painter().vline(x, ruler.bottom()..=lanes.bottom(), (1.5, ink));
        let tip = [(-5.0, -6.0), (5.0, -6.0), (0.0, 1.0)]
            .map(|(dx, dy)| pos2(x + dx, ruler.bottom() + dy));
        timed.painter().add(egui::Shape::convex_polygon(tip.to_vec(), ink, egui::Stroke::NONE));

        let response =
            ui.interact(ruler.with_min_x(across.min), ui.scope_id().with("ruler"), Sense::CLICK);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Bars"));
        let response = response.on_hover_text("Click a bar for Play to start there");
        let pointer = response.interact_pointer_pos().filter(|_| response.clicked())?;
        let tick = view.tick(pointer.x).min(score.end() - 1);
        self.start_beat = score.timeline.bar_at(tick).start as f64 / BEAT as f64;
        Some(self.start_seconds(score))
    }
}

/// Gives the points a beat that each syllable needs.
fn fitted(ui: &Ui, score: &Score) -> Vec<f32> {
    let pairs = score.parts.iter().take(8).flat_map(|part| part.notes.windows(2).take(150));
    let needs =
        pairs.filter(|pair| !pair[0].text.is_empty() && !pair[1].text.is_empty()).map(|pair| {
            (width_of(ui, &pair[0].text, Type::Body) + 10.0) * BEAT as f32
                / (pair[1].start - pair[0].start).max(1) as f32
        });
    needs.collect()
}
