//! The page of the score: its `parts` beside a piano `roll` with a `lane` for each, in which
//! a syllable opens its `correction`. Reading it is done in `jobs`, on another thread.

mod correction;
mod jobs;
mod lane;
mod parts;
mod roll;

use std::path::PathBuf;

use cantoria_instrument::{Param, UiCommand};
use egui::{Align, Rect, ScrollArea, Ui, vec2};

use crate::backend::OpenScore;
use crate::browser::Wanted;
use crate::context::UiContext;
use crate::describe::capitalised;
use crate::loader::Loader;
use crate::theme::{CORAL, GAP, GOLD, IVORY, ROW, SILVER, SLATE, Type};
use crate::widgets::{Button, Cut, Icon, keep_moving, label, paragraph, sunken, within, wrapped};
use jobs::ScoreJob;
use roll::PianoRoll;

/// How long after its last note a score that plays by itself is stopped.
const RING_SECONDS: f64 = 1.5;
const MOST_REMARKS_HEIGHT: f32 = 66.0;

#[derive(Default)]
pub struct ScorePage {
    loader: Loader<ScoreJob>,
    roll: PianoRoll,
    /// Score Playback as it was before Play was pressed.
    before_play: Option<f32>,
}

impl ScorePage {
    pub fn open(&mut self, path: PathBuf, cx: &mut UiContext<'_>) {
        *cx.problem = None;
        self.loader.ask(ScoreJob::Open(path));
    }

    /// Does what must go on whichever page is in view.
    pub fn poll(&mut self, ui: &Ui, cx: &mut UiContext<'_>) {
        match self.loader.poll(cx.backend) {
            Some((_, Err(problem))) => cx.show_problem(problem),
            Some((ScoreJob::Open(_), Ok(()))) => self.roll = PianoRoll::default(),
            _ => {}
        }
        if self.loader.is_busy() {
            keep_moving(ui);
        }
        if let (Some(_), Some(playhead)) = (self.before_play, cx.meters.playhead)
            && let Some(open) = cx.backend.score()
            && playhead > length(&open, cx) + RING_SECONDS
        {
            self.stop(cx);
        }
    }

    /// Draws the page, and says if the user has asked for a file.
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, cx: &mut UiContext<'_>) -> Option<Wanted> {
        let Some(mut open) = cx.backend.score() else { return self.empty_page(ui, rect) };
        // Choices show at once, while the score is still being read with them.
        if let Some(choices) = self.loader.choices() {
            open.choices = choices.clone();
        }
        let mut choices = open.choices.clone();
        let wanted = self.toolbar(ui, rect.cut_top(ROW), cx, &open);
        rect.cut_top(GAP);
        remarks(ui, &mut rect, &open);
        let mut foot = rect.cut_bottom(ROW);
        rect.cut_bottom(GAP);
        self.roll.scroller.zoom(ui, &mut foot);
        if let Err(problem) = parts::whole(ui, foot, &open.score, &mut choices) {
            cx.show_problem(problem);
        }
        parts::playback(ui, rect.cut_bottom(ROW), cx, &open.score, &mut choices);
        rect.cut_bottom(GAP);
        if let Some(seconds) =
            self.roll.show(ui, rect, &open.score, cx.meters.playhead, &mut choices)
        {
            cx.backend.send(UiCommand::PlayFrom { seconds });
        }
        self.roll.correction.take_if(|dialog| !dialog.show(ui, &mut choices));
        // Choices for one score mean nothing for the next.
        if choices != open.choices && self.loader.opening().is_none() {
            self.loader.ask(ScoreJob::Choose(choices));
        }
        wanted
    }

    fn toolbar(
        &mut self,
        ui: &Ui,
        mut row: Rect,
        cx: &mut UiContext<'_>,
        open: &OpenScore,
    ) -> Option<Wanted> {
        let is_free = cx.settings.choice(Param::Playback) == Some("free");
        let (icon, text) = if is_free { (Icon::Stop, "Stop") } else { (Icon::Play, "Play") };
        let play = Button::new(text).icon(icon).primary().tip("Play the score without the host");
        if play.at(ui, row.cut_left(76.0)).clicked() {
            if is_free {
                self.stop(cx);
            } else if let Ok(free) = Param::Playback.parse("free") {
                self.before_play = Some(cx.settings[Param::Playback]);
                cx.backend
                    .send(UiCommand::PlayFrom { seconds: self.roll.start_seconds(&open.score) });
                cx.set(Param::Playback, free);
            }
        }
        row.cut_left(GAP + 2.0);
        if Button::sign(Icon::Close, "Close the score").right(ui, &mut row).clicked() {
            self.stop(cx);
            self.loader.ask(ScoreJob::Close);
        }
        let wanted = Button::new("Open…").right(ui, &mut row).clicked().then_some(Wanted::Score);
        let (score, clock) = (&open.score, |seconds: f64| {
            let whole = seconds.max(0.0) as u64;
            format!("{}:{:02}", whole / 60, whole % 60)
        });
        let length = length(open, cx);
        let now = cx.meters.playhead.unwrap_or(self.roll.start_seconds(score)).min(length);
        let time = format!("{} / {}", clock(now), clock(length));
        label(
            ui,
            row.cut_right(110.0).translate(vec2(-6.0, 0.0)),
            Align::Max,
            &time,
            Type::Body,
            SLATE,
        );
        match self.loader.opening() {
            Some(name) => label(ui, row, Align::Min, &format!("Reading {name}…"), Type::Body, GOLD),
            None => {
                let title = if score.title.is_empty() { &open.name } else { &score.title };
                label(ui, row, Align::Min, title, Type::Value, IVORY);
            }
        }
        wanted
    }

    fn stop(&mut self, cx: &mut UiContext<'_>) {
        let before = self.before_play.take().unwrap_or(Param::Playback.default());
        if cx.settings.choice(Param::Playback) == Some("free") {
            cx.set(Param::Playback, before);
        }
    }

    fn empty_page(&self, ui: &Ui, rect: Rect) -> Option<Wanted> {
        sunken(ui, rect);
        let mut room = Rect::from_center_size(rect.center(), vec2(380.0, 156.0));
        let title = self.loader.opening().map(|name| format!("Reading {name}…"));
        let title = title.as_deref().unwrap_or("Let the choir sing a score");
        label(ui, room.cut_top(32.0), Align::Center, title, Type::Sung, IVORY);
        room.cut_top(GAP);
        let advice = "Open a MIDI, karaoke or MusicXML file. The choir sings it in time with \
                      your host, or takes just its words for the notes of your tracks.";
        paragraph(ui, room, Align::Center, advice, SILVER);
        let place = room.cut_bottom(ROW + 4.0).shrink2(vec2(115.0, 0.0));
        Button::new("Open a score…").primary().at(ui, place).clicked().then_some(Wanted::Score)
    }
}

/// Draws the reader's warnings, in room taken from the bottom of `rect`.
fn remarks(ui: &mut Ui, rect: &mut Rect, open: &OpenScore) {
    let (score, width) = (&open.score, rect.width() - 36.0);
    let remarks = score.warnings.iter().map(|warning| {
        let text = capitalised(&score.explain(warning));
        (wrapped(ui, width, Align::Min, &text, SILVER).size().y + 4.0, text)
    });
    let remarks: Vec<_> = remarks.collect();
    if remarks.is_empty() {
        return;
    }
    let height = remarks.iter().map(|remark| remark.0).sum::<f32>().min(MOST_REMARKS_HEIGHT);
    let room = rect.cut_bottom(height);
    rect.cut_bottom(GAP);
    let area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
    area.show(&mut within(ui, room, "remarks"), |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (height, text) in remarks {
            let mut row = ui.allocate_space(vec2(width + 24.0, height)).1.shrink2(vec2(0.0, 2.0));
            Icon::Warning.draw(ui.painter(), row.cut_left(24.0).left_top() + vec2(8.0, 8.0), CORAL);
            paragraph(ui, row, Align::Min, &text, SILVER);
        }
    });
}

/// Gives the time at which the last note that is heard ends.
fn length(open: &OpenScore, cx: &UiContext<'_>) -> f64 {
    match cx.settings.registration() {
        Some(_) => open.accompanied_seconds,
        None => open.score.timeline.seconds(open.score.end()),
    }
}
