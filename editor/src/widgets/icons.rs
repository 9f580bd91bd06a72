//! Icons drawn as lines, so that they are sharp at any scale.

use egui::{Color32, Painter, Pos2, Shape, Stroke, vec2};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Icon {
    Left,
    Right,
    Down,
    Up,
    Plus,
    Minus,
    Close,
    Tick,
    Undo,
    Redo,
    Play,
    Stop,
    Folder,
    File,
    Warning,
    Space,
    Return,
    Erase,
}

type Path = &'static [(f32, f32)];

impl Icon {
    /// An icon is about 12 points across.
    pub fn draw(self, painter: &Painter, centre: Pos2, ink: Color32) {
        let mirror = if matches!(self, Self::Right | Self::Redo) { -1.0 } else { 1.0 };
        for path in self.paths() {
            let mut points: Vec<_> =
                path.iter().map(|&(x, y)| centre + vec2(x * mirror, y)).collect();
            let is_closed = points.len() > 2 && points.first() == points.last();
            points.truncate(points.len() - usize::from(is_closed));
            painter.add(match self {
                Self::Play | Self::Stop => Shape::convex_polygon(points, ink, Stroke::NONE),
                _ if is_closed => Shape::closed_line(points, Stroke::new(1.3, ink)),
                _ => Shape::line(points, Stroke::new(1.4, ink)),
            });
        }
    }

    #[rustfmt::skip]
    fn paths(self) -> &'static [Path] {
        match self {
            Self::Left | Self::Right => &[&[(2.0, -4.5), (-2.5, 0.0), (2.0, 4.5)]],
            Self::Down => &[&[(-3.5, -1.5), (0.0, 2.0), (3.5, -1.5)]],
            Self::Up => &[&[(-4.5, -1.0), (0.0, -5.5), (4.5, -1.0)], &[(0.0, -5.0), (0.0, 5.5)]],
            Self::Plus => &[&[(-4.5, 0.0), (4.5, 0.0)], &[(0.0, -4.5), (0.0, 4.5)]],
            Self::Minus => &[&[(-4.5, 0.0), (4.5, 0.0)]],
            Self::Close => &[&[(-4.0, -4.0), (4.0, 4.0)], &[(-4.0, 4.0), (4.0, -4.0)]],
            Self::Tick => &[&[(-4.5, 0.0), (-1.5, 3.0), (4.5, -3.5)]],
            Self::Undo | Self::Redo => &[
                &[(-2.5, -5.5), (-5.5, -2.5), (-2.5, 0.5)],
                &[(-5.0, -2.5), (2.0, -2.5), (4.0, -1.9), (5.3, -0.4), (5.7, 1.3), (5.3, 3.0),
                  (4.0, 4.4), (2.0, 5.0), (-2.0, 5.0)],
            ],
            Self::Play => &[&[(-3.5, -5.0), (5.0, 0.0), (-3.5, 5.0)]],
            Self::Stop => &[&[(-4.0, -4.0), (4.0, -4.0), (4.0, 4.0), (-4.0, 4.0)]],
            Self::Folder => &[&[(-6.5, -5.0), (-2.0, -5.0), (-0.5, -3.0), (6.5, -3.0), (6.5, 5.0),
                                (-6.5, 5.0), (-6.5, -5.0)]],
            Self::File => &[&[(-4.5, -6.0), (1.0, -6.0), (4.5, -2.5), (4.5, 6.0), (-4.5, 6.0),
                              (-4.5, -6.0)]],
            Self::Warning => &[
                &[(0.0, -6.0), (6.5, 5.5), (-6.5, 5.5), (0.0, -6.0)],
                &[(0.0, -2.0), (0.0, 1.6)],
                &[(0.0, 2.6), (0.0, 4.0)],
            ],
            Self::Space => &[&[(-5.5, 0.0), (-5.5, 3.5), (5.5, 3.5), (5.5, 0.0)]],
            Self::Return => &[
                &[(5.0, -4.5), (5.0, 1.5), (-4.5, 1.5)],
                &[(-2.0, -1.5), (-5.0, 1.5), (-2.0, 4.5)],
            ],
            Self::Erase => &[
                &[(-7.0, 0.0), (-3.0, -4.5), (6.5, -4.5), (6.5, 4.5), (-3.0, 4.5), (-7.0, 0.0)],
                &[(-0.8, -2.0), (3.2, 2.0)],
                &[(-0.8, 2.0), (3.2, -2.0)],
            ],
        }
    }
}
