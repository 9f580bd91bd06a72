//! German numbers as words.

use crate::language::numbers::{Numbers, nth, remainder, thousands};

pub(super) const NUMBERS: Numbers = Numbers {
    cardinal,
    ordinal,
    ordinal_signs: "te ter ten tes tem ste sten",
    abbreviations: "&=und st=Sankt hl=heilige dr=Doktor",
};

const SMALL: &str = "null eins zwei drei vier fünf sechs sieben acht neun zehn elf zwölf dreizehn \
    vierzehn fünfzehn sechzehn siebzehn achtzehn neunzehn";
const TENS: &str = "zwanzig dreißig vierzig fünfzig sechzig siebzig achtzig neunzig";

fn cardinal(number: u32) -> String {
    let rest = |unit| remainder(number, unit, cardinal);
    match number {
        0..20 => nth(SMALL, number).to_owned(),
        20..100 if number.is_multiple_of(10) => nth(TENS, number / 10 - 2).to_owned(),
        20..100 => {
            format!("{} und {}", rest(10).replace("eins", "ein"), nth(TENS, number / 10 - 2))
        }
        100..200 => format!("hundert {}", rest(100)),
        200..1000 | 1100..2000 => format!("{} hundert {}", cardinal(number / 100), rest(100)),
        _ => thousands(number, cardinal, ["tausend", "tausend", "eine Million", "Millionen"]),
    }
}

fn ordinal(number: u32, sign: &str) -> Option<String> {
    let stem = match number {
        1 => "ers".to_owned(),
        3 => "drit".to_owned(),
        7 => "sieb".to_owned(),
        8 => "ach".to_owned(),
        ..20 => cardinal(number),
        _ => format!("{}s", cardinal(number).trim_end()),
    };
    Some(stem + sign.trim_start_matches('s'))
}
