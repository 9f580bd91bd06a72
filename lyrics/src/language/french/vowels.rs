//! The rules for French vowel letters. The first that fits wins; `letters` explains the patterns.

use cantoria_dsp::Phoneme::*;

use super::rule::Rule;

/// What follows a glide: a vowel that is not a mute e.
const SOUNDED: &str = "a|â|o|ô|i|î|é|è|ê|ë|u|y|eu|ei|er#|ers#|ez|et$|ed$|eCC|el$|ef$|en$|ex";

#[rustfmt::skip]
pub(super) fn rules(letter: char) -> &'static [Rule] {
    match letter {
        'a' => &[
            ("", "aoû", "", &[U]), ("#s", "aou", "l", &[U]),
            ("#p|#f|#t", "aon", "$", &[NasalA]),
            ("#p", "au", "l#", &[OpenO]), ("#m", "au", "vais", &[OpenO]),
            ("", "au", "r", &[OpenO]), ("", "au", "", &[O]),
            ("", "ain", "N", &[NasalE]), ("", "aim", "N", &[NasalE]),
            ("", "a", "ill|il$", &[A]),
            ("f", "ai", "san|sai|son|seu|sio|sie", &[Schwa]),
            ("vr|#m|bal|ess|dél|#l|#r|#b", "ai", "#", &[OpenE]),
            ("", "ai", "#", &[E]), ("#g|#qu", "ai", "$|e$|eté|té", &[E]),
            ("", "ai", "", &[OpenE]), ("", "aî", "", &[OpenE]),
            ("p", "ay", "s", &[E, I]), ("abb", "ay", "e", &[E, I]),
            ("", "a", "yV", &[OpenE]), ("", "ay", "", &[OpenE]),
            ("", "ae", "#", &[E]),
            ("d", "am", "n", &[BackA]), ("#ad", "am", "#", &[NasalA]), ("", "a", "m$", &[A]),
            ("#né", "an", "moins", &[NasalA]), ("", "an", "N", &[NasalA]), ("", "am", "N", &[NasalA]),
            ("", "a", "", &[A]),
        ],
        'à' => &[("", "à", "", &[A])],
        'â' => &[("", "â", "", &[BackA])],
        'e' => E_RULES,
        'é' => &[("", "é", "", &[E])],
        'è' => &[("", "è", "", &[OpenE])],
        'ê' => &[("", "ê", "", &[OpenE])],
        'ë' => &[("gu", "ë", "$", &[]), ("", "ë", "", &[OpenE])],
        'i' => &[
            // The l that follows is the glide.
            ("a|e|eu|ou|oe", "i", "ll|l$", &[]),
            ("", "in", "N", &[NasalE]), ("", "im", "b|p", &[NasalE]),
            ("Or|bl|cl|fl|gl|pl", "i", SOUNDED, &[I, J]),
            ("", "i", SOUNDED, &[J]),
            ("", "i", "", &[I]),
        ],
        'î' => &[("", "în", "C", &[NasalE]), ("", "î", "", &[I])],
        'ï' => &[("", "ïn", "N", &[NasalE]), ("V", "ï", "V", &[J]), ("", "ï", "", &[I])],
        'o' => &[
            ("", "oeu", "#|x|d|fs", &[Oe]), ("", "oeu", "", &[OpenOe]), ("", "oe", "il", &[OpenOe]),
            ("m", "oe", "ll", &[W, A]), ("p", "oê", "l", &[W, A]), ("#|#f|ph", "oe", "C", &[E]),
            ("#", "oi", "gnon", &[OpenO]),
            ("", "oin", "N", &[W, NasalE]), ("", "oi", "", &[W, A]), ("", "oî", "", &[W, A]),
            ("", "o", "yV", &[W, A]), ("", "oy", "", &[W, A]),
            ("", "ou", "ill|il$", &[U]), ("Or|bl|cl|fl|gl|pl", "ou", "", &[U]),
            ("", "ou", SOUNDED, &[W]),
            ("", "ou", "", &[U]), ("", "où", "", &[U]), ("", "oû", "", &[U]),
            ("", "oo", "l", &[OpenO]), ("f", "oo", "t", &[U]),
            ("#m", "on", "sieur", &[Schwa]), ("aut", "om", "n", &[OpenO]),
            ("", "on", "N", &[NasalO]), ("", "om", "N", &[NasalO]),
            ("#d", "o", "t#", &[OpenO]), ("#gr|#f", "o", "sse", &[O]), ("#z", "o", "ne", &[O]),
            ("", "o", "$|t$|p$|h#|sV|tion", &[O]),
            ("", "o", "", &[OpenO]),
        ],
        'ô' => &[("#h", "ô", "tel|pit", &[OpenO]), ("", "ô", "", &[O])],
        'u' => &[
            ("#parf|#h", "um", "$|b", &[NasalOe]), ("", "u", "m$", &[OpenO]),
            ("", "un", "N", &[NasalOe]), ("", "um", "b|p", &[NasalOe]),
            ("c", "u", "eil", &[]), ("", "u", "yV", &[RoundJ, I]), ("", "u", "i|î|y", &[RoundJ]),
            ("Or|bl|cl|fl|gl|pl", "u", "", &[Y]), ("g", "u", "ë$", &[Y]),
            ("", "u", SOUNDED, &[RoundJ]),
            ("", "u", "", &[Y]),
        ],
        'ù' | 'û' => &[("", "û", "", &[Y]), ("", "ù", "", &[Y])],
        'ü' => &[("", "ü", "", &[Y])],
        _ => &[
            ("V", "y", "V", &[J]), ("Or|bl|cl|fl|gl|pl", "y", "", &[I]), ("", "y", SOUNDED, &[J]),
            ("", "yn", "N", &[NasalE]), ("", "ym", "b|p|$", &[NasalE]),
            ("", "y", "", &[I]),
        ],
    }
}

#[rustfmt::skip]
const E_RULES: &[Rule] = &[
    ("", "eau", "", &[O]),
    ("g|#j|ss", "e", "a|â|o", &[]),
    ("#", "eu", "#|s#|t#|e$|re#|ss", &[Y]), ("#", "eû", "", &[Y]), ("", "eû", "", &[Oe]),
    ("#j", "eun", "#", &[NasalOe]), ("#v", "eu", "le", &[OpenOe]), ("#m", "eu", "le|ni", &[Oe]),
    ("#monsi|#messi", "eur", "$", &[Oe]), ("#", "eu", "", &[Oe]),
    ("", "eu", "r|l|f|v|il|n|b|pl|gl", &[OpenOe]), ("", "eu", "", &[Oe]),
    ("cu|gu", "e", "il", &[OpenOe]),
    ("", "ein", "N", &[NasalE]), ("", "eim", "N", &[NasalE]),
    ("", "e", "ill|il$|yV", &[OpenE]), ("", "ei", "", &[OpenE]), ("", "ey", "", &[OpenE]),
    ("#f", "e", "mme", &[A]), ("#sol", "e", "nn", &[A]), ("L", "e", "mment#", &[A]),
    ("#", "e", "nivr|norg|namour|nnui|nnuy|nnobl", &[NasalA]),
    ("#|#r", "em", "m", &[NasalA]),
    ("#am|#hym|#éd|#ed|#abdom|#poll|#lich|#spécim|#carm", "e", "n$", &[OpenE]),
    ("i|é|y|ï|#exam", "en", "$", &[NasalE]),
    ("#bi|#chi|#ag|#b", "en", "fai|tôt|ve|s|da|j", &[NasalE]),
    ("vi|ti", "en", "dr", &[NasalE]), ("vi", "en", "t#", &[NasalE]),
    ("#ti|#reti|#conti|#souti|#mainti|#apparti|#obti|#déti|#entreti", "en", "t#", &[NasalE]),
    ("", "e", "m$", &[OpenE]),
    ("", "en", "N", &[NasalA]), ("", "em", "N", &[NasalA]), ("#", "en", "h", &[NasalA]),
    ("#", "e", "t#", &[E]), ("#", "est", "#", &[OpenE]), ("#", "e", "s#", &[OpenE]),
    ("#l|#d|#m|#t|#s|#c", "e", "s#", &[E]), ("#l|#d|#m", "es", "quel|dame|demoi", &[E]),
    ("#", "e", "h#|K", &[E]), ("#m", "e", "ssieurs", &[E]),
    // An e after a vowel is silent inside a word: "dévouement".
    ("", "e", "$", &[Schwa]), ("qu|gu", "e", "K", &[Schwa]),
    ("ai|oi|ou|Ci|Cu", "e", "ment|ra|ro|rie|rez|té", &[]),
    ("", "e", "z#|d$|ds#", &[E]), ("#cl", "ef", "$", &[E]),
    ("#r", "e", "ssus", &[E]), ("#r", "e", "ss|stru", &[Schwa]), ("#d", "e", "ssus|ssous", &[Schwa]),
    ("#", "e", "ff|ss", &[E]), ("#d", "e", "ss|sc", &[E]),
    ("", "e", "x", &[OpenE]), ("", "e", "K", &[Schwa]), ("", "e", "V", &[E]),
    ("", "e", "", &[OpenE]),
];
