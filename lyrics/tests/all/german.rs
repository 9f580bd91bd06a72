use cantoria_lyrics::Language::German;

use crate::{check, notes, stresses};

#[test]
fn vowels_are_long_or_short() {
    check(
        German,
        "Ofen = ʔo.fən | offen = ʔɔ.fən | beten = be.tən | Betten = bɛ.tən | lebt = lept",
    );
    check(
        German,
        "Mond = mont | Buch = bux | mit = mɪt | ihm = ʔim | Seele = ze.lə | Liebe = li.bə",
    );
    assert_eq!(notes(German, "mein Haus heut"), "maːɪn haːʊs hɔːʏt");
}

#[test]
fn umlauts_may_be_typed_with_e() {
    check(German, "schön = ʃøn | schoen = ʃøn | Hütte = hʏ.tə | Huette = hʏ.tə | Haende = hɛn.də");
    check(German, "Bäume = bɔʏ.mə | Baeume = bɔʏ.mə | Feuer = fɔʏ.ɐ | Quelle = kvɛ.lə");
    check(German, "Israel = ʔis.ɾa.el | zuerst = tsu.ʔeɾst | u\u{308}ber = ʔy.bɐ");
}

#[test]
fn sharp_s_follows_a_long_vowel_except_in_old_spellings() {
    check(
        German,
        "groß = ɡɾos | GROSS = ɡɾos | Füße = fy.sə | vergiß = fɛɐ.ɡɪs | daß = das | muß = mʊs | Fluss = flʊs",
    );
}

#[test]
fn ch_follows_its_vowel() {
    check(German, "ich = ʔɪç | Nacht = naxt | Nächte = nɛç.tə | auch = ʔaʊx | euch = ʔɔʏç");
    check(German, "durch = dʊɾç | Christ = kɾɪst | sechs = zɛks | höchste = høçs.tə");
    check(German, "Häuschen = hɔʏs.çən | rauschen = ɾaʊ.ʃən | himmlischen = hɪm.lɪ.ʃən");
}

#[test]
fn ig_is_soft_at_a_syllables_end() {
    check(German, "ewig = ʔe.vɪç | ewige = ʔe.vɪ.ɡə | Ewigkeit = ʔe.vɪç.kaɪt | ew'ge = ʔev.ɡə");
    check(German, "König = kø.nɪç | königlich = kø.nɪk.lɪç | Sieg = zik | Zweig = tsvaɪk");
}

#[test]
fn a_stems_last_consonant_loses_its_voice() {
    check(German, "Tag = tak | Tage = ta.ɡə | und = ʔʊnt | lieblich = lip.lɪç | edle = ʔed.lə");
    check(German, "Haus = haʊs | Hause = haʊ.zə | Röslein = ɾøs.laɪn | Stadt = ʃtat");
}

#[test]
fn st_and_sp_are_hushed_at_the_start_of_a_stem() {
    check(German, "Stern = ʃtɛɾn | Abendstern = ʔa.bənt.ʃtɛɾn | gesprochen = ɡə.ʃpɾɔ.xən");
    check(German, "beste = bɛs.tə | gestern = ɡɛs.tɐn | Knospe = knɔs.pə | Liebster = lips.tɐ");
}

#[test]
fn prefixes_and_compounds_keep_their_own_sounds() {
    check(German, "geben = ɡe.bən | gegeben = ɡə.ɡe.bən | Geist = ɡaɪst | verlassen = fɛɐ.la.sən");
    check(German, "Erde = ʔeɾ.də | erlöst = ʔɛɐ.løst | Gottheit = ɡɔt.haɪt | gehen = ɡe.ən");
    check(German, "Engel = ʔɛŋ.əl | Angesicht = ʔan.ɡə.zɪçt | Lobgesang = lop.ɡə.zaŋ");
}

#[test]
fn endings_are_not_taken_for_stems() {
    check(German, "flehentlich = fle.ənt.lɪç | immerhin = ʔɪ.mɐ.hɪn | verlieren = fɛɐ.li.ɾən");
    check(German, "Vögelein = fø.ɡə.laɪn | überm = ʔy.bɐm | umschlungen = ʔʊm.ʃlʊŋ.ən");
}

#[test]
fn a_stem_that_starts_with_a_vowel_has_a_glottal_onset() {
    check(German, "beachten = bə.ʔax.tən | Verein = fɛɐ.ʔaɪn | herab = hɛ.ɾap | hinaus = hɪ.naʊs");
}

#[test]
fn old_spellings_sound_like_new_ones() {
    check(
        German,
        "Thal = tal | sey = zaɪ | Muth = mut | Thränen = tɾɛ.nən | Heiligthum = haɪ.lɪç.tum",
    );
}

#[test]
fn stress_is_on_the_stem_or_where_a_loan_has_it() {
    let wanted = "ge-ˈfun-den ˈauf-ge-gan-gen Mu-ˈsik Na-ˈtion Fo-ˈrel-le ˈEn-gel";
    assert_eq!(stresses(German, "gefunden aufgegangen Musik Nation Forelle Engel"), wanted);
}

#[test]
fn the_score_decides_how_many_syllables() {
    check(German, "Li-li-e = li.li.ə | Li-lie = li.ljə | e-wige = ʔev.ɡə | Kni-e = kni.ə");
}
