//! Latin numbers as words.

use crate::language::numbers::{Numbers, listed_ordinal, thousands, under_a_thousand};

pub(super) const NUMBERS: Numbers =
    Numbers { cardinal, ordinal, ordinal_signs: "us a um", abbreviations: "&=et st=sanctus" };

const SMALL: &str = "nihil unus duo tres quattuor quinque sex septem octo novem decem undecim \
    duodecim tredecim quattuordecim quindecim sedecim septendecim duodeviginti undeviginti";
const TENS: &str =
    "viginti triginta quadraginta quinquaginta sexaginta septuaginta octoginta nonaginta";
const HUNDREDS: &str =
    "centum ducenti trecenti quadringenti quingenti sescenti septingenti octingenti nongenti";
const ORDINAL_STEMS: &str =
    "prim secund terti quart quint sext septim octav non decim undecim duodecim";

fn cardinal(number: u32) -> String {
    match number {
        0..1000 => under_a_thousand(number, [SMALL, TENS, HUNDREDS]),
        _ => thousands(number, cardinal, ["mille", "milia", "milies mille", "milies milia"]),
    }
}

fn ordinal(number: u32, sign: &str) -> Option<String> {
    Some(format!("{}{sign}", listed_ordinal(ORDINAL_STEMS, number)?))
}
