//! French numbers as words.

use crate::language::numbers::{Numbers, nth, remainder, thousands};

pub(super) const NUMBERS: Numbers = Numbers {
    cardinal,
    ordinal,
    ordinal_signs: "er re ère e ème eme ième",
    abbreviations: "&=et st=saint ste=sainte mme=madame mlle=mademoiselle",
};

const SMALL: &str = "zéro un deux trois quatre cinq six sept huit neuf dix onze douze treize \
    quatorze quinze seize";
const TENS: &str = "dix vingt trente quarante cinquante soixante";

fn cardinal(number: u32) -> String {
    let rest = |unit| remainder(number, unit, cardinal);
    match number {
        0..17 => nth(SMALL, number).to_owned(),
        21 | 31 | 41 | 51 | 61 => format!("{} et un", cardinal(number - 1)),
        71 => "soixante et onze".to_owned(),
        17..60 => format!("{} {}", nth(TENS, number / 10 - 1), rest(10)),
        60..80 => format!("soixante {}", rest(20)),
        80..100 => format!("quatre vingt {}", rest(20)),
        100..200 => format!("cent {}", rest(100)),
        200..1000 => format!("{} cent {}", cardinal(number / 100), rest(100)),
        _ => thousands(number, cardinal, ["mille", "mille", "un million", "millions"]),
    }
}

fn ordinal(number: u32, sign: &str) -> Option<String> {
    let words = cardinal(number);
    let stem = words.trim_end().trim_end_matches('e');
    Some(match (number, sign, stem.strip_suffix("neuf")) {
        (1, "re" | "ère", _) => "première".to_owned(),
        (1, ..) => "premier".to_owned(),
        (.., Some(before)) => format!("{before}neuvième"),
        _ if stem.ends_with('q') => format!("{stem}uième"),
        _ => format!("{stem}ième"),
    })
}
