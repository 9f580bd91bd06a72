use cantoria_lyrics::Language::Latin;

use crate::{check, notes, stresses};

#[test]
fn c_g_and_sc_are_soft_before_e_i_y_ae_and_oe() {
    check(
        Latin,
        "pacem = pa.tʃɛm | caeli = tʃɛ.li | coeli = tʃɛ.li | corda = kɔr.da | ecce = ɛt.tʃɛ",
    );
    check(Latin, "regina = rɛ.dʒi.na | ergo = ɛr.ɡɔ | suscipe = su.ʃi.pɛ | esca = ɛ.ska");
}

#[test]
fn gn_is_one_sound() {
    check(Latin, "agnus = a.ɲus | ag-nus = a.ɲus | magnificat = ma.ɲi.fi.kat");
}

#[test]
fn ti_before_a_vowel_is_tsi_unless_s_t_or_x_comes_first() {
    check(Latin, "gratia = ɡɾa.tsi.a | hostia = ɔ.sti.a | mixtio = mik.sti.ɔ | tibi = ti.bi");
}

#[test]
fn ae_and_oe_are_one_vowel_unless_they_are_parted() {
    check(Latin, "saecula = sɛ.ku.la | sæcula = sɛ.ku.la | sǽcula = sɛ.ku.la | CŒLUM = tʃɛ.lum");
    check(Latin, "Israel = is.ɾa.ɛl | Michaël = mi.ka.ɛl | poeta = pɔ.ɛ.ta | a-er = a.ɛr");
}

#[test]
fn au_and_eu_hold_their_first_vowel() {
    assert_eq!(notes(Latin, "lauda euge meus"), "laːu daː ɛːu dʒɛː mɛː uːs");
}

#[test]
fn x_xc_and_ex() {
    check(Latin, "dixit = dik.sit | excelsis = ɛk.ʃɛl.sis | excussorum = ɛk.skus.sɔ.ɾum");
    check(Latin, "exaudi = ɛɡ.zau.di | exspecto = ɛk.spɛk.tɔ");
}

#[test]
fn j_and_consonant_i() {
    check(Latin, "Jesu = jɛ.zu | Iesu = jɛ.zu | eius = ɛ.jus | alleluia = al.lɛ.lu.ja");
    check(Latin, "adiuva = ad.ju.va | filii = fi.li.i | quia = kwi.a | Hierusalem = jɛ.ɾu.za.lɛm");
}

#[test]
fn qu_and_ngu() {
    check(Latin, "qui = kwi | cui = ku.i | sanguine = saŋ.ɡwi.nɛ | arguo = ar.ɡu.ɔ");
}

#[test]
fn h_is_silent_except_in_mihi_and_nihil() {
    check(Latin, "homo = ɔ.mɔ | mihi = mi.ki | nihil = ni.kil | cherubim = kɛ.ɾu.bim");
    check(Latin, "prophetas = pɾɔ.fɛ.tas | thronum = tɾɔ.num");
}

#[test]
fn s_is_voiced_between_vowels_and_z_is_dz() {
    check(Latin, "miserere = mi.zɛ.ɾɛ.ɾɛ | passus = pas.sus | Lazaro = la.dza.ɾɔ");
}

#[test]
fn eleison_takes_four_notes_or_three() {
    assert_eq!(notes(Latin, "eleison e-lei-son Ky-rie"), "ɛː lɛː iː zɔːn ɛː lɛːi zɔːn kiː ɾjɛː");
}

#[test]
fn stress_is_as_printed_or_as_it_would_be() {
    let wanted = "ˈDo-mi-ne mi-se-ˈre-re ho-ˈmi-ni-bus Ma-ˈri-a ex-ˈcel-sis lau-ˈda-mus ˈsae-cu-la";
    assert_eq!(
        stresses(Latin, "Domine miserere hominibus Maria excelsis laudamus saecula"),
        wanted
    );
    assert_eq!(stresses(Latin, "mária transítis"), "ˈmá-ri-a tran-ˈsí-tis");
    check(Latin, "Dóminus vobíscum = dɔ.mi.nus vɔ.bi.skum");
}

#[test]
fn the_ordinary_of_the_mass() {
    check(Latin, include_str!("songs/mass.txt"));
}

#[test]
fn ave_maria() {
    check(
        Latin,
        "Ave Maria, gratia plena, Dominus tecum = a.vɛ ma.ɾi.a ɡɾa.tsi.a plɛ.na dɔ.mi.nus tɛ.kum
        benedicta tu in mulieribus = bɛ.nɛ.dik.ta tu in mu.li.ɛ.ɾi.bus
        et benedictus fructus ventris tui, Iesus = ɛt bɛ.nɛ.dik.tus fɾuk.tus vɛn.tɾis tu.i jɛ.zus
        Sancta Maria, Mater Dei = saŋk.ta ma.ɾi.a ma.tɛr dɛ.i
        ora pro nobis peccatoribus = ɔ.ɾa pɾɔ nɔ.bis pɛk.ka.tɔ.ɾi.bus
        nunc et in hora mortis nostrae. Amen = nuŋk ɛt in ɔ.ɾa mɔr.tis nɔ.stɾɛ a.mɛn",
    );
}

#[test]
fn ave_verum() {
    check(
        Latin,
        "Ave verum corpus natum de Maria Virgine = a.vɛ vɛ.ɾum kɔr.pus na.tum dɛ ma.ɾi.a vir.dʒi.nɛ
        vere passum, immolatum = vɛ.ɾɛ pas.sum im.mɔ.la.tum
        in cruce pro homine = in kɾu.tʃɛ pɾɔ ɔ.mi.nɛ
        cuius latus perforatum = ku.jus la.tus pɛr.fɔ.ɾa.tum
        fluxit aqua et sanguine = fluk.sit a.kwa ɛt saŋ.ɡwi.nɛ
        esto nobis praegustatum = ɛ.stɔ nɔ.bis pɾɛ.ɡu.sta.tum
        in mortis examine = in mɔr.tis ɛɡ.za.mi.nɛ",
    );
}
