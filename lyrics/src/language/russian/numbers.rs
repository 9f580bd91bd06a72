//! Russian numbers as words.

use crate::language::numbers::{Numbers, listed_ordinal, thousands, under_a_thousand};

pub(super) const NUMBERS: Numbers = Numbers {
    cardinal,
    ordinal,
    ordinal_signs: "й ый ой я ая е ое го м",
    abbreviations: "&=и св=святой",
};

const SMALL: &str = "ноль один два три четыре пять шесть семь восемь девять десять одиннадцать \
    двенадцать тринадцать четырнадцать пятнадцать шестнадцать семнадцать восемнадцать девятнадцать";
const TENS: &str = "двадцать тридцать сорок пятьдесят шестьдесят семьдесят восемьдесят девяносто";
const HUNDREDS: &str = "сто двести триста четыреста пятьсот шестьсот семьсот восемьсот девятьсот";
const ORDINAL_STEMS: &str =
    "перв втор треть четвёрт пят шест седьм восьм девят десят одиннадцат двенадцат";

fn cardinal(number: u32) -> String {
    match number {
        0..1000 => under_a_thousand(number, [SMALL, TENS, HUNDREDS]),
        _ => {
            // The noun agrees with the last figure of its count.
            let count = if number < 1_000_000 { number / 1000 } else { number / 1_000_000 };
            let [thousand, million] = match (count / 10 % 10, count % 10) {
                (1, _) | (_, 0 | 5..) => ["тысяч", "миллионов"],
                (_, 1) => ["тысяча", "миллион"],
                _ => ["тысячи", "миллиона"],
            };
            let words = thousands(number, cardinal, [thousand, thousand, million, million]);
            words.replace("один тыс", "одна тыс").replace("два тыс", "две тыс")
        }
    }
}

fn ordinal(number: u32, sign: &str) -> Option<String> {
    let ending = match (sign, number) {
        ("й" | "ый" | "ой", 3) => return Some("третий".to_owned()),
        ("й" | "ый" | "ой", 2 | 6..=8) => "ой",
        ("й" | "ый" | "ой", _) => "ый",
        ("я" | "ая", 3) => "я",
        ("я" | "ая", _) => "ая",
        ("е" | "ое", 3) => "е",
        ("е" | "ое", _) => "ое",
        ("го", 3) => "его",
        ("го", _) => "ого",
        (_, 3) => "ем",
        _ => "ом",
    };
    Some(format!("{}{ending}", listed_ordinal(ORDINAL_STEMS, number)?))
}
