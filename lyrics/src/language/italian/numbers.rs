//! Italian numbers as words.

use crate::language::numbers::{Numbers, listed_ordinal, nth, remainder, thousands};

pub(super) const NUMBERS: Numbers = Numbers {
    cardinal,
    ordinal,
    ordinal_signs: "º ª ° o a",
    abbreviations: "&=e st=santo sta=santa",
};

const SMALL: &str = "zero uno due tre quattro cinque sei sette otto nove dieci undici dodici \
    tredici quattordici quindici sedici diciassette diciotto diciannove";
const TENS: &str = "venti trenta quaranta cinquanta sessanta settanta ottanta novanta";
const ORDINAL_STEMS: &str =
    "prim second terz quart quint sest settim ottav non decim undicesim dodicesim";

fn cardinal(number: u32) -> String {
    let rest = |unit| remainder(number, unit, cardinal);
    match number {
        0..20 => nth(SMALL, number).to_owned(),
        20..100 => {
            let tens = nth(TENS, number / 10 - 2);
            match number % 10 {
                1 | 8 => format!("{}{}", &tens[..tens.len() - 1], rest(10)),
                _ => format!("{tens} {}", rest(10)),
            }
        }
        100..200 => format!("cento {}", rest(100)),
        200..1000 => format!("{} cento {}", cardinal(number / 100), rest(100)),
        _ => thousands(number, cardinal, ["mille", "mila", "un milione", "milioni"]),
    }
}

fn ordinal(number: u32, sign: &str) -> Option<String> {
    let ending = if matches!(sign, "ª" | "a") { 'a' } else { 'o' };
    Some(format!("{}{ending}", listed_ordinal(ORDINAL_STEMS, number)?))
}
