//! The words as they will be sung: each syllable over its sounds, as under a stave.

use std::ops::Range;

use cantoria_dsp::Section;
use cantoria_instrument::Meters;
use cantoria_lyrics::{Entry, Words};
use egui::{
    Align, Color32, CursorIcon, Rect, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo, pos2, vec2,
};

use super::correction::sounds_of;
use crate::theme::{BACK, CORAL, CORNER, GOLD, IVORY, RAISED, SLATE, Type, colour};
use crate::widgets::{Cut, Icon, paragraph, sunken, width_of, within, wrapped, write};

const MARGIN: f32 = 12.0;
const CELL_HEIGHT: f32 = 54.0;
/// The sounds take the rest of the height.
const TEXT_HEIGHT: f32 = 31.0;
const LINE_GAP: f32 = 6.0;
const STANZA_GAP: f32 = 18.0;
const INDENT: f32 = 24.0;
const CELL_PADDING: f32 = 6.0;
const HYPHEN: f32 = 6.0;
const WORD_GAP: f32 = 8.0;
const HOLD: f32 = 24.0;

#[derive(Clone, Copy)]
pub enum Click {
    Start(usize),
    Correct(usize),
}

#[derive(Default)]
pub struct SyllableView {
    /// The width and the scale that it was set for.
    set_for: Option<(f32, f32)>,
    /// Each entry and each warning has its place, measured from the view's corner.
    cells: Vec<Rect>,
    remarks: Vec<Rect>,
    height: f32,
    /// The entry that was last scrolled into view.
    followed: Option<usize>,
}

impl SyllableView {
    /// Forgets the layout, because the words have changed.
    pub fn forget(&mut self) {
        self.set_for = None;
    }

    /// `singers` are the sections that sing these words.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        words: &Words,
        meters: &Meters,
        singers: &[Section],
        chosen: Option<usize>,
    ) -> Option<Click> {
        sunken(ui, rect);
        let measure = (rect.width() - 2.0 * MARGIN, ui.pixels_per_point());
        if self.set_for.replace(measure) != Some(measure) {
            self.set(ui, words, measure.0);
        }
        let seen = |section: &Section| &meters.sections[*section as usize];
        let sung = singers.iter().find_map(|section| seen(section).sung);
        let next = singers.first().map(|section| seen(section).next % words.entries.len());
        let mut click = None;
        let area = ScrollArea::vertical().auto_shrink(false);
        area.show(&mut within(ui, rect.shrink2(vec2(1.0, 3.0)), "sheet"), |ui| {
            let all = ui.allocate_space(vec2(ui.available_width(), self.height + 2.0 * MARGIN)).1;
            let corner = all.min.to_vec2() + Vec2::splat(MARGIN);
            if std::mem::replace(&mut self.followed, sung) != sung
                && let Some(cell) = sung.and_then(|entry| self.cells.get(entry))
            {
                ui.scroll_to_rect(cell.translate(corner).expand2(Vec2::Y * CELL_HEIGHT), None);
            }
            let visible = self.between(rect.top() - corner.y, rect.bottom() - corner.y);
            for (index, entry) in
                words.entries.iter().enumerate().take(visible.end).skip(visible.start)
            {
                let cell = self.cells[index].translate(corner);
                let response = ui.interact(cell, ui.scope_id().with(index), Sense::CLICK);
                response.widget_info(|| {
                    let name = format!("{} /{}/", entry.text, ipa(entry));
                    WidgetInfo::selected(Role::Button, true, sung == Some(index), name)
                });
                if response.double_clicked() && chosen == Some(index)
                    || response.secondary_clicked()
                {
                    click = Some(Click::Correct(index));
                } else if response.clicked() {
                    click = Some(Click::Start(index));
                }
                let is_hovered = response.on_hover_cursor(CursorIcon::PointingHand).hovered();
                if is_hovered || chosen == Some(index) {
                    let edge = if chosen == Some(index) { SLATE } else { RAISED };
                    ui.painter().rect(cell, CORNER, RAISED, (1.0, edge), StrokeKind::Inside);
                }
                // Sections that are elsewhere in the same words show in their own colours.
                let holder = singers.iter().find(|section| seen(section).sung == Some(index));
                let lit =
                    holder.map(|&section| if sung == Some(index) { GOLD } else { colour(section) });
                if next == Some(index) && lit.is_none() {
                    let mark = cell.with_min_y(cell.bottom() - 2.0).shrink2(Vec2::X * 4.0);
                    ui.painter().rect_filled(mark, 1, GOLD);
                }
                let expressions = |span: &Range<usize>| {
                    span.start < entry.span.end && entry.span.start < span.end
                };
                let is_wrong = words.warnings.iter().any(|warning| expressions(&warning.span));
                syllable(ui, cell, entry, lit, if is_wrong { CORAL } else { IVORY });
            }
            for (warning, remark) in words.warnings.iter().zip(&self.remarks) {
                let mut remark = remark.translate(corner);
                if ui.is_rect_visible(remark) {
                    Icon::Warning.draw(
                        ui.painter(),
                        remark.cut_left(INDENT).center_top() + vec2(-2.0, 8.0),
                        CORAL,
                    );
                    paragraph(ui, remark, Align::Min, &warning.message, CORAL);
                }
            }
        });
        click
    }

    fn between(&self, top: f32, bottom: f32) -> Range<usize> {
        self.cells.partition_point(|cell| cell.bottom() < top)
            ..self.cells.partition_point(|cell| cell.top() < bottom)
    }

    /// Keeps the typed lines, and wraps a long one between its words. A problem follows its line.
    fn set(&mut self, ui: &Ui, words: &Words, width: f32) {
        (self.cells, self.remarks, self.height) = Default::default();
        let mut last_row = None;
        for line in words.entries.chunk_by(|a, b| a.row == b.row) {
            self.remark(ui, words, line[0].row, width);
            if last_row.replace(line[0].row).is_some_and(|last| line[0].row > last + 1) {
                self.height += STANZA_GAP;
            }
            let mut x = 0.0;
            for word in line.chunk_by(|a, b| !a.ends_word || sounds_of(&b.lyric).is_empty()) {
                let widths: Vec<_> =
                    word.iter().map(|entry| cell_width(ui, entry).min(width - INDENT)).collect();
                let whole = widths.iter().map(|width| width + HYPHEN).sum::<f32>() - HYPHEN;
                for (index, &own) in widths.iter().enumerate() {
                    let needed = if index == 0 && whole < width - INDENT { whole } else { own };
                    if x + needed > width {
                        (x, self.height) = (INDENT, self.height + CELL_HEIGHT);
                    }
                    self.cells
                        .push(Rect::from_min_size(pos2(x, self.height), vec2(own, CELL_HEIGHT)));
                    x += own + if index + 1 < widths.len() { HYPHEN } else { WORD_GAP };
                }
            }
            self.height += CELL_HEIGHT + LINE_GAP;
        }
        self.remark(ui, words, usize::MAX, width);
    }

    /// Makes room for the warnings of the rows before this one.
    fn remark(&mut self, ui: &Ui, words: &Words, row: usize, width: f32) {
        let waiting = words.warnings[self.remarks.len()..].iter();
        for warning in waiting.take_while(|warning| warning.row < row) {
            let room = width - INDENT - 4.0;
            let height = wrapped(ui, room, Align::Min, &warning.message, CORAL).size().y;
            self.remarks
                .push(Rect::from_min_size(pos2(4.0, self.height - 4.0), vec2(width - 4.0, height)));
            self.height += height + 4.0;
        }
    }
}

fn ipa(entry: &Entry) -> String {
    sounds_of(&entry.lyric).iter().map(|sound| sound.ipa()).collect()
}

fn cell_width(ui: &Ui, entry: &Entry) -> f32 {
    match ipa(entry) {
        sounds if sounds.is_empty() => HOLD,
        sounds => {
            width_of(ui, &entry.text, Type::Sung).max(width_of(ui, &sounds, Type::Verse))
                + CELL_PADDING
        }
    }
}

fn syllable(ui: &Ui, mut cell: Rect, entry: &Entry, lit: Option<Color32>, ink: Color32) {
    if let Some(light) = lit {
        let glow =
            egui::Shadow { offset: [0, 0], blur: 18, spread: 2, color: light.gamma_multiply(0.3) };
        ui.painter().add(glow.as_shape(cell, CORNER));
        ui.painter().rect_filled(cell.expand2(Vec2::X * 2.0), CORNER, light);
    }
    let (ink, quiet) = if lit.is_some() { (BACK, BACK) } else { (ink, SLATE) };
    let (text, sounds) = (cell.cut_top(TEXT_HEIGHT).translate(Vec2::Y * 2.0), ipa(entry));
    if sounds.is_empty() {
        ui.painter().hline(
            text.x_range().shrink(3.0),
            text.bottom() - 8.0,
            Stroke::new(1.5, quiet),
        );
        return;
    }
    write(ui, text, Align::Center, &entry.text, Type::Sung, ink);
    write(ui, cell.cut_top(18.0), Align::Center, &sounds, Type::Verse, quiet);
    if !entry.ends_word {
        let dash = text.right()..=text.right() + HYPHEN;
        ui.painter().hline(dash, text.center().y + 2.0, Stroke::new(1.0, SLATE));
    }
}
