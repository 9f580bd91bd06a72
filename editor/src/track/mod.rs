//! The page of the track: the host's notes with their syllables on a `roll`, and `actions` for the
//! chosen note. Those that change the words do it by a `rewrite` of their text.

mod actions;
mod rewrite;
mod roll;

use cantoria_instrument::{PinEdit, TrackLine, TrackView};
use cantoria_lyrics::{Entry, Language};
use egui::{Align, Rect, Ui, vec2};

use crate::backend::TypedText;
use crate::context::UiContext;
use crate::theme::{CORAL, GAP, IVORY, ROW, SILVER, SLATE, Type};
use crate::widgets::{Button, Cut, choice, label, paragraph, sunken};
use actions::{Action, Chosen};
use roll::TrackRoll;

#[derive(Default)]
pub struct TrackPage {
    channel: u8,
    /// This is the beat of the chosen note, which outlasts changes to the notes around it.
    chosen: Option<f64>,
    /// What `entries` were read from.
    source: Option<(String, Option<Language>)>,
    entries: Vec<Entry>,
    roll: TrackRoll,
}

impl TrackPage {
    /// Draws the page, and gives the new words if the user has changed them.
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, cx: &UiContext<'_>) -> Option<TypedText> {
        let tracks = cx.backend.tracks();
        let Some(track) = tracks.iter().find(|one| one.channel == self.channel).or(tracks.first())
        else {
            empty_page(ui, rect);
            return None;
        };
        let typed = cx.backend.typed_text();
        let tab = Some(track.section).filter(|section| typed.own.contains_key(section));
        let source = (typed.text(tab).to_owned(), cx.settings.language());
        if self.source.as_ref() != Some(&source) {
            self.entries = cantoria_lyrics::read(&source.0, &source.1.into()).entries;
            self.source = Some(source);
        }
        self.toolbar(ui, rect.cut_top(ROW), cx, &tracks, track);
        rect.cut_top(GAP);
        let foot = rect.cut_bottom(ROW);
        rect.cut_bottom(6.0);
        let remark = rect.cut_bottom(20.0);
        rect.cut_bottom(6.0);

        let on = |beat: f64| track.notes.iter().position(|note| (note.beat - beat).abs() < 0.03);
        let clicked =
            self.roll.show(ui, rect, track, &self.entries, self.chosen.and_then(on), &cx.meters);
        self.chosen = clicked.map(|index| track.notes[index].beat).or(self.chosen);
        let index = self.chosen.and_then(on);
        let own_line =
            index.and_then(|index| track.lines.iter().find(|line| line.notes.contains(&index)));
        let misfit = own_line
            .filter(|line| !line.matches())
            .or(track.lines.iter().find(|line| !line.matches()));
        if let Some(line) = misfit {
            label(ui, remark, Align::Min, &mismatch(line, &self.entries), Type::Body, CORAL);
        }
        let Some(index) = index.filter(|_| !self.entries.is_empty()) else {
            let hint = match self.entries.len() {
                0 => "These notes have no words yet. Type some on the Words page.",
                _ => "Click a note to retype its syllable, make a melisma, or start a line on it.",
            };
            label(ui, foot, Align::Min, hint, Type::Body, SLATE);
            return None;
        };
        let chosen = Chosen { track, index, text: typed.text(tab), entries: &self.entries };
        match actions::show(ui, foot, &chosen)? {
            Action::Pins(edit) => cx.backend.edit_pins(track.channel, edit),
            Action::Words(text) => return Some(typed.with_text(tab, text)),
        }
        None
    }

    fn toolbar(
        &mut self,
        ui: &Ui,
        mut row: Rect,
        cx: &UiContext<'_>,
        tracks: &[TrackView],
        track: &TrackView,
    ) {
        let names: Vec<_> =
            tracks.iter().map(|one| format!("Channel {}", one.channel + 1)).collect();
        let index = tracks.iter().position(|one| one.channel == track.channel).unwrap_or(0);
        let menu = Button::new(&names[index]).named("Channel").menu().left(ui, &mut row);
        if let Some(index) = choice(&menu, &names, index) {
            (self.channel, self.chosen) = (tracks[index].channel, None);
        }
        let tip =
            "Forget this channel's notes and pins. The words start afresh when it next plays.";
        if Button::new("Clear pins").tip(tip).right(ui, &mut row).clicked() {
            cx.backend.edit_pins(track.channel, PinEdit::Clear);
        }
        row.cut_right(GAP);
        self.roll.zoom(ui, &mut row);
        let misfits: Vec<_> = track.lines.iter().filter(|line| !line.matches()).collect();
        if misfits.is_empty() {
            let text = if self.entries.is_empty() { "" } else { "Every line fits its notes" };
            return label(ui, row.shrink2(vec2(4.0, 0.0)), Align::Min, text, Type::Body, SLATE);
        }
        let text = match misfits.len() {
            1 => "1 line does not fit".to_owned(),
            count => format!("{count} lines do not fit"),
        };
        if Button::new(&text)
            .ink(CORAL)
            .bare()
            .tip("Show the next one")
            .left(ui, &mut row)
            .clicked()
        {
            let mut starts = misfits.iter().map(|line| track.notes[line.notes.start].beat);
            self.chosen = starts.clone().find(|&beat| Some(beat) > self.chosen).or(starts.next());
            self.chosen.inspect(|&beat| self.roll.scroll_to(beat));
        }
    }
}

fn mismatch(line: &TrackLine, entries: &[Entry]) -> String {
    let number = line.row + 1;
    let unsung = entries.get(line.unsung.clone()).unwrap_or_default().iter().map(roll::syllable);
    match line.spare_notes {
        0 => format!("Line {number} has no note for “{}”.", unsung.collect::<Vec<_>>().join(" ")),
        1 => format!("Line {number} has a spare note, which holds its last syllable."),
        count => format!("Line {number} has {count} spare notes, which hold its last syllable."),
    }
}

fn empty_page(ui: &Ui, rect: Rect) {
    sunken(ui, rect);
    let mut room = Rect::from_center_size(rect.center(), vec2(400.0, 110.0));
    label(ui, room.cut_top(32.0), Align::Center, "Play your track once", Type::Sung, IVORY);
    room.cut_top(GAP);
    let advice = "Its notes appear here with their syllables, and each line of your words is \
                  pinned to the notes that sang it. After that, an edit disturbs only its own line.";
    paragraph(ui, room, Align::Center, advice, SILVER);
}
