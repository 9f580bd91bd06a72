//! The whole window: where each panel goes, and what outlives a frame.

use std::sync::Arc;

use cantoria_instrument::Param;
use egui::{CursorIcon, Rect, Sense, Ui, Vec2, ViewportCommand, vec2};

use crate::backend::{Backend, Host, ParamGesture};
use crate::browser::{Browser, Wanted};
use crate::context::UiContext;
use crate::files::Folders;
use crate::header::{self, Page};
use crate::keys::Keys;
use crate::learn::{self, Learn};
use crate::mixer::Mixer;
use crate::presets::Presets;
use crate::score::ScorePage;
use crate::spectrum::Spectrum;
use crate::theme::{BACK, CORAL, GAP, ROW, SLATE};
use crate::track::TrackPage;
use crate::voice_menu::VoiceMenu;
use crate::widgets::{Cut, Icon, banner, caption, panel, within};
use crate::words::WordsPage;
use crate::{controls, stage};

/// Sizes are in points.
pub const DEFAULT_SIZE: Vec2 = vec2(1200.0, 760.0);
pub const SMALLEST_SIZE: Vec2 = vec2(980.0, 640.0);

pub struct Editor {
    backend: Arc<dyn Backend>,
    /// The page is `None` until the first frame, which opens on the score if there is one.
    page: Option<Page>,
    words: WordsPage,
    track: TrackPage,
    score: ScorePage,
    mixer: Mixer,
    voice_menu: VoiceMenu,
    spectrum: Spectrum,
    keys: Keys,
    presets: Presets,
    browser: Browser,
    learn: Learn,
    dragged: Option<(Param, f32)>,
    problem: Option<String>,
}

impl Editor {
    pub fn new(backend: Arc<dyn Backend>, folders: Folders) -> Self {
        Self {
            backend,
            page: None,
            words: WordsPage::default(),
            track: TrackPage::default(),
            score: ScorePage::default(),
            mixer: Mixer::default(),
            voice_menu: VoiceMenu::default(),
            spectrum: Spectrum::default(),
            keys: Keys::default(),
            presets: Presets::new(folders.presets),
            browser: Browser::new(folders.home),
            learn: Learn::default(),
            dragged: None,
            problem: None,
        }
    }

    /// Draws one frame over all of a context that has been given to [`crate::install_theme`]. It
    /// asks for another only while something moves: the caller must ask when the choir sings or
    /// changes.
    pub fn show(&mut self, ui: &mut Ui, host: &mut dyn Host) {
        let meters = self.backend.read_meters(self.spectrum.sound());
        let cx = &mut UiContext {
            backend: &self.backend,
            host,
            settings: self.backend.settings(),
            meters,
            learn: &mut self.learn,
            dragged: &mut self.dragged,
            problem: &mut self.problem,
        };
        let first = || if cx.backend.score().is_some() { Page::Score } else { Page::Words };
        let page = self.page.get_or_insert_with(first);
        let window = ui.ctx().content_rect();
        ui.set_clip_rect(window);
        ui.painter().rect_filled(window, 0, BACK);

        let size = window.size().max(SMALLEST_SIZE);
        let mut rect = Rect::from_min_size(window.min, size).shrink2(Vec2::X * GAP);
        let head = rect.cut_top(54.0);
        rect.cut_bottom(GAP);
        let mut foot = rect.cut_bottom((size.y * 0.175).clamp(120.0, 150.0).round());
        rect.cut_bottom(GAP);
        let mut side = rect.cut_right((size.x * 0.28).clamp(300.0, 440.0).round());
        rect.cut_right(GAP);

        header::show(ui, head, side.width(), cx, page, &mut self.presets);
        self.score.poll(ui, cx);
        let warning = Some(Icon::Warning);
        cx.problem.take_if(|problem| banner(ui, &mut rect, problem, warning, CORAL, "Dismiss"));
        learn::wait(ui, &mut rect, cx);
        let (room, page_ui) = (panel(ui, rect), &mut within(ui, rect, *page));
        let wanted = match page {
            Page::Words => self.words.show(page_ui, room, cx, &mut self.keys),
            Page::Track => {
                if let Some(typed_text) = self.track.show(page_ui, room, cx) {
                    self.words.replace(typed_text, cx);
                }
                None
            }
            Page::Score => self.score.show(page_ui, room, cx),
            Page::Playing => {
                controls::playing_page(page_ui, room, cx);
                None
            }
            Page::Controls => {
                controls::choir_page(page_ui, room, cx);
                None
            }
        };

        let spectrum = side.cut_bottom((side.height() * 0.32).round());
        side.cut_bottom(GAP);
        let mut room = panel(ui, side);
        let mut head = room.cut_top(ROW);
        head.cut_left(caption(ui, head, "Voice") + GAP);
        let wanted = self.voice_menu.show(ui, head, cx).then_some(Wanted::Voice).or(wanted);
        room.cut_top(GAP);
        self.mixer.show(ui, room.cut_bottom(Mixer::HEIGHT), cx);
        room.cut_bottom(GAP);
        stage::show(ui, room, cx, self.mixer.glow());
        self.spectrum.show(ui, panel(ui, spectrum), &meters);

        let knobs = foot.cut_left((size.x * 0.42).clamp(470.0, 600.0).round());
        foot.cut_left(GAP);
        controls::main_knobs(ui, panel(ui, knobs).expand(3.0), cx);
        self.keys.show(ui, panel(ui, foot).expand2(Vec2::Y * 3.0), cx);
        corner(ui, window);
        learn::control_menu(ui, cx);

        wanted.inspect(|&wanted| self.browser.open(wanted));
        match self.browser.show(ui) {
            Some((Wanted::Words, path)) => self.words.load(&path, cx),
            Some((Wanted::Score, path)) => self.score.open(path, cx),
            Some((Wanted::Voice, path)) => self.voice_menu.open(path, cx),
            None => {}
        }
        if !ui.input(|input| input.pointer.any_down()) {
            cx.end_gesture();
        }
    }

    /// The window is closing: no key stays down, no gesture stays open, and learning stops.
    pub fn close(&mut self, host: &mut dyn Host) {
        self.keys.lift(&*self.backend);
        self.learn.stop(&*self.backend);
        if let Some((param, _)) = self.dragged.take() {
            host.gesture(param, ParamGesture::End);
        }
    }
}

/// Draws a grip for resizing, since not every host gives a plugin's window an edge to drag.
fn corner(ui: &Ui, window: Rect) {
    let grip = Rect::from_min_max(window.max - Vec2::splat(16.0), window.max);
    let response = ui.interact(grip, ui.scope_id().with("corner"), Sense::DRAG);
    for inset in [7.0, 11.0] {
        let ends = [window.max - vec2(inset, 3.0), window.max - vec2(3.0, inset)];
        ui.painter().line_segment(ends, (1.0, SLATE));
    }
    let response = response.on_hover_cursor(CursorIcon::ResizeNwSe);
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
        let size = (pointer - window.min + Vec2::splat(6.0)).max(SMALLEST_SIZE).round();
        if (size - window.size()).length() > 1.5 {
            ui.ctx().send_viewport_cmd(ViewportCommand::InnerSize(size));
        }
    }
}
