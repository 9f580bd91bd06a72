//! Draws the speaker's vowels by their first two formants, laid out as in the mouth, beside the
//! built-in vowels for a tract of the same size.

use cantoria_dsp::{Voice, Vowel};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, MetadataProvider};
use tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, Stroke, Transform};

const SIZE: (u32, u32) = (1100, 860);
/// The plot's edges are in pixels.
const LEFT: f32 = 100.0;
const RIGHT: f32 = 1050.0;
const TOP: f32 = 130.0;
const BOTTOM: f32 = 770.0;
const FIRST_TICKS_HZ: [f32; 10] =
    [200.0, 250.0, 300.0, 400.0, 500.0, 600.0, 700.0, 800.0, 1000.0, 1200.0];
const SECOND_TICKS_HZ: [f32; 9] =
    [500.0, 600.0, 800.0, 1000.0, 1250.0, 1500.0, 2000.0, 2500.0, 3000.0];

type Point = (f32, f32);
type Rgb = [u8; 3];
const INK: Rgb = [34, 34, 40];
const GREY: Rgb = [120, 122, 132];
const PALE: Rgb = [185, 188, 196];
const GRID: Rgb = [232, 233, 237];
const OWN: Rgb = [190, 60, 40];

/// Gives a PNG file, or `None` for a voice with no speaker.
pub fn draw(voice: &Voice) -> Option<Vec<u8>> {
    let speaker = voice.speaker.as_ref()?;
    let pairs = speaker.vowels.iter().filter_map(|vowel| {
        let built_in = Vowel::built_in(vowel.phoneme)?.formants_hz;
        Some((vowel, built_in.map(|hz| hz * speaker.tract_scale)))
    });
    let pairs: Vec<_> = pairs.collect();
    let axis = |k: usize, from: f32, to: f32| {
        let all = || pairs.iter().flat_map(|(own, built_in)| [own.formants_hz[k], built_in[k]]);
        let (low, high) = (all().fold(f32::MAX, f32::min) / 1.15, all().fold(0.0, f32::max) * 1.15);
        move |hz: f32| from + (to - from) * (hz / low).ln() / (high / low).ln()
    };
    let (y, x) = (axis(0, TOP, BOTTOM), axis(1, RIGHT, LEFT));

    let font = FontRef::new(damascene_fonts_inter::INTER_VARIABLE).ok()?;
    let mut page = Page { pixels: Pixmap::new(SIZE.0, SIZE.1)?, font };
    page.pixels.fill(Color::WHITE);
    for hz in FIRST_TICKS_HZ.into_iter().filter(|&hz| (TOP..BOTTOM).contains(&y(hz))) {
        page.line(&[(LEFT, y(hz)), (RIGHT, y(hz))], GRID);
        page.text(&hz.to_string(), (LEFT - 10.0, y(hz) + 6.0), 17.0, 1.0, GREY);
    }
    for hz in SECOND_TICKS_HZ.into_iter().filter(|&hz| (LEFT..RIGHT).contains(&x(hz))) {
        page.line(&[(x(hz), TOP), (x(hz), BOTTOM)], GRID);
        page.text(&hz.to_string(), (x(hz), BOTTOM + 26.0), 17.0, 0.5, GREY);
    }
    page.line(&[(LEFT, TOP), (RIGHT, TOP), (RIGHT, BOTTOM), (LEFT, BOTTOM), (LEFT, TOP)], PALE);
    page.title(&voice.name);

    let points = pairs.iter().map(|(own, built_in)| {
        [own.formants_hz, *built_in].map(|formants_hz| (x(formants_hz[1]), y(formants_hz[0])))
    });
    let points: Vec<[Point; 2]> = points.collect();
    for &[own, built_in] in &points {
        page.line(&[own, built_in], PALE);
        page.dot(built_in, 5.0, PALE);
    }
    let mut taken = points.concat();
    for ((vowel, _), &[own, _]) in pairs.iter().zip(&points) {
        page.dot(own, 7.0, OWN);
        let label = clearest(own, &taken);
        page.text(vowel.phoneme.ipa(), (label.0, label.1 + 8.0), 30.0, 0.5, INK);
        taken.push(label);
    }
    page.pixels.encode_png().ok()
}

/// Finds the place beside a dot that is furthest from all else.
fn clearest(dot: Point, taken: &[Point]) -> Point {
    let around = (0..8u8).map(|step| {
        let (sin, cos) = (f32::from(step) * std::f32::consts::FRAC_PI_4).sin_cos();
        (dot.0 + 25.0 * sin, dot.1 + 25.0 * cos)
    });
    let crowding = |at: &Point| -> f32 {
        taken.iter().map(|other| (1.0 + (other.0 - at.0).hypot(other.1 - at.1)).powi(-4)).sum()
    };
    around.min_by(|a, b| crowding(a).total_cmp(&crowding(b))).unwrap_or(dot)
}

struct Page {
    pixels: Pixmap,
    font: FontRef<'static>,
}

impl Page {
    /// A new chart has its key and the names of the axes.
    fn title(&mut self, name: &str) {
        let glyphs = self.font.charmap();
        let is_legible = name.chars().count() < 40 && name.chars().all(|c| glyphs.map(c).is_some());
        let title =
            if is_legible { format!("Vowels of “{name}”") } else { "Vowels".to_owned() };
        self.text(&title, (LEFT - 55.0, 58.0), 32.0, 0.0, INK);
        self.text("First formant, Hz: close to open", (LEFT - 55.0, TOP - 16.0), 18.0, 0.0, GREY);
        let under = (0.5 * (LEFT + RIGHT), BOTTOM + 60.0);
        self.text("Second formant, Hz: front to back", under, 18.0, 0.5, GREY);
        let key =
            [(630.0, 7.0, OWN, "as spoken"), (770.0, 5.0, PALE, "built in, for a voice this size")];
        for (x, radius, colour, meaning) in key {
            self.dot((x, TOP - 22.0), radius, colour);
            self.text(meaning, (x + 15.0, TOP - 16.0), 18.0, 0.0, GREY);
        }
    }

    fn line(&mut self, points: &[Point], colour: Rgb) {
        let mut path = PathBuilder::new();
        path.move_to(points[0].0, points[0].1);
        points[1..].iter().for_each(|&(x, y)| path.line_to(x, y));
        if let Some(path) = path.finish() {
            let stroke = Stroke { width: 1.5, ..Stroke::default() };
            self.pixels.stroke_path(&path, &paint(colour), &stroke, Transform::identity(), None);
        }
    }

    fn dot(&mut self, (x, y): Point, radius: f32, colour: Rgb) {
        let mut path = PathBuilder::new();
        path.push_circle(x, y, radius);
        self.fill(path, Transform::identity(), colour);
    }

    /// `align` is the share of the text that lies left of `at`, which is on its baseline.
    fn text(&mut self, text: &str, at: Point, size: f32, align: f32, colour: Rgb) {
        let (font, size) = (self.font.clone(), Size::new(size));
        let metrics = font.glyph_metrics(size, LocationRef::default());
        let glyphs = || text.chars().filter_map(|c| font.charmap().map(c));
        let advance = |glyph| metrics.advance_width(glyph).unwrap_or(0.0);
        let mut x = at.0 - align * glyphs().map(advance).sum::<f32>();
        for glyph in glyphs() {
            let mut pen = Pen(PathBuilder::new());
            let outline = font.outline_glyphs().get(glyph);
            if outline.is_some_and(|it| it.draw((size, LocationRef::default()), &mut pen).is_ok()) {
                self.fill(pen.0, Transform::from_row(1.0, 0.0, 0.0, -1.0, x, at.1), colour);
            }
            x += advance(glyph);
        }
    }

    fn fill(&mut self, path: PathBuilder, place: Transform, colour: Rgb) {
        if let Some(path) = path.finish() {
            self.pixels.fill_path(&path, &paint(colour), FillRule::Winding, place, None);
        }
    }
}

fn paint([red, green, blue]: Rgb) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, 255);
    paint
}

struct Pen(PathBuilder);

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
