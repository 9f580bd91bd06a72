//! A control for every parameter: four that are always in view, and two pages of the rest.

use cantoria_dsp::Values;
use cantoria_instrument::Param::{self, *};
use egui::{Align, Rect, Ui, vec2};

use crate::context::UiContext;
use crate::describe::{explanation, shown};
use crate::theme::{GAP, HAIRLINE, HOVERED, ROW, SILVER, SLATE, Type};
use crate::widgets::{
    Button, Cut, caption, fader, knob, label, param_choice, segments, value_field, write,
};
use crate::{learn, styles};

const MAIN_KNOBS: [Param; 4] = [Vibrato, Jitter, ConsonantDuration, Reverb];

/// Each group is one row of a page, under its title.
enum Group {
    Knobs(&'static [Param]),
    Fields(&'static [Param]),
    Styles,
}

const PLAYING: [(&str, Group); 4] = [
    ("Notes", Group::Knobs(&[Dynamics, Attack, Release, Glide, Vowel, Whisper, Speech])),
    ("Keys", Group::Fields(&[Sing, Doubling, WheelDynamics])),
    ("Pitch", Group::Fields(&[Tuning, PitchOfA, Portamento])),
    ("Styles", Group::Styles),
];

const CHOIR: [(&str, Group); 4] = [
    ("Singers", Group::Knobs(&[Singers, Expression, Brightness, Breath, ConsonantLevel])),
    ("Hall and output", Group::Knobs(&[HallSize, Distance, Width, AccompanimentLevel, Gain])),
    ("Voices", Group::Fields(&[SopranoVoice, AltoVoice, TenorVoice, BassVoice])),
    ("Host and score", Group::Fields(&[Routing, LookAhead, Playback, Accompaniment])),
];

const TITLE_HEIGHT: f32 = 16.0;
const FOOT_HEIGHT: f32 = 22.0;

pub fn main_knobs(ui: &mut Ui, rect: Rect, cx: &mut UiContext<'_>) {
    knobs(ui, rect, cx, &MAIN_KNOBS, true);
}

pub fn playing_page(ui: &mut Ui, mut rect: Rect, cx: &mut UiContext<'_>) {
    let knob_height = knob_height(rect);
    let mut foot = rect.cut_bottom(FOOT_HEIGHT);
    rect.cut_bottom(GAP);
    learn::overview(ui, &mut foot, cx);
    styles::place_menu(ui, &mut foot, cx);
    let hint = "Right-click any control to give it a MIDI controller.";
    label(ui, foot, Align::Min, hint, Type::Body, SLATE);
    groups(ui, rect, cx, &PLAYING, knob_height);
}

pub fn choir_page(ui: &mut Ui, rect: Rect, cx: &mut UiContext<'_>) {
    groups(ui, rect, cx, &CHOIR, knob_height(rect));
}

fn knob_height(page: Rect) -> f32 {
    (page.height() * 0.21).clamp(76.0, 112.0).round()
}

fn groups(ui: &mut Ui, mut rect: Rect, cx: &mut UiContext<'_>, all: &[(&str, Group)], knob: f32) {
    let height = |group: &Group| match group {
        Group::Knobs(_) => knob,
        Group::Fields(_) => ROW + 20.0,
        Group::Styles => 2.0 * ROW + 4.0,
    };
    // What is left over goes between the groups, and half as much under each title.
    let filled: f32 = all.iter().map(|(_, group)| TITLE_HEIGHT + height(group)).sum();
    let gap = ((rect.height() - filled) / (1.5 * all.len() as f32 - 1.0)).clamp(0.0, 32.0).floor();
    for (title, group) in all {
        let mut head = rect.cut_top(TITLE_HEIGHT);
        head.cut_left(caption(ui, head, title) + GAP);
        ui.painter().hline(head.x_range(), head.center().y, HAIRLINE);
        rect.cut_top((gap / 2.0).floor());
        let row = rect.cut_top(height(group));
        rect.cut_top(gap);
        match group {
            Group::Knobs(params) => knobs(ui, row, cx, params, false),
            Group::Fields(params) => {
                for (index, &param) in params.iter().enumerate() {
                    field(ui, row.column(index, params.len(), GAP), cx, param);
                }
            }
            Group::Styles => styles::buttons(ui, row, cx),
        }
    }
}

fn knobs(ui: &mut Ui, row: Rect, cx: &mut UiContext<'_>, params: &[Param], is_large: bool) {
    for (index, &param) in params.iter().enumerate() {
        knob(ui, row.column(index, params.len(), 0.0), cx, param, is_large);
    }
}

fn field(ui: &mut Ui, mut rect: Rect, cx: &mut UiContext<'_>, param: Param) {
    cx.learn.offer(ui, rect, param);
    write(ui, rect.cut_top(16.0), Align::Min, param.name(), Type::Body, SILVER);
    let (mut rect, value) = (rect.cut_bottom(ROW), cx.settings[param]);
    match param.values() {
        Values::Choice(_) => param_choice(ui, rect, cx, param, &shown(param, value)),
        Values::Switch => {
            let names = ["off", "on"].map(|state| format!("{} {state}", param.name()));
            let tabs = [("Off", &names[0]), ("On", &names[1])]
                .map(|(text, name)| Button::new(text).named(name).tip(explanation(param)));
            if let Some(index) = segments(ui, rect, &tabs, value as usize) {
                cx.set(param, index as f32);
            }
        }
        Values::Amount { .. } | Values::Count { .. } => {
            let number = rect.cut_right(68.0);
            let track = rect.band(4.0).shrink2(vec2(6.0, 0.0));
            ui.painter().rect_filled(track, 2, HOVERED);
            fader(ui, track, cx, param);
            value_field(ui, number, cx, param, Align::Max, Type::Body);
        }
    }
}
