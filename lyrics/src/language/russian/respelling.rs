//! Letters that Russian does not sing as it writes them.

use super::letters::Letters;

/// Clusters that lose or merge a consonant. `#` is the end of the word.
#[rustfmt::skip]
const CLUSTERS: [(&str, &str); 22] = [
    ("ться#", "тца"), ("тся#", "тца"), ("стн", "сн"), ("здн", "зн"), ("стлив", "слив"),
    ("рдц", "рц"), ("рдч", "рч"), ("лнц", "нц"), ("увств", "уств"), ("равств", "раств"),
    ("нтск", "нск"), ("ндск", "нск"), ("сч", "щ"), ("зч", "щ"), ("жч", "щ"), ("сш", "шш"),
    ("зш", "шш"), ("сж", "жж"), ("зж", "жж"), ("гк", "хк"), ("гч", "хч"), ("тск", "цк"),
];
/// Words in which one cluster has another sound: the words, the cluster, and its sound.
const IRREGULAR: [(&str, &str, &str); 5] = [
    ("что чтоб чтобы ничто", "чт", "шт"),
    ("конечно скучн- нарочно яичниц- скворечн-", "чн", "шн"),
    ("сегодня-", "г", "в"),
    ("бог", "г", "х"),
    ("модел- отел- кафе темп- тест тесты интернет- компьютер- бизнес- теннис- энерг-", "е", "э"),
];
/// Words whose -ого is no ending, and keeps its г.
const HARD_OGO: &str = "много немного намного строго нестрого дорого недорого убого полого ого лого \
    благо чикаго сантьяго";

pub(super) fn respell(letters: &mut Letters, unfinished: bool) {
    for (words, written, sung) in IRREGULAR {
        let from_end = written == "е" && !letters.is_in("темп- тест тесты теннис-");
        let mut places = (0..letters.0.len()).filter(|&at| letters.has(at, written));
        let place = if from_end { places.next_back() } else { places.next() };
        if let Some(at) = place.filter(|_| letters.is_in(words) && !unfinished) {
            letters.replace(at, written.chars().count(), sung);
        }
    }
    let g =
        letters.0.len().wrapping_sub(if letters.signs().next_back() == Some('я') { 4 } else { 2 });
    let is_ending = ["ого#", "его#", "аго#", "яго#", "егося#"]
        .iter()
        .any(|it| letters.has(g.wrapping_sub(1), it));
    if is_ending && !unfinished && !letters.is_in(HARD_OGO) {
        letters.replace(g, 1, "в");
    }
    let mut at = 0;
    while at < letters.0.len() {
        if let Some((written, sung)) = CLUSTERS.iter().find(|(written, _)| letters.has(at, written))
        {
            letters.replace(at, written.trim_end_matches('#').chars().count(), sung);
        }
        at += 1;
    }
}
