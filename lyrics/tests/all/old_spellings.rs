use cantoria_lyrics::Language::*;

use crate::check;

#[test]
fn old_and_sung_english_is_read() {
    check(
        English,
        "th'an-gel-ic = ðæn.dʒɛ.lɪk | th'un-end-ing = ðʌn.ɛn.dɪŋ | th'e-ter-nal = ðɪ.tɜ.nəl
        lu-lay = lu.leɪ | sal-va-ti-on = sæl.veɪ.ʃi.ən | gra-ci-ous = ɡɹeɪ.ʃi.əs | t'a-dore = tə.dɔɹ
        close thine eyes = kloʊz ðaɪn aɪz | close to = kloʊs tu
        de ribber = də ɹɪ.bɜ | heab'n = hɛbn | chillun = tʃɪ.lən | gwine = ɡwaɪn",
    );
}

#[test]
fn u_and_v_are_one_letter_in_old_prints() {
    check(
        Latin,
        "A-ue uir-go vt = a.vɛ vir.ɡɔ ut | salue = sal.vɛ | DOMINVS = dɔ.mi.nus | tu-a = tu.a
        alleluia = al.lɛ.lu.ja | qvi = kwi",
    );
    check(Italian, "gra-tia ui-uo = ɡɾa.tsja vi.vo | uomo = wɔ.mo | vn = un | avrò = av.ɾɔ");
}

#[test]
fn german_tells_weg_from_the_noun() {
    check(German, "geh weg Ho-si-an-na = ɡe vɛk ho.zi.a.na | Weg = vek | den weg = den vek");
}

#[test]
fn repeated_letters_are_one_sound() {
    check(
        English,
        "Oooh love you = u lʌv ju | aaah = ɑ | mmm = m | hmmm = hm | looove = lʌv | goood = ɡʊd",
    );
    check(Spanish, "aaah = a | oooh = o | mmm = m | leer = le.eɾ");
}
