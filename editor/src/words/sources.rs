//! Words without typing: the clipboard, a file, and some well-known texts.

use std::path::Path;

use cantoria_lyrics::Warning;
use cantoria_score::decode_text;
use egui::{Align, Rect, Ui, vec2};

use crate::browser::Wanted;
use crate::context::UiContext;
use crate::files;
use crate::theme::{CORAL, GAP, IVORY, ROW, SILVER, Type};
use crate::widgets::{Button, Cut, label, menu, menu_item, paragraph, sunken};

/// All the words are read again at each keystroke. This is several oratorios' worth.
pub const MAX_BYTES: usize = 64 << 10;
pub const TOO_LONG: &str = "a text can be up to 64 KiB long";

macro_rules! texts {
    ($($title:literal $language:literal $file:literal,)*) => {
        &[$(($title, $language, include_str!(concat!("../../../assets/texts/", $file, ".txt")))),*]
    };
}

const TEXTS: &[(&str, &str, &str)] = texts! {
    "Ave verum corpus" "Latin" "ave-verum",
    "Amazing grace" "English" "amazing-grace",
    "Ode to Joy" "German" "an-die-freude",
    "Dies irae" "Latin" "dies-irae",
    "Gloria" "Latin" "gloria",
    "Por una mirada" "Spanish" "por-una-mirada",
    "Stille Nacht" "German" "stille-nacht",
    "Va, pensiero" "Italian" "va-pensiero",
    "Cantique de Jean Racine" "French" "cantique-de-jean-racine",
    "Богородице Дево" "Church Slavonic" "bogoroditse-devo",
    "Вечерний звон" "Russian" "vecherniy-zvon",
};

/// Gives words to take the place of the present ones, or asks for a file.
pub fn buttons(ui: &Ui, row: Rect, cx: &mut UiContext<'_>) -> (Option<String>, Option<Wanted>) {
    let mut text = None;
    let paste = Button::new("Paste").tip("Replace the words with the text on the clipboard");
    if paste.at(ui, row.column(0, 3, 6.0)).clicked() {
        text = cx.host.clipboard().map(|text| tidied(&text)).filter(|text| !text.trim().is_empty());
        if text.is_none() {
            cx.show_problem("The clipboard has no text. Copy some words, then paste again.".into());
        }
    }
    let load = Button::new("Load…").tip("Replace the words with those of a text file");
    let wanted = load.at(ui, row.column(1, 3, 6.0)).clicked().then_some(Wanted::Words);
    let texts = Button::new("Texts").tip("Well-known words in the public domain").menu();
    menu(&texts.at(ui, row.column(2, 3, 6.0)), 220.0, |ui| {
        for &(title, language, words) in TEXTS {
            if menu_item(ui, title, language, false).clicked() {
                text = Some(tidied(words.trim_end()));
            }
        }
    });
    (text, wanted)
}

/// Stands where the syllables will be, while there is nothing to sing.
pub fn empty_page(ui: &Ui, rect: Rect, warnings: &[Warning]) -> Option<String> {
    sunken(ui, rect);
    let mut room = Rect::from_center_size(rect.center(), vec2(300.0, 230.0));
    label(ui, room.cut_top(32.0), Align::Center, "Give the choir its words", Type::Sung, IVORY);
    room.cut_top(GAP);
    let advice = "Press a key and it sings “ah”. Type or paste a verse, and each key sings the next \
                  syllable. Or start with one of these:";
    let (text, ink) = warnings.first().map_or((advice, SILVER), |first| (&first.message, CORAL));
    let height = paragraph(ui, room, Align::Center, text, ink);
    room.cut_top(height + 2.0 * GAP);
    let mut chosen = None;
    for &(title, _, words) in &TEXTS[..3] {
        let name = format!("Start with {title}");
        let place = room.cut_top(ROW + 4.0).shrink2(vec2(55.0, 0.0));
        if Button::new(title).named(&name).kind(Type::Verse).at(ui, place).clicked() {
            chosen = Some(tidied(words.trim_end()));
        }
        room.cut_top(6.0);
    }
    chosen
}

/// The error names the file and the cause.
pub fn read(path: &Path) -> Result<String, String> {
    let text = files::read(path, MAX_BYTES).and_then(|bytes| {
        let text = with_plain_hyphens(&decode_text(&bytes));
        if text.contains(|sign: char| sign.is_control() && !sign.is_whitespace()) {
            Err("it is not plain text. A score opens on the Score page".to_owned())
        } else if bytes.len() > MAX_BYTES {
            Err(TOO_LONG.to_owned())
        } else if text.trim().is_empty() {
            Err("the file is empty".to_owned())
        } else {
            Ok(tidied(text.trim_end()))
        }
    });
    text.map_err(|cause| format!("Cannot load {}: {cause}.", files::name_of(path)))
}

/// Word writes its hyphens as control characters, which a text box cannot show.
fn with_plain_hyphens(text: &str) -> String {
    text.replace('\u{1e}', "-").replace('\u{1f}', "\u{ad}")
}

/// With plain line ends, and no other control characters but tabs.
pub fn tidied(text: &str) -> String {
    let text = with_plain_hyphens(text).replace("\r\n", "\n").replace('\r', "\n");
    text.replace(|sign: char| sign.is_control() && !"\n\t".contains(sign), "")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_text_is_detected_as_its_language_and_has_no_problems() {
        for &(title, language, text) in TEXTS {
            let words = cantoria_lyrics::read(text, &None.into());
            assert_eq!(
                (words.language.name(), &words.warnings[..]),
                (language, &[][..]),
                "{title}"
            );
        }
    }
}
