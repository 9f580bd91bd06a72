//! The one palette and type scale.

use std::sync::{Arc, LazyLock};

use cantoria_dsp::Section;
use egui::epaint::text::VariationCoords;
use egui::style::{ScrollStyle, WidgetVisuals};
use egui::{
    Color32, Context, FontData, FontDefinitions, FontFamily, FontId, Margin, Shadow, Stroke, Style,
    TextStyle, Theme, vec2,
};

// These are the surfaces, from the deepest up.
pub const WELL: Color32 = Color32::from_rgb(0x0E, 0x10, 0x16);
pub const BACK: Color32 = Color32::from_rgb(0x0A, 0x0B, 0x10);
pub const PANEL: Color32 = Color32::from_rgb(0x17, 0x1A, 0x23);
pub const RAISED: Color32 = Color32::from_rgb(0x24, 0x28, 0x35);
pub const HOVERED: Color32 = Color32::from_rgb(0x31, 0x36, 0x47);
pub const LINE: Color32 = Color32::from_rgb(0x29, 0x2D, 0x3B);

// These are the inks.
pub const IVORY: Color32 = Color32::from_rgb(0xF0, 0xEA, 0xDD);
pub const SILVER: Color32 = Color32::from_rgb(0xB4, 0xB8, 0xC6);
pub const SLATE: Color32 = Color32::from_rgb(0x8C, 0x92, 0xA5);
pub const GOLD: Color32 = Color32::from_rgb(0xEB, 0xBC, 0x66);
pub const CORAL: Color32 = Color32::from_rgb(0xFF, 0x96, 0x7A);

pub const fn colour(section: Section) -> Color32 {
    match section {
        Section::Soprano => Color32::from_rgb(0xF4, 0xA3, 0xBA),
        Section::Alto => Color32::from_rgb(0xC2, 0xA8, 0xF5),
        Section::Tenor => Color32::from_rgb(0x7F, 0xD6, 0xC0),
        Section::Bass => Color32::from_rgb(0x82, 0xB6, 0xF5),
    }
}

/// A gap lies between panels, and padding within one.
pub const GAP: f32 = 10.0;
pub const PADDING: f32 = 14.0;
/// The height of a button or a field.
pub const ROW: f32 = 28.0;
pub const CORNER: u8 = 6;
pub const HAIRLINE: Stroke = Stroke { width: 1.0, color: LINE };

static STRONG: LazyLock<FontFamily> = LazyLock::new(|| FontFamily::Name("strong".into()));
static SERIF: LazyLock<FontFamily> = LazyLock::new(|| FontFamily::Name("serif".into()));

/// Inter is for the instrument, and Noto Serif for what is sung: it keeps r and ɾ apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Small,
    Caption,
    Body,
    Strong,
    Value,
    Verse,
    Sign,
    Sung,
}

impl Type {
    pub fn font(self) -> FontId {
        let (size, family) = match self {
            Self::Small => (11.0, &FontFamily::Proportional),
            Self::Caption => (11.0, &*STRONG),
            Self::Body => (13.0, &FontFamily::Proportional),
            Self::Strong => (13.0, &*STRONG),
            Self::Value => (15.0, &*STRONG),
            Self::Verse => (15.0, &*SERIF),
            Self::Sign => (19.0, &*SERIF),
            Self::Sung => (23.0, &*SERIF),
        };
        FontId::new(size, family.clone())
    }
}

/// Gives a new context the fonts and the style, before its first frame.
pub fn install_theme(context: &Context) {
    context.set_fonts(fonts());
    context.set_theme(Theme::Dark);
    context.all_styles_mut(style);
    // The window's scale is the host's to set.
    context.options_mut(|options| {
        options.zoom_with_keyboard = false;
        // Ctrl+Q would close the editor inside the host's window, and leave that empty.
        options.quit_shortcuts.clear();
    });
}

fn fonts() -> FontDefinitions {
    let inter = |weight: f32| {
        let mut font = FontData::from_static(damascene_fonts_inter::INTER_VARIABLE);
        font.tweak.coords = VariationCoords::new([(b"wght", weight)]);
        font
    };
    let serif = FontData::from_static(include_bytes!("../../assets/fonts/NotoSerif-Regular.ttf"));
    let mut fonts = FontDefinitions::empty();
    for (name, font) in [("regular", inter(420.0)), ("strong", inter(600.0)), ("serif", serif)] {
        fonts.font_data.insert(name.to_owned(), Arc::new(font));
    }
    for (family, names) in [
        (FontFamily::Proportional, ["regular", "serif"]),
        (FontFamily::Monospace, ["regular", "serif"]),
        (STRONG.clone(), ["strong", "serif"]),
        (SERIF.clone(), ["serif", "regular"]),
    ] {
        fonts.families.insert(family, names.map(str::to_owned).to_vec());
    }
    fonts
}

fn style(style: &mut Style) {
    style.text_styles.insert(TextStyle::Body, Type::Body.font());
    style.text_styles.insert(TextStyle::Button, Type::Body.font());
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.6;

    let spacing = &mut style.spacing;
    (spacing.item_spacing, spacing.menu_margin) = (vec2(6.0, 2.0), Margin::same(6));
    spacing.tooltip_width = 280.0;
    spacing.scroll = ScrollStyle {
        bar_width: 7.0,
        floating_width: 4.0,
        dormant_handle_opacity: 0.22,
        active_background_opacity: 0.0,
        bar_outer_margin: 2.0,
        ..ScrollStyle::floating()
    };

    let visuals = &mut style.visuals;
    (visuals.window_fill, visuals.window_stroke) = (PANEL, Stroke::new(1.0, HOVERED));
    (visuals.panel_fill, visuals.extreme_bg_color) = (BACK, WELL);
    visuals.menu_corner_radius = 8.into();
    visuals.popup_shadow =
        Shadow { offset: [0, 8], blur: 24, spread: 0, color: Color32::from_black_alpha(150) };
    visuals.weak_text_color = Some(SLATE);
    visuals.selection.bg_fill = GOLD.gamma_multiply(0.3);
    visuals.selection.stroke = Stroke::new(1.0, IVORY);
    // A blinking cursor would keep the window from resting.
    (visuals.text_cursor.stroke, visuals.text_cursor.blink) = (Stroke::new(1.5, GOLD), false);
    let plain = WidgetVisuals {
        bg_fill: RAISED,
        weak_bg_fill: RAISED,
        bg_stroke: HAIRLINE,
        corner_radius: CORNER.into(),
        fg_stroke: Stroke::new(1.0, IVORY),
        expansion: 0.0,
    };
    let widgets = &mut visuals.widgets;
    [widgets.noninteractive, widgets.inactive, widgets.hovered, widgets.active, widgets.open] =
        [plain; 5];
}

#[cfg(test)]
mod tests {
    use cantoria_dsp::Phoneme;
    use cantoria_lyrics::Language;
    use egui::{RawInput, Rgba};

    use super::*;

    #[test]
    fn every_ink_meets_wcag_contrast_on_every_surface() {
        let luminance = |colour: Color32| {
            let linear = Rgba::from(colour);
            0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b() + 0.05
        };
        for ink in [IVORY, SILVER, SLATE, GOLD, CORAL].into_iter().chain(Section::ALL.map(colour)) {
            for surface in [WELL, BACK, PANEL, RAISED] {
                assert!(luminance(ink) / luminance(surface) >= 4.5, "{ink:?} on {surface:?}");
            }
        }
    }

    #[test]
    fn the_fonts_have_every_sign_that_is_shown() {
        let context = Context::default();
        install_theme(&context);
        context.run_ui(RawInput::default(), |_| {}).drop_without_applying_deltas();
        let signs: String = Phoneme::ALL.iter().map(|sound| sound.ipa()).collect();
        let letters = Language::ALL.into_iter().flat_map(Language::accent_letters);
        for sign in signs.chars().chain("ˈː‿−…’".chars()).chain(letters) {
            for font in [Type::Small, Type::Strong, Type::Sung].map(Type::font) {
                assert!(context.fonts_mut(|fonts| fonts.has_glyph(&font, sign)), "{sign}");
            }
        }
    }
}
