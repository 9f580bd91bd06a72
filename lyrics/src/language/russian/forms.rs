//! The forms that tell Russian from Church Slavonic, which share most of their stems.

use super::letters::Letters;
use crate::word::lexicon::Nats;
use crate::word::spelling::Spelling;

/// These endings and common words are usual in one of the two, and rare or missing in the other.
const SLAVONIC_ENDINGS: &str = "аго яго ыя кия шася хуся аху яху аше яше ахом ихом охом хся иша \
    аша яша оша еша еши иши шися ати ити ети яти ути ыти тися щии шии нии вии мии тии щия шия \
    щым ови еви ех ох вах ися ася ося еся юся уся аяй яяй ьми зи ыцы дцы ицы ждь вше ащи ящи ущи \
    ющи юще аще яще уще исте асте ясте яйся лься рче ниче тече вече пче ився вся аяся уяся яяся \
    вию стию тию шею щею цею";
const RUSSIAN_ENDINGS: &str = "ть ться ешь ишь ешься ого ые сь ала ила али яли ела ыла ыли ало \
    ило ыло лся ский ская ское ской ции ция ок ке ье ья ью ают ает яет ует уют ется ются ится \
    ной ном ьная ьно нно чно жно ьше";
const SLAVONIC_WORDS: &str = "яко якоже еси есмь мя тя ми ти ны бо убо аз аще егда внегда иже \
    еже яже юже бысть бых несть мене ея моея твоея своея тамо тако паче обаче зане паки днесь \
    присно вкупе выну вси се тии глагол- быв отче нюже темже приснопам- понеже наипаче дотоле \
    имиже немже нейже егоже емуже ихже идеже есмы вем вемы зде отцем сице сего сея сем сию сему";
/// Russian has these too, but seldom outside a church.
const CHURCH_WORDS: &str = "бого- благоу- благоп- благоч- препод- пресв- пречи- пресла- преди- пречу- премило- всесв- \
    всехва- всебла- всемило- равноапо- чудотвор- святител- угодни- мучени- христов- испрос- сподоб- \
    предст- заступ- ходата- молитв- молени- умоли- прегреш- грехов- дерза- дерзнов- даруй даров- \
    презри призри услыши избави житие жити- сей сия сие сим сих доколе зрите скорб- усердн-";
const RUSSIAN_WORDS: &str = "а у бы что как как- он она оно они только если чтоб- нет тебя меня \
    себя очень тут там здесь где так уж ведь вот для всего всему ее будто опять теперь потом- \
    почему зачем чем чего тот котор- кажд- может надо ничего никогда";
const RUSSIAN_LETTERS: &str = "эё";
/// An ending is only a hint, since other words end so by chance. A church letter is proof.
const ENDING: Nats = 2.5;
const WORD: Nats = 5.0;
const CHURCH_SIGN: Nats = 9.0;

/// What counts against a word's being Russian.
pub(super) fn slavonic(word: &Spelling) -> Nats {
    if word.has_church_sign {
        return CHURCH_SIGN;
    }
    // A common Russian word, such as "дети", has its ending by chance.
    let letters = Letters::of(word);
    let is_common = letters.listed_in(&super::LEXICON).is_some();
    let by_form = cost(word, SLAVONIC_WORDS, if is_common { "" } else { SLAVONIC_ENDINGS });
    if letters.is_in(CHURCH_WORDS) { by_form.max(ENDING) } else { by_form }
}

/// What counts against a word's being Church Slavonic.
pub(crate) fn russian(word: &Spelling) -> Nats {
    let has_letter = Letters::of(word).signs().any(|sign| RUSSIAN_LETTERS.contains(sign));
    if has_letter { WORD } else { cost(word, RUSSIAN_WORDS, RUSSIAN_ENDINGS) }
}

fn cost(word: &Spelling, words: &str, endings: &str) -> Nats {
    let letters = Letters::of(word);
    let length = letters.plain().count();
    let ends_so = |ending: &str| {
        let stem = length.saturating_sub(ending.chars().count());
        stem > 1 && letters.has(stem, ending)
    };
    match word.unfinished {
        false if letters.is_in(words) => WORD,
        false if endings.split_whitespace().any(ends_so) => ENDING,
        _ => 0.0,
    }
}
