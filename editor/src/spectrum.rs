//! The spectrum of the mix, with the formants of those who are singing.

use std::f32::consts::TAU;

use cantoria_dsp::Section;
use cantoria_instrument::Meters;
use egui::{Align, Color32, Mesh, Rect, Shape, Stroke, Ui, lerp, pos2, remap_clamp, vec2};
use realfft::RealFftPlanner;

use crate::theme::{GAP, GOLD, LINE, SLATE, Type, colour};
use crate::widgets::{Cut, caption, keep_moving, sunken, write};

const LOWEST_HZ: f32 = 80.0;
const HIGHEST_HZ: f32 = 10_000.0;
const BANDS: usize = 160;
const FLOOR_DB: f32 = -84.0;
const CEILING_DB: f32 = -6.0;
/// The transform is long enough to part a bass's harmonics.
const WINDOW_SECONDS: f32 = 0.06;
/// The share of the height that a band falls in a second.
const FALL: f32 = 1.2;
/// With no new sound for this long, the host has stopped calling.
const STALE_SECONDS: f32 = 0.3;

pub struct Spectrum {
    planner: RealFftPlanner<f32>,
    /// The latest samples, and how many of them the last frame had seen.
    sound: Vec<f32>,
    seen: usize,
    idle_seconds: f32,
    /// Each band's height goes from 0 to 1.
    bands: [f32; BANDS],
}

impl Default for Spectrum {
    fn default() -> Self {
        Self {
            planner: RealFftPlanner::new(),
            sound: Vec::new(),
            seen: 0,
            idle_seconds: 0.0,
            bands: [0.0; BANDS],
        }
    }
}

impl Spectrum {
    /// Gives the buffer to which the caller adds new samples.
    pub fn sound(&mut self) -> &mut Vec<f32> {
        &mut self.sound
    }

    pub fn show(&mut self, ui: &Ui, mut rect: Rect, meters: &Meters) {
        self.listen(meters.sample_rate as f32, ui.input(|input| input.stable_dt));
        let head = rect.cut_top(12.0);
        caption(ui, head, "Spectrum");
        rect.cut_top(GAP);
        sunken(ui, rect);
        let mut plot = rect.shrink(1.0);
        let axis = plot.cut_bottom(17.0);
        let x = |hz: f32| lerp(rect.shrink(1.0).x_range(), position(hz));
        let painter = ui.painter().with_clip_rect(plot);
        for (hz, name) in [
            (125.0, "125"),
            (250.0, "250"),
            (500.0, "500"),
            (1e3, "1k"),
            (2e3, "2k"),
            (4e3, "4k"),
            (8e3, ""),
        ] {
            painter.vline(x(hz), plot.y_range(), (1.0, LINE.gamma_multiply(0.6)));
            let place = Rect::from_center_size(pos2(x(hz), axis.center().y), vec2(32.0, 14.0));
            write(ui, place, Align::Center, name, Type::Small, SLATE);
        }
        write(ui, axis.shrink2(vec2(6.0, 0.0)), Align::Max, "Hz", Type::Small, SLATE);
        ui.painter().hline(plot.x_range(), plot.bottom(), (1.0, LINE));
        if self.bands.iter().any(|&band| band > 0.0) {
            self.curve(&painter, plot);
            keep_moving(ui);
        }

        let singing =
            Section::ALL.into_iter().zip(&meters.sections).filter(|(_, seen)| seen.singing);
        for (order, (section, seen)) in singing.enumerate() {
            let y = plot.top() + 7.0 + 5.0 * section as usize as f32;
            for hz in seen.formants_hz {
                painter.vline(x(hz), y..=plot.bottom(), (1.0, colour(section).gamma_multiply(0.4)));
                painter.circle_filled(pos2(x(hz), y), 2.6, colour(section));
            }
            if order == 0 {
                let [first, second, third] = seen.formants_hz.map(|hz| (hz / 10.0).round() * 10.0);
                let text = format!("Formants  {first} · {second} · {third} Hz");
                write(ui, head, Align::Max, &text, Type::Small, colour(section));
            }
        }
    }

    fn curve(&self, painter: &egui::Painter, plot: Rect) {
        let (mut mesh, mut line) = (Mesh::default(), Vec::with_capacity(BANDS));
        for (index, &band) in (0..).zip(&self.bands) {
            let x = lerp(plot.x_range(), index as f32 / (BANDS - 1) as f32);
            let top = pos2(x, plot.bottom() + 1.0 - band * plot.height());
            mesh.colored_vertex(top, GOLD.gamma_multiply(0.55 * band));
            mesh.colored_vertex(pos2(x, plot.bottom()), Color32::TRANSPARENT);
            if index > 0 {
                mesh.add_triangle(2 * index - 2, 2 * index - 1, 2 * index);
                mesh.add_triangle(2 * index - 1, 2 * index, 2 * index + 1);
            }
            line.push(top);
        }
        painter.add(mesh);
        painter.add(Shape::line(line, Stroke::new(1.2, GOLD)));
    }

    fn listen(&mut self, rate_hz: f32, seconds: f32) {
        let size = ((WINDOW_SECONDS * rate_hz) as usize).next_power_of_two().max(256);
        let is_new = self.sound.len() > self.seen;
        self.idle_seconds = if is_new { 0.0 } else { self.idle_seconds + seconds };
        let kept = if self.idle_seconds < STALE_SECONDS { size } else { 0 };
        self.sound.drain(..self.sound.len().saturating_sub(kept));
        self.seen = self.sound.len();
        self.bands.iter_mut().for_each(|band| *band = (*band - FALL * seconds).max(0.0));
        if self.sound.len() < size {
            return;
        }
        let hann = |index: usize| 0.5 - 0.5 * (TAU * index as f32 / size as f32).cos();
        let mut input: Vec<_> = self.sound.iter().enumerate().map(|(i, x)| x * hann(i)).collect();
        let fft = self.planner.plan_fft_forward(size);
        let mut bins = fft.make_output_vec();
        fft.process(&mut input, &mut bins).expect("the buffers have the plan's sizes");
        let amplitude =
            |bin: usize| bins.get(bin).map_or(0.0, |bin| bin.norm() * 4.0 / size as f32);
        let bin_at = |band: f32| {
            LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ).powf(band / (BANDS - 1) as f32) * size as f32
                / rate_hz
        };
        for (index, band) in self.bands.iter_mut().enumerate() {
            let [low, middle, high] = [-0.5, 0.0, 0.5].map(|side| bin_at(index as f32 + side));
            let below = middle as usize;
            let between = lerp(amplitude(below)..=amplitude(below + 1), middle.fract());
            let peak = (low.ceil() as usize..=high as usize).map(amplitude).fold(between, f32::max);
            let level_db = 20.0 * peak.max(1e-9).log10();
            *band = band.max(remap_clamp(level_db, FLOOR_DB..=CEILING_DB, 0.0..=1.0));
        }
    }
}

/// Gives a frequency's place, from 0 to 1 across the plot.
fn position(hz: f32) -> f32 {
    (hz.max(1.0) / LOWEST_HZ).ln() / (HIGHEST_HZ / LOWEST_HZ).ln()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_shows_at_its_pitch_and_level_at_any_rate() {
        for rate in [22_050.0, 48_000.0, 192_000.0] {
            let mut spectrum = Spectrum::default();
            spectrum
                .sound()
                .extend((0..40_000).map(|i| 0.1 * (TAU * 1000.0 * i as f32 / rate).sin()));
            spectrum.listen(rate, 0.02);
            let peak = (0..BANDS)
                .max_by(|&a, &b| spectrum.bands[a].total_cmp(&spectrum.bands[b]))
                .unwrap();
            assert!((peak as f32 - position(1000.0) * (BANDS - 1) as f32).abs() < 1.0);
            assert!((lerp(FLOOR_DB..=CEILING_DB, spectrum.bands[peak]) + 20.0).abs() < 1.5);
        }
    }
}
