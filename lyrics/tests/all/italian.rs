use cantoria_lyrics::Language::Italian;

use crate::{check, notes, stresses};

#[test]
fn a_double_consonant_ends_one_syllable_and_starts_the_next() {
    check(
        Italian,
        "fato = fa.to | fatto = fat.to | bello = bɛl.lo | acqua = ak.kwa | caro = ka.ɾo",
    );
    check(Italian, "terra = tɛr.ra | faccia = fat.tʃa | oggi = ɔd.dʒi | occhi = ɔk.ki");
}

#[test]
fn gli_gn_and_sc_are_long_between_vowels() {
    check(Italian, "gli = ʎi | figlio = fiʎ.ʎo | gloria = ɡlɔ.ɾja | negligente = ne.ɡli.dʒɛn.te");
    check(Italian, "ogni = oɲ.ɲi | lascia = laʃ.ʃa | scena = ʃɛ.na | schiavo = skja.vo");
}

#[test]
fn the_i_of_ci_and_gi_is_silent_unless_it_is_stressed_or_has_a_note() {
    check(
        Italian,
        "cielo = tʃɛ.lo | già = dʒa | ciò = tʃɔ | magia = ma.dʒi.a | ci-e-lo = tʃi.ɛ.lo",
    );
    check(Italian, "che = ke | ghiaccio = ɡjat.tʃo");
}

#[test]
fn z_and_s_are_voiced_where_singers_voice_them() {
    check(Italian, "grazia = ɡɾat.tsja | senza = sɛn.tsa | mezzo = mɛd.dzo | zefiro = dzɛ.fi.ɾo");
    check(Italian, "rosa = rɔ.za | sdegno = zdeɲ.ɲo | sole = so.le | risuona = ri.swɔ.na");
}

#[test]
fn a_stressed_e_or_o_may_be_open() {
    check(
        Italian,
        "e = e | è = ɛ | perché = per.ke | perchè = per.ke | bene = bɛ.ne | vero = ve.ɾo",
    );
    check(
        Italian,
        "cuore = kwɔ.ɾe | amore = a.mo.ɾe | ruscelli = ruʃ.ʃɛl.li | lentamente = len.ta.men.te",
    );
}

#[test]
fn apostrophes_join_words() {
    check(Italian, "l'amor = la.mor | l’ amor = la.mor | c'è = tʃɛ | s'è = sɛ | ch'io = ki.o");
    check(
        Italian,
        "gl'occhi = ʎɔk.ki | bell'e = bɛl.le | e 'l sol = el sol | dell'anima = del.la.ni.ma",
    );
}

#[test]
fn several_vowels_share_a_note() {
    assert_eq!(notes(Italian, "miei tuoi lui più"), "mjɛːi twɔːi luːi pjuː");
    assert_eq!(notes(Italian, "ad-dio a-iu-to"), "aːd diːo aː juː toː");
    assert_eq!(notes(Italian, "so-pra~i di~a-mor te~e~il"), "soː pɾaːi djaː moːr teːil");
}

#[test]
fn stress() {
    let wanted = "ˈa-ni-ma pie-ˈtà Ma-ˈri-a can-ˈtar ˈsem-bra-no dol-ˈcis-si-mo pa-ˈu-ra ˈfi-glio";
    assert_eq!(
        stresses(Italian, "anima pietà Maria cantar sembrano dolcissimo paura figlio"),
        wanted
    );
}
