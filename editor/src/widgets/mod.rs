//! The pieces that every panel is made of. Each is drawn in a rectangle that its caller has `cut`.

mod button;
mod cut;
mod dial;
mod frames;
mod icons;
mod menu;
mod text;

pub use button::{Button, segments};
pub use cut::Cut;
pub use dial::{fader, knob, typed_value, value_field};
pub use frames::{
    banner, dialog, field, focus_ring, gradient, keep_moving, name_field, panel, sunken, within,
};
pub use icons::Icon;
pub use menu::{choice, menu, menu_heading, menu_item, param_choice, popup_items};
pub use text::{caption, label, paragraph, width_of, wrapped, write};
