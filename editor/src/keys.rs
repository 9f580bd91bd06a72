//! The on-screen keyboard.

use std::ops::RangeInclusive;

use cantoria_dsp::Section;
use cantoria_instrument::UiCommand;
use egui::{Align, Color32, CornerRadius, Rect, Role, Sense, Ui, WidgetInfo, remap_clamp, vec2};

use crate::backend::Backend;
use crate::context::UiContext;
use crate::describe::key_name;
use crate::switches;
use crate::theme::{BACK, HOVERED, IVORY, PANEL, RAISED, SLATE, Type, colour};
use crate::widgets::{Button, Cut, caption, gradient, keep_moving, segments, write};

/// The keys shown, and those shown where each would be too narrow for its name.
const WIDE: RangeInclusive<u8> = 36..=84;
const NARROW: RangeInclusive<u8> = 43..=77;
const WIDE_FROM: f32 = 500.0;
/// What one click plays, in semitones from its key.
const CHORDS: [(&str, &[i8]); 3] =
    [("Note", &[0]), ("Major", &[-12, -5, 0, 4]), ("Minor", &[-12, -5, 0, 3])];
const AUDITION_SECONDS: f64 = 0.8;

#[derive(Default)]
pub struct Keys {
    chord: usize,
    /// The key under the pointer while it is down, and all that it has pressed.
    held: Option<u8>,
    down: Vec<u8>,
    /// The pointer holds down the switch that has this key.
    switch: Option<u8>,
    /// When a note that no pointer holds will end.
    until: Option<f64>,
}

impl Keys {
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, cx: &mut UiContext<'_>) {
        let mut head = rect.cut_top(22.0);
        rect.cut_top(6.0);
        let tip = "What one click on the keyboard plays";
        let tabs = CHORDS.map(|(name, _)| Button::new(name).kind(Type::Small).tip(tip));
        self.chord = segments(ui, head.cut_right(156.0), &tabs, self.chord).unwrap_or(self.chord);
        head.cut_right(6.0);
        switches::pedals(ui, &mut head, cx);
        switches::line(ui, &mut head, cx);
        caption(ui, head, "Keyboard");
        self.switch(switches::keys(ui, rect.cut_left(switches::WIDTH)), &**cx.backend);
        rect.cut_left(8.0);

        let range = if rect.width() < WIDE_FROM { NARROW } else { WIDE };
        let mut keys: Vec<_> = range.clone().map(|key| (key, place(rect, &range, key))).collect();
        keys.sort_by_key(|&(key, _)| is_black(key));
        let mut is_touched = false;
        for &(key, place) in &keys {
            let response = ui.interact(place, ui.scope_id().with(("key", key)), Sense::DRAG);
            let name = key_name(key);
            response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));
            is_touched |= response.is_pointer_button_down_on();
            let holds =
                |section: &Section| cx.meters.sections[*section as usize].keys >> key & 1 == 1;
            let lit = Section::ALL.into_iter().find(holds).map(colour);
            draw(ui, place, key, lit, response.contains_pointer() && response.hovered());
            if key % 12 == 0 {
                let foot = place.with_min_y(place.bottom() - 16.0).expand2(vec2(2.0, 0.0));
                write(ui, foot, Align::Center, &name, Type::Small, HOVERED);
            }
        }
        gradient(
            ui.painter(),
            rect.with_max_y(rect.top() + 6.0),
            BACK.gamma_multiply(0.5),
            Color32::TRANSPARENT,
        );

        let pointer = ui.input(|input| input.pointer.interact_pos()).filter(|_| is_touched);
        let under = pointer.and_then(|pointer| {
            let (key, place) =
                keys.iter().rfind(|(_, place)| place.expand(0.5).contains(pointer))?;
            Some((*key, remap_clamp(pointer.y, place.y_range(), 0.45..=0.9)))
        });
        let is_over = self.until.is_some_and(|until| ui.input(|input| input.time) > until);
        if under.map(|(key, _)| key) != self.held || is_over {
            self.lift(&**cx.backend);
            if let Some((key, velocity)) = under {
                self.held = Some(key);
                self.press(&**cx.backend, key, CHORDS[self.chord].1, velocity);
            }
        }
        if self.until.is_some() {
            keep_moving(ui);
        }
    }

    fn switch(&mut self, key: Option<u8>, backend: &dyn Backend) {
        if key != self.switch {
            self.switch.inspect(|&key| backend.send(UiCommand::Lift { key }));
            key.inspect(|&key| backend.send(UiCommand::Press { key, velocity: 1.0 }));
            self.switch = key;
        }
    }

    /// Sings one short note in the middle of a section's range.
    pub fn audition(&mut self, ui: &Ui, backend: &dyn Backend, section: Section) {
        self.lift(backend);
        let key = [72, 64, 57, 48][section as usize];
        self.press(backend, key, &[0], 0.7);
        self.until = Some(ui.input(|input| input.time) + AUDITION_SECONDS);
    }

    pub fn lift(&mut self, backend: &dyn Backend) {
        self.switch(None, backend);
        self.down.drain(..).for_each(|key| backend.send(UiCommand::Lift { key }));
        (self.held, self.until) = (None, None);
    }

    fn press(&mut self, backend: &dyn Backend, root: u8, chord: &[i8], velocity: f32) {
        // Below the keyboard lie the keys that switch between lines of the words.
        let keys = chord.iter().map(|&step| root.saturating_add_signed(step));
        self.down.extend(keys.filter(|&key| key >= *WIDE.start()));
        self.down.iter().for_each(|&key| backend.send(UiCommand::Press { key, velocity }));
    }
}

fn is_black(key: u8) -> bool {
    matches!(key % 12, 1 | 3 | 6 | 8 | 10)
}

fn place(board: Rect, range: &RangeInclusive<u8>, key: u8) -> Rect {
    let whites = |below: u8| (*range.start()..below).filter(|&key| !is_black(key)).count();
    let white = board.column(whites(key), whites(range.end() + 1), 1.0);
    if !is_black(key) {
        return white;
    }
    let width = (board.width() / whites(range.end() + 1) as f32 * 0.3).round() * 2.0 + 1.0;
    let corner = white.left_top() - vec2((width + 1.0) / 2.0, 0.0);
    Rect::from_min_size(corner, vec2(width, (board.height() * 0.58).round()))
}

fn draw(ui: &Ui, place: Rect, key: u8, lit: Option<Color32>, is_hovered: bool) {
    let own = if is_black(key) { BACK } else { IVORY.lerp_to_gamma(PANEL, 0.1) };
    let fill = lit.unwrap_or(if is_hovered { own.lerp_to_gamma(SLATE, 0.35) } else { own });
    let corners = CornerRadius { nw: 0, ne: 0, sw: 3, se: 3 };
    ui.painter().rect_filled(place, corners, if is_black(key) { BACK } else { fill });
    if is_black(key) {
        let top = Rect::from_min_max(place.min + vec2(1.5, 0.0), place.max - vec2(1.5, 4.0));
        ui.painter().rect_filled(top, corners, if fill == own { RAISED } else { fill });
    }
}
