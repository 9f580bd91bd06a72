//! A control for every parameter: four that are always in view, and a page of the rest.

use cantoria_dsp::{Section, Values};
use cantoria_instrument::Param;
use egui::{Align, Rect, ScrollArea, Ui, vec2};

use crate::context::UiContext;
use crate::describe::{explanation, shown};
use crate::theme::{GAP, HAIRLINE, ROW, SILVER, Type};
use crate::widgets::{Button, Cut, caption, knob, param_choice, segments, within, write};

const MAIN_KNOBS: [Param; 4] =
    [Param::Vibrato, Param::Jitter, Param::ConsonantDuration, Param::Reverb];

/// A parameter that is in none of these, and nowhere else in the window, joins the last.
const GROUPS: [(&str, &[Param]); 4] = {
    use Param::*;
    [
        ("Singers", &[Singers, Expression, Brightness, Breath, ConsonantLevel]),
        ("Hall and output", &[HallSize, Distance, Width, Gain, AccompanimentLevel]),
        ("Voices", &[SopranoVoice, AltoVoice, TenorVoice, BassVoice]),
        ("Playing", &[Sing, Routing, LookAhead, Playback, Accompaniment]),
    ]
};

pub fn main_knobs(ui: &mut Ui, rect: Rect, cx: &mut UiContext<'_>) {
    // The longest name needs a little more than its quarter.
    for (index, param) in MAIN_KNOBS.into_iter().enumerate() {
        let column = rect.column(index, MAIN_KNOBS.len(), 0.0);
        knob(ui, column.expand2(vec2(12.0, 0.0)), cx, param, true);
    }
}

pub fn page(ui: &mut Ui, rect: Rect, cx: &mut UiContext<'_>) {
    let knob_height = (rect.height() * 0.21).clamp(82.0, 112.0).round();
    // What is left over goes between the groups, and half as much under each title.
    let filled = 2.0 * (knob_height + ROW + 20.0) + 4.0 * 18.0;
    let gap = ((rect.height() - filled) / 5.0 - 0.5).clamp(6.0, 32.0).floor();
    ScrollArea::vertical().auto_shrink(false).show(&mut within(ui, rect, "groups"), |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (index, (title, params)) in groups().into_iter().enumerate() {
            ui.add_space(if index == 0 { 0.0 } else { gap });
            let mut head = ui.allocate_space(vec2(rect.width(), 16.0)).1;
            head.cut_left(caption(ui, head, title) + GAP);
            ui.painter().hline(head.x_range(), head.center().y, HAIRLINE);
            let (knobs, others): (Vec<_>, Vec<_>) = params.into_iter().partition(|param| {
                matches!(param.values(), Values::Amount { .. } | Values::Count { .. })
            });
            for (params, columns, height) in [(knobs, 5, knob_height), (others, 4, ROW + 20.0)] {
                for row in params.chunks(columns) {
                    ui.add_space(gap / 2.0 + 2.0);
                    let rect = ui.allocate_space(vec2(rect.width(), height)).1;
                    for (index, &param) in row.iter().enumerate() {
                        control(ui, rect.column(index, columns, GAP), cx, param);
                    }
                }
            }
        }
    });
}

fn groups() -> [(&'static str, Vec<Param>); 4] {
    let mut groups = GROUPS.map(|(title, params)| (title, params.to_vec()));
    let mixed =
        Section::ALL.map(|one| [Param::level_of(one), Param::mute_of(one), Param::solo_of(one)]);
    let mut placed: Vec<_> = mixed.into_iter().flatten().chain(MAIN_KNOBS).collect();
    placed.extend(groups.iter().flat_map(|group| &group.1).chain(&[Param::Language, Param::Line]));
    groups[3].1.extend(Param::ALL.iter().filter(|param| !placed.contains(param)));
    groups
}

fn control(ui: &mut Ui, mut rect: Rect, cx: &mut UiContext<'_>, param: Param) {
    if let Values::Amount { .. } | Values::Count { .. } = param.values() {
        return knob(ui, rect, cx, param, false);
    }
    write(ui, rect.cut_top(16.0), Align::Min, param.name(), Type::Body, SILVER);
    let (rect, value) = (rect.cut_bottom(ROW), cx.settings[param]);
    if param.values() == Values::Switch {
        let names = ["off", "on"].map(|state| format!("{} {state}", param.name()));
        let tabs = [("Off", &names[0]), ("On", &names[1])]
            .map(|(text, name)| Button::new(text).named(name).tip(explanation(param)));
        if let Some(index) = segments(ui, rect, &tabs, value as usize) {
            cx.set(param, index as f32);
        }
    } else {
        param_choice(ui, rect, cx, param, &shown(param, value));
    }
}
