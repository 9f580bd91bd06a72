//! Lays things out by cutting strips from a rectangle.

use egui::{Rect, pos2, vec2};

/// Each cut gives the strip and leaves the rest.
pub trait Cut {
    fn cut_left(&mut self, width: f32) -> Rect;
    fn cut_right(&mut self, width: f32) -> Rect;
    fn cut_top(&mut self, height: f32) -> Rect;
    fn cut_bottom(&mut self, height: f32) -> Rect;
    /// Gives one of `count` equal columns.
    fn column(&self, index: usize, count: usize, gap: f32) -> Rect;
    /// Gives a band of this height through its middle.
    fn band(&self, height: f32) -> Rect;
}

impl Cut for Rect {
    fn cut_left(&mut self, width: f32) -> Rect {
        let strip;
        (strip, *self) = self.split_left_right_at_x((self.left() + width).min(self.right()));
        strip
    }

    fn cut_right(&mut self, width: f32) -> Rect {
        let strip;
        (*self, strip) = self.split_left_right_at_x((self.right() - width).max(self.left()));
        strip
    }

    fn cut_top(&mut self, height: f32) -> Rect {
        let strip;
        (strip, *self) = self.split_top_bottom_at_y((self.top() + height).min(self.bottom()));
        strip
    }

    fn cut_bottom(&mut self, height: f32) -> Rect {
        let strip;
        (*self, strip) = self.split_top_bottom_at_y((self.bottom() - height).max(self.top()));
        strip
    }

    fn column(&self, index: usize, count: usize, gap: f32) -> Rect {
        let edge = |index: usize| {
            (self.left() + (self.width() + gap) * index as f32 / count as f32).round()
        };
        Rect::from_min_max(
            pos2(edge(index), self.top()),
            pos2(edge(index + 1) - gap, self.bottom()),
        )
    }

    fn band(&self, height: f32) -> Rect {
        Rect::from_center_size(self.center(), vec2(self.width(), height))
    }
}
