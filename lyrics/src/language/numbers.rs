//! How a language reads figures, signs and abbreviations aloud.

#[derive(Clone, Copy)]
pub(crate) struct Numbers {
    /// The words for a number up to [`Numbers::LARGEST`], with spaces between them.
    pub cardinal: fn(u32) -> String,
    /// The words for a number that has one of the `ordinal_signs` after it, if they are known.
    pub ordinal: fn(u32, &str) -> Option<String>,
    pub ordinal_signs: &'static str,
    /// A list of `short=long`. After a slash comes the meaning where no name follows.
    pub abbreviations: &'static str,
}

impl Numbers {
    pub const LARGEST: u32 = 999_999_999;

    /// The words for figures such as "10,000" and "1st".
    pub fn figures(&self, text: &str) -> Option<String> {
        let end = text.rfind(|sign: char| sign.is_ascii_digit())? + 1;
        let (digits, sign) = (&text[..end], text[end..].trim_start_matches('.').to_lowercase());
        let mut groups = digits.split([',', '.', '\'', '’']);
        let first = groups.next()?;
        let all = groups
            .try_fold(first.to_owned(), |all, group| (group.len() == 3).then(|| all + group))?;
        let number = all.parse().ok().filter(|&number| number <= Self::LARGEST)?;
        match self.ordinal_signs.split(' ').any(|known| known == sign) {
            _ if sign.is_empty() => Some((self.cardinal)(number)),
            true => (self.ordinal)(number, &sign),
            false => None,
        }
    }

    pub fn abbreviation(&self, short: &str, before_name: bool) -> Option<&'static str> {
        let mut pairs = self.abbreviations.split(' ').filter_map(|pair| pair.split_once('='));
        let long = pairs.find(|pair| pair.0 == short)?.1;
        let (with_name, alone) = long.split_once('/').unwrap_or((long, long));
        Some(if before_name { with_name } else { alone })
    }
}

/// The word at an index of a list, or nothing past its end.
pub(crate) fn nth(list: &'static str, index: u32) -> &'static str {
    list.split_ascii_whitespace().nth(index as usize).unwrap_or_default()
}

/// The word of a list of ordinals that starts at "first".
pub(crate) fn listed_ordinal(list: &'static str, number: u32) -> Option<&'static str> {
    Some(nth(list, number.checked_sub(1)?)).filter(|word| !word.is_empty())
}

/// The words for what is left of a number under a unit, if anything is.
pub(crate) fn remainder(number: u32, unit: u32, cardinal: fn(u32) -> String) -> String {
    if number.is_multiple_of(unit) { String::new() } else { cardinal(number % unit) }
}

/// A number from 1,000 up. The names are for one thousand, several, one million and several.
pub(crate) fn thousands(number: u32, cardinal: fn(u32) -> String, names: [&str; 4]) -> String {
    let (unit, one, many) = if number < 1_000_000 {
        (1000, names[0], names[1])
    } else {
        (1_000_000, names[2], names[3])
    };
    let rest = remainder(number, unit, cardinal);
    match number / unit {
        1 => format!("{one} {rest}"),
        count => format!("{} {many} {rest}", cardinal(count)),
    }
}

/// A number under 1,000, in a language that says its hundreds, tens and units as separate words.
/// The lists start at zero, at twenty and at one hundred.
pub(crate) fn under_a_thousand(number: u32, lists: [&'static str; 3]) -> String {
    let (word, rest) = match number {
        0..20 => (nth(lists[0], number), 0),
        20..100 => (nth(lists[1], number / 10 - 2), number % 10),
        _ => (nth(lists[2], number / 100 - 1), number % 100),
    };
    if rest == 0 { word.to_owned() } else { format!("{word} {}", under_a_thousand(rest, lists)) }
}
