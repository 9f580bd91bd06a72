//! Spanish numbers as words.

use crate::language::numbers::{Numbers, listed_ordinal, nth, remainder, thousands};

pub(super) const NUMBERS: Numbers = Numbers {
    cardinal,
    ordinal,
    ordinal_signs: "º ª ° o a",
    abbreviations: "&=y sta=santa sto=santo sr=señor sra=señora",
};

const SMALL: &str = "cero uno dos tres cuatro cinco seis siete ocho nueve diez once doce trece \
    catorce quince dieciséis diecisiete dieciocho diecinueve veinte veintiuno veintidós veintitrés \
    veinticuatro veinticinco veintiséis veintisiete veintiocho veintinueve";
const TENS: &str = "treinta cuarenta cincuenta sesenta setenta ochenta noventa";
const HUNDREDS: &str = "ciento doscientos trescientos cuatrocientos quinientos seiscientos \
    setecientos ochocientos novecientos";
const ORDINAL_STEMS: &str =
    "primer segund tercer cuart quint sext séptim octav noven décim undécim duodécim";

fn cardinal(number: u32) -> String {
    let rest = |unit| remainder(number, unit, cardinal);
    match number {
        0..30 => nth(SMALL, number).to_owned(),
        30..100 if number.is_multiple_of(10) => nth(TENS, number / 10 - 3).to_owned(),
        30..100 => format!("{} y {}", nth(TENS, number / 10 - 3), rest(10)),
        100 => "cien".to_owned(),
        101..1000 => format!("{} {}", nth(HUNDREDS, number / 100 - 1), rest(100)),
        _ => thousands(number, cardinal, ["mil", "mil", "un millón", "millones"]),
    }
}

fn ordinal(number: u32, sign: &str) -> Option<String> {
    let ending = if matches!(sign, "ª" | "a") { 'a' } else { 'o' };
    Some(format!("{}{ending}", listed_ordinal(ORDINAL_STEMS, number)?))
}
