//! Each section's level, meter, mute and solo.

use cantoria_dsp::Section;
use cantoria_instrument::Param;
use egui::{Align, Rect, Ui, remap_clamp};

use crate::context::UiContext;
use crate::describe::{capitalised, explanation};
use crate::theme::{CORAL, GOLD, LINE, SILVER, Type, colour};
use crate::widgets::{Button, Cut, fader, keep_moving, value_field, write};

const STRIP: f32 = 26.0;
/// A meter's lamps are this far apart.
const LAMP: f32 = 4.0;
const FLOOR_DB: f32 = -60.0;
/// The share of its length that a meter falls in a second.
const FALL: f32 = 0.7;

#[derive(Default)]
pub struct Mixer {
    /// Each meter goes from 0 to 1.
    meters: [f32; 4],
}

impl Mixer {
    pub const HEIGHT: f32 = 4.0 * STRIP - 4.0;

    /// Says how brightly each section is lit, from 0 to 1.
    pub fn glow(&self) -> [f32; 4] {
        self.meters.map(|meter| remap_clamp(meter, 0.1..=0.55, 0.0..=1.0))
    }

    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, cx: &mut UiContext<'_>) {
        let fallen = FALL * ui.input(|input| input.stable_dt);
        for (section, meter) in Section::ALL.into_iter().zip(&mut self.meters) {
            let peak_db = 20.0 * cx.meters.sections[section as usize].peak.max(1e-6).log10();
            *meter = remap_clamp(peak_db, FLOOR_DB..=0.0, 0.0..=1.0).max(*meter - fallen);
            if *meter > 0.0 {
                keep_moving(ui);
            }
            strip(ui, rect.cut_top(STRIP - 4.0), cx, section, *meter);
            rect.cut_top(4.0);
        }
    }
}

fn strip(ui: &mut Ui, mut row: Rect, cx: &mut UiContext<'_>, section: Section, meter: f32) {
    let name = capitalised(section.name());
    write(ui, row.cut_left(62.0), Align::Min, &name, Type::Strong, colour(section));
    for (param, letter, lit) in
        [(Param::solo_of(section), "S", GOLD), (Param::mute_of(section), "M", CORAL)]
    {
        let button = Button::new(letter).named(param.name()).tip(explanation(param));
        let button = button.kind(Type::Caption).ink(SILVER).lit(cx.is_on(param), lit);
        let place = row.cut_right(22.0);
        cx.learn.offer(ui, place, param);
        if button.at(ui, place).clicked() {
            cx.set(param, (!cx.is_on(param)).into());
        }
        row.cut_right(3.0);
    }
    let value = row.cut_right(56.0);
    let track = row.band(8.0).shrink2(egui::Vec2::X * 5.0);
    let lamps = (track.width() / LAMP) as usize;
    for lamp in 0..lamps {
        let ink = if lamp + 1 < lamps { colour(section) } else { CORAL };
        let is_lit = (lamp + 1) as f32 <= meter * lamps as f32;
        let left = track.left() + lamp as f32 * LAMP;
        let place = track.with_min_x(left).with_max_x(left + LAMP - 1.0);
        ui.painter().rect_filled(place, 0, if is_lit { ink } else { LINE });
    }
    fader(ui, track, cx, Param::level_of(section));
    value_field(ui, value, cx, Param::level_of(section), Align::Max, Type::Small);
}
