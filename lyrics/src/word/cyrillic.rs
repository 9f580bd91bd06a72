//! Cyrillic letters, and the Latin ones that stand for them in a spelling and in a word list's
//! keys. The build script reads this file too.

/// Today's Russian letters for a lower-case letter, which may be an old one or another language's.
pub(crate) fn modern(letter: char) -> impl Iterator<Item = char> {
    let others = match letter {
        'ѣ' | 'є' => "е",
        'і' | 'ѵ' | 'ꙇ' => "и",
        'ѳ' => "ф",
        'ѡ' | 'ѻ' | 'ꙍ' | 'ѽ' => "о",
        'ѿ' => "от",
        'ѕ' | 'ꙁ' | 'ꙃ' => "з",
        'ꙋ' | 'ѹ' | 'ѫ' => "у",
        'ѧ' | 'ꙗ' | 'ѩ' => "я",
        'ѭ' => "ю",
        'ꙑ' => "ы",
        'ѯ' => "кс",
        'ѱ' => "пс",
        'ґ' => "г",
        'ј' => "й",
        'љ' => "ль",
        'њ' => "нь",
        'ћ' => "ч",
        'ђ' | 'џ' => "дж",
        _ => "",
    };
    ('а'..='я').contains(&letter).then_some(letter).into_iter().chain(others.chars())
}

/// The usual English transliteration of one of today's letters.
pub(crate) fn latin(letter: char) -> &'static str {
    #[rustfmt::skip]
    const LATIN: [&str; 32] = [
        "a", "b", "v", "g", "d", "e", "zh", "z", "i", "i", "k", "l", "m", "n", "o", "p",
        "r", "s", "t", "u", "f", "kh", "ts", "ch", "sh", "shch", "", "y", "", "e", "yu", "ya",
    ];
    let letter = if letter == 'ё' { 'е' } else { letter };
    LATIN.get((letter as usize).wrapping_sub('а' as usize)).copied().unwrap_or_default()
}
