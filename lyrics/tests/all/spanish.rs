use cantoria_lyrics::Language::{AmericanSpanish, Spanish};

use crate::{check, notes, stresses};

#[test]
fn c_z_and_qu() {
    check(
        Spanish,
        "casa = ka.sa | cena = θe.na | zapato = θa.pa.to | queso = ke.so | quién = kjen",
    );
    check(Spanish, "acción = ak.θjon | quando = kwan.do | coraçón = ko.ɾa.θon | noche = no.tʃe");
}

#[test]
fn g_j_and_h() {
    check(Spanish, "gato = ɡa.to | gente = xen.te | guerra = ɡe.ra | pingüino = pin.ɡwi.no");
    check(Spanish, "agua = a.ɡwa | jota = xo.ta | hoja = o.xa | ahora = a.o.ɾa | huevo = we.bo");
}

#[test]
fn ll_y_enye_and_x() {
    check(Spanish, "llave = ʎa.be | yo = ʝo | y = i | rey = rei | reyes = re.ʝes | hielo = ʝe.lo");
    check(Spanish, "niño = ni.ɲo | examen = ek.sa.men | México = me.xi.ko | extra = eks.tɾa");
}

#[test]
fn r_is_trilled_first_doubled_and_after_l_n_and_s() {
    check(Spanish, "pero = pe.ɾo | perro = pe.ro | rosa = ro.sa | honra = on.ra | amor = a.moɾ");
    check(Spanish, "alrededor = al.re.de.doɾ | Israel = is.ra.el | subrayar = sub.ra.ʝaɾ");
}

#[test]
fn clusters_open_a_syllable_only_if_they_can_open_a_word() {
    check(Spanish, "hablar = a.blaɾ | siempre = sjem.pɾe | instante = ins.tan.te | isla = is.la");
}

#[test]
fn diphthongs_and_hiatus() {
    check(
        Spanish,
        "cielo = θje.lo | aire = ai.ɾe | ciudad = θju.dad | cuida = kwi.da | buey = bwei",
    );
    check(Spanish, "día = di.a | país = pa.is | leer = le.eɾ | poeta = po.e.ta | oído = o.i.do");
    assert_eq!(notes(Spanish, "hoy muy bien"), "oːi muːi bjeːn");
}

#[test]
fn the_score_may_part_a_diphthong_or_join_a_hiatus() {
    check(Spanish, "su-a-ve = su.a.be | ru-i-do = ru.i.do | a-i-re = a.i.ɾe | glo-ri-a = ɡlo.ɾi.a");
    assert_eq!(notes(Spanish, "ha-bía poe-ta"), "aː biːa poːeː taː");
}

#[test]
fn stress_follows_the_accent_or_the_last_letter() {
    assert_eq!(
        stresses(Spanish, "la canción del árbol cantan reloj carro ahora"),
        "la can-ˈción del ˈár-bol ˈcan-tan re-ˈloj ˈca-rro a-ˈho-ra"
    );
}

#[test]
fn seseo_is_a_choice() {
    check(AmericanSpanish, "cielo azul = sje.lo a.sul | escena = e.se.na | calle = ka.ʝe");
}
