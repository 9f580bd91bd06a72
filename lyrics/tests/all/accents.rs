use cantoria_dsp::Lyric;
use cantoria_lyrics::Language::*;

use crate::{check, words};

#[test]
fn british_choirs_drop_the_r_and_keep_the_yod() {
    check(BritishEnglish, "new dance = nju dɑns | Lord God = lɔd ɡɒd | father = fɑ.ðə | dear = dɪə
        for ever = fɔɹ ɛ.və | sorrow = sɒ.ɹoʊ | glory = ɡlɔ.ɹi | cross = kɹɒs | last = lɑst | hast = hæst
        hand = hænd | earth = ɜθ | fi-re = faɪ.ə | was = wɒz | duty = dju.ti | do = du | marry = mæ.ɹi
        all = ɔl | thought = θɔt | courage = kʌ.ɹədʒ | joy = dʒɔɪ | the earth = ði ɜθ");
}

#[test]
fn german_choirs_sing_latin_with_their_own_letters() {
    check(
        GermanLatin,
        "pacem = pa.tsɛm | Agnus Dei = aɡ.nʊs de.i | qui tollis = kvi tɔ.lɪs
        coeli = tsø.li | excelsis = ɛk.tsɛl.zɪs | Kyrie = ky.ɾi.ɛ | Sanctus = zaŋk.tʊs
        regina = ɾe.ɡi.na | hosanna = ho.za.na | gratias = ɡɾa.tsi.as | ecce = ɛk.tsɛ",
    );
}

#[test]
fn german_has_a_clear_l_and_english_a_dark_one() {
    let is_dark = |language| matches!(words(language, "all").entries[0].lyric, Lyric::Sing(it) if it.diction.dark_l);
    assert_eq!([German, GermanLatin, English].map(is_dark), [false, false, true]);
}
