//! English numbers as words.

use crate::language::numbers::{Numbers, nth, remainder, thousands};

pub(super) const NUMBERS: Numbers = Numbers {
    cardinal,
    ordinal,
    ordinal_signs: "st nd rd th",
    abbreviations: "&=and st=saint/street mt=mount dr=doctor mr=mister mrs=missus",
};

const SMALL: &str = "zero one two three four five six seven eight nine ten eleven twelve thirteen \
    fourteen fifteen sixteen seventeen eighteen nineteen";
const TENS: &str = "twenty thirty forty fifty sixty seventy eighty ninety";
const IRREGULAR: [(&str, &str); 8] = [
    ("one", "first"),
    ("two", "second"),
    ("three", "third"),
    ("five", "fifth"),
    ("eight", "eighth"),
    ("nine", "ninth"),
    ("twelve", "twelfth"),
    ("y", "ieth"),
];

fn cardinal(number: u32) -> String {
    let rest = |unit| remainder(number, unit, cardinal);
    match number {
        0..20 => nth(SMALL, number).to_owned(),
        20..100 => format!("{} {}", nth(TENS, number / 10 - 2), rest(10)),
        // Most such numbers are years.
        1100..2000 if number % 100 >= 10 => format!("{} {}", cardinal(number / 100), rest(100)),
        100..1000 | 1100..2000 => {
            let and = if number.is_multiple_of(100) { "" } else { "and" };
            format!("{} hundred {and} {}", cardinal(number / 100), rest(100))
        }
        _ => thousands(number, cardinal, ["one thousand", "thousand", "one million", "million"]),
    }
}

fn ordinal(number: u32, _: &str) -> Option<String> {
    let words = cardinal(number);
    let words = words.trim_end();
    let irregular = |(end, new): &(&str, &str)| Some(format!("{}{new}", words.strip_suffix(end)?));
    IRREGULAR.iter().find_map(irregular).or(Some(format!("{words}th")))
}
