//! The rules for French consonant letters, but for the silent ones that `endings` finds.

use cantoria_dsp::Phoneme::*;

use super::rule::Rule;

#[rustfmt::skip]
pub(super) fn rules(letter: char) -> &'static [Rule] {
    match letter {
        'b' => &[("", "bb", "", &[B]), ("", "b", "s|t", &[P]), ("", "b", "", &[B])],
        'c' => &[
            ("", "ch", "r|l|n|oeur|ora|ori|oré|aos|est", &[K]), ("#é", "ch", "o$", &[K]),
            ("#ar|#eu", "ch", "ang|aï|aris|éo", &[K]), ("#or|#psy", "ch", "id|o|ia", &[K]),
            ("", "ch", "", &[Sh]),
            ("#se", "c", "ond", &[G]),
            ("", "c", "F", &[S]), ("", "c", "cF", &[K]), ("", "c", "c|q|k", &[]),
            ("", "c", "", &[K]),
        ],
        'ç' => &[("", "ç", "", &[S])],
        'd' => &[("", "dd", "", &[D]), ("", "dj", "", &[Dzh]), ("", "d", "", &[D])],
        'f' => &[("", "ff", "", &[F]), ("", "f", "", &[F])],
        'g' => &[
            ("#sta|#dia|#", "g", "n", &[G]), ("", "gn", "", &[Ny]),
            ("#ai|#lin", "g", "uill|uis", &[G]), ("", "g", "uë", &[G]), ("", "gu", "V", &[G]),
            ("#lon|#vin|#doi|#san", "g", "t|s", &[]),
            ("", "g", "F", &[Zh]), ("", "g", "gF", &[G]), ("", "gg", "", &[G]), ("", "g", "", &[G]),
        ],
        'j' => &[("", "j", "", &[Zh])],
        'k' => &[("", "k", "", &[K])],
        'l' => &[
            ("#vi|#mi|tranqui|#li|#gi|disti|osci|achi|#pupi|bidonvi", "ll", "", &[L]),
            ("#i", "ll", "", &[L]), ("i", "ll", "", &[J]), ("", "ll", "", &[L]),
            ("ai|ei|eui|oui|oei", "l", "$", &[J]), ("#fi", "l", "s#", &[]),
            ("genti", "l", "h", &[J]), ("au", "l", "t#|x#|d#", &[]), ("#pou", "l", "s#", &[]),
            ("", "l", "", &[L]),
        ],
        'm' => &[("", "mm", "", &[M]), ("", "m", "", &[M])],
        'n' => &[("", "nn", "", &[N]), ("", "n", "", &[N])],
        'p' => &[
            ("", "ph", "", &[F]), ("", "pp", "", &[P]),
            ("#se", "p", "t#|ti", &[]), ("#ba|com|scul|dom|prom|exem", "p", "t", &[]),
            ("", "p", "", &[P]),
        ],
        'q' => &[("#a|#é", "qu", "arel|ati|ateu", &[K, W]), ("", "qu", "", &[K]), ("", "q", "", &[K])],
        'r' => &[("", "rr", "", &[Tap]), ("", "r", "", &[Tap])],
        's' => &[
            ("", "sch", "", &[Sh]), ("", "sh", "", &[Sh]), ("", "ss", "", &[S]),
            ("", "sc", "F", &[S]), ("", "sç", "", &[S]),
            ("#para|#vrai|#tourne|#entre|#anti|#contre", "s", "ol|embl|ens", &[S]),
            ("V", "s", "V", &[Z]), ("#tran", "s", "V", &[Z]),
            ("", "s", "", &[S]),
        ],
        't' => &[
            ("", "tch", "", &[Tsh]), ("", "tt", "", &[T]), ("#mon", "t", "ré|mar", &[]),
            ("s|x|#|#é|#sen|#por|#chan|#par|#sor|#res|#je", "t", "ions#", &[T]),
            ("s|x|#", "t", "", &[T]),
            ("", "t", "ion|ieu|iel|ial|iau|ience", &[S]),
            ("#pa|#impa|#ini|#balbu|#insa|#quo|#véni|#égyp", "t", "iV", &[S]),
            ("cra|ma|phé|nu|ner|cé|ba", "t", "ie$", &[S]),
            ("", "t", "", &[T]),
        ],
        'v' => &[("", "v", "", &[V])],
        'w' => &[("", "w", "ag", &[V]), ("", "w", "", &[W])],
        'x' => &[
            ("#soi|#bru", "x", "ant|ell", &[S]), ("#deu|#si|#di", "x", "iè", &[Z]),
            ("#si|#di", "x", "#", &[S]), ("#au", "x", "q", &[]),
            ("#e|#ine|#|#he|#rée", "x", "V|h", &[G, Z]), ("", "x", "cF|s", &[K]),
            ("", "x", "", &[K, S]),
        ],
        'z' => &[("", "zz", "", &[Z]), ("", "z", "", &[Z])],
        _ => &[],
    }
}
