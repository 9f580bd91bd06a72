//! The singers on their risers, lit as they sing.

use std::f32::consts::TAU;

use cantoria_dsp::Section;
use cantoria_instrument::Param;
use egui::{Color32, Mesh, Painter, Pos2, Rect, Shape, Stroke, Ui, Vec2, lerp, pos2, vec2};

use crate::context::UiContext;
use crate::header::arch;
use crate::theme::{IVORY, LINE, PANEL, WELL, colour};
use crate::widgets::{Cut, sunken};

/// A singer's height, and the most that one row stands above the next, in singers' widths.
const STATURE: f32 = 2.1;
const RISE: f32 = 1.45;
const WIDEST: f32 = 30.0;
/// The right half of a robe, from the neck down, as (x, height) in singers' widths.
const ROBE: [(f32, f32); 7] =
    [(0.1, 1.6), (0.24, 1.55), (0.34, 1.46), (0.39, 1.32), (0.42, 1.0), (0.44, 0.5), (0.45, 0.0)];

/// `glow` is how brightly each section is lit, from 0 to 1.
pub fn show(ui: &Ui, rect: Rect, cx: &UiContext<'_>, glow: [f32; 4]) {
    sunken(ui, rect);
    let (room, count) = (rect.shrink2(vec2(8.0, 9.0)), cx.settings[Param::Singers] as usize);
    let time = ui.input(|input| input.time);
    for (index, section) in Section::ALL.into_iter().enumerate() {
        let (bay, painter) = (room.column(index, 4, 6.0), ui.painter());
        let (id, is_singing) = (ui.scope_id().with(section), cx.meters.sections[index].singing);
        let light = ui.ctx().animate_bool_with_time(id, is_singing, 0.25) * glow[index];
        let (radius, ink) = (bay.width() / 2.0, colour(section));

        let outline = arch(bay.center_bottom(), radius, (bay.height() - radius).max(1.0));
        let wall = WELL.lerp_to_gamma(PANEL, 0.7);
        let shade = |at: Pos2| {
            let depth = (at.y - bay.top()) / bay.height();
            wall.lerp_to_gamma(ink, lerp(0.04..=0.3, light)).lerp_to_gamma(WELL, depth.sqrt())
        };
        fill(painter, &outline, shade);
        painter.add(Shape::line(outline, Stroke::new(1.0, LINE.lerp_to_gamma(ink, 0.45 * light))));

        for (singer, (foot, size, depth)) in places(bay, count).into_iter().enumerate() {
            // Each singer flickers a little in a time of its own, as each has a vibrato of its own.
            let phase = (time * (1.1 + 0.13 * (singer % 5) as f64) + singer as f64 * 0.37).fract();
            let light = light * (0.92 + 0.08 * (TAU * phase as f32).sin());
            figure(painter, foot, size, ink, light, depth);
        }
        let floor = Stroke::new(2.0, WELL.lerp_to_gamma(ink, 0.4 + 0.6 * light));
        painter.hline(bay.x_range(), bay.bottom(), floor);
    }
}

/// Gives each singer's place, width and depth from 0 to 1, from the back row forwards.
fn places(bay: Rect, count: usize) -> Vec<(Pos2, f32, f32)> {
    // Every other row has one fewer, so that each face shows between two heads.
    let rows_of = |columns: usize| {
        let (mut rows, mut left) = (Vec::new(), count);
        while left > 0 {
            rows.push((columns - rows.len() % 2).clamp(1, left));
            left -= rows[rows.len() - 1];
        }
        rows
    };
    let height = bay.height() - bay.width() * 0.25;
    let size = |columns: usize| {
        let rises = (rows_of(columns).len() - 1) as f32;
        ((bay.width() - 6.0) / columns as f32).min(height / (STATURE + 0.7 * rises)).min(WIDEST)
    };
    let fewest = ((count as f32 * 0.8).sqrt().ceil() as usize).min(count);
    let widest = (fewest..=count).rev().max_by(|&a, &b| size(a).total_cmp(&size(b)));
    let columns = widest.unwrap_or(1);
    let (rows, size) = (rows_of(columns), size(columns));
    let rise = ((height - STATURE * size) / (rows.len() as f32 - 1.0).max(1.0)).min(RISE * size);
    let row = |(row, &singers): (usize, &usize)| {
        let depth = row as f32 / rows.len() as f32;
        (0..singers).map(move |place| {
            let x = bay.center().x + (place as f32 - (singers as f32 - 1.0) / 2.0) * size;
            (pos2(x, bay.bottom() - row as f32 * rise), size, depth)
        })
    };
    rows.iter().enumerate().rev().flat_map(row).collect()
}

fn figure(painter: &Painter, foot: Pos2, size: f32, ink: Color32, light: f32, depth: f32) {
    let strength = lerp(0.5..=1.0, light) * (1.0 - 0.4 * depth);
    let at = |x: f32, height: f32| foot + size * Vec2::new(x, -height);
    let left = ROBE.iter().rev().map(|&(x, height)| at(-x, height));
    let robe: Vec<_> = left.chain(ROBE.iter().map(|&(x, height)| at(x, height))).collect();
    // A robe fades into the dark, against which the heads in front of it stand out.
    fill(painter, &robe, |point| {
        let height = (foot.y - point.y) / (size * ROBE[0].1);
        WELL.lerp_to_gamma(ink, strength * lerp(0.08..=0.85, height * height))
    });
    let edge = Stroke::new(1.0, WELL.gamma_multiply(0.8));
    painter.add(Shape::line(robe, edge));
    let face = WELL.lerp_to_gamma(ink.lerp_to_gamma(IVORY, 0.55 * light), strength);
    painter.add(Shape::ellipse_filled(at(0.0, 1.86), size * vec2(0.19, 0.23), face));
    if size > 14.0 {
        // The singers raise an open score while they sing.
        let (spine, page) = (lerp(0.72..=0.9, light), WELL.lerp_to_gamma(IVORY, strength * 0.85));
        for side in [-1.0, 1.0] {
            let corners = [(0.025, 0.0), (0.25, 0.07), (0.25, 0.33), (0.025, 0.26)];
            let mut corners = corners.map(|(x, height)| at(side * x, spine + height)).to_vec();
            if side > 0.0 {
                corners.reverse();
            }
            painter.add(Shape::convex_polygon(corners, page, Stroke::NONE));
        }
    }
}

/// Fills an outline whose second half mirrors its first, with a colour for each point.
fn fill(painter: &Painter, outline: &[Pos2], shade: impl Fn(Pos2) -> Color32) {
    let (mut mesh, last) = (Mesh::default(), outline.len() as u32 - 1);
    outline.iter().for_each(|&point| mesh.colored_vertex(point, shade(point)));
    for index in 0..last / 2 {
        mesh.add_triangle(index, index + 1, last - index);
        mesh.add_triangle(index + 1, last - index - 1, last - index);
    }
    painter.add(mesh);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_singer_has_a_place_within_the_section() {
        for size in [vec2(60.0, 100.0), vec2(95.0, 400.0)] {
            let bay = Rect::from_min_size(Pos2::ZERO, size);
            for count in 1..=64 {
                let places = places(bay, count);
                assert_eq!(places.len(), count);
                for (foot, size, _) in places {
                    let body = Rect::from_min_max(
                        foot - vec2(0.45, 2.0) * size,
                        foot + vec2(0.45 * size, 0.0),
                    );
                    assert!(bay.contains_rect(body), "{count} singers");
                }
            }
        }
    }
}
