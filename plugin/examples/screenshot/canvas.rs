//! Fills egui's triangles as its OpenGL painter does: premultiplied colours, blended in gamma space.

use std::path::Path;

use anyhow::Result;
use egui::epaint::{Primitive, Vertex};
use egui::{ClippedPrimitive, ColorImage, Pos2, Rect, Vec2, pos2};

pub struct Canvas {
    width: usize,
    height: usize,
    rgb: Vec<u8>,
}

/// Every mesh has the font atlas for its texture.
pub fn draw(pixels: Vec2, scale: f32, meshes: &[ClippedPrimitive], atlas: &ColorImage) -> Canvas {
    let (width, height) = (pixels.x.round() as usize, pixels.y.round() as usize);
    let mut canvas = Canvas { width, height, rgb: vec![0; 3 * width * height] };
    for ClippedPrimitive { clip_rect, primitive } in meshes {
        let Primitive::Mesh(mesh) = primitive else { continue };
        let clip = (*clip_rect * scale).intersect(Rect::from_min_size(Pos2::ZERO, pixels.floor()));
        for corners in mesh.triangles() {
            let corners = corners.map(|index| mesh.vertices[index as usize]);
            canvas.fill(corners.map(|v| Vertex { pos: v.pos * scale, ..v }), clip, atlas);
        }
    }
    canvas
}

impl Canvas {
    /// A pixel belongs to the triangle that has its centre, so none is filled twice.
    fn fill(&mut self, mut corners: [Vertex; 3], clip: Rect, atlas: &ColorImage) {
        corners.sort_by(|a, b| a.pos.y.total_cmp(&b.pos.y));
        let [top, middle, bottom] = corners.map(|corner| corner.pos);
        let cross = |a: Vec2, b: Vec2| a.x * b.y - a.y * b.x;
        let area = cross(middle - top, bottom - top);
        let is_flat = corners.iter().all(|v| v.color == corners[0].color && v.uv == corners[0].uv);
        let shade = |at: Pos2| {
            let [b, c] =
                [cross(at - top, bottom - top) / area, cross(middle - top, at - top) / area];
            let mix = |value: &dyn Fn(&Vertex) -> f32| {
                (1.0 - b - c) * value(&corners[0]) + b * value(&corners[1]) + c * value(&corners[2])
            };
            // Glyphs are placed on whole pixels, so the nearest texel is the exact one.
            let texel = |uv: f32, size: usize| ((uv * size as f32) as usize).min(size - 1);
            let texel = atlas
                [(texel(mix(&|v| v.uv.x), atlas.width()), texel(mix(&|v| v.uv.y), atlas.height()))];
            [0, 1, 2, 3].map(|part| mix(&|v| v.color[part].into()) * f32::from(texel[part]) / 255.0)
        };
        let first = |edge: f32| (edge - 0.5).ceil() as usize;
        let flat = is_flat.then(|| shade(top));
        for row in first(top.y.max(clip.top()))..first(bottom.y.min(clip.bottom())) {
            let y = row as f32 + 0.5;
            let edge = |a: Pos2, b: Pos2| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
            let (long, short) = (
                edge(top, bottom),
                if y < middle.y { edge(top, middle) } else { edge(middle, bottom) },
            );
            for column in
                first(long.min(short).max(clip.left()))..first(long.max(short).min(clip.right()))
            {
                let colour = flat.unwrap_or_else(|| shade(pos2(column as f32 + 0.5, y)));
                let (at, through) = (3 * (row * self.width + column), 1.0 - colour[3] / 255.0);
                for (under, over) in self.rgb[at..at + 3].iter_mut().zip(colour) {
                    *under = (over + f32::from(*under) * through + 0.5) as u8;
                }
            }
        }
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.write_header()?.write_image_data(&self.rgb)?;
        Ok(std::fs::write(path, bytes)?)
    }
}
