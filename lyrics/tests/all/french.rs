use cantoria_lyrics::{Language::French, NoteText, read_divided};

use crate::{check, stresses, words};

#[test]
fn vowels_are_nasal_unless_a_vowel_follows() {
    check(French, "un bon vin blanc = œ̃ bɔ̃ vɛ̃ blɑ̃ | bonne = bɔ.nə | ennui = ɑ̃.nɥi | femme = fa.mə
        bien = bjɛ̃ | loin = lwɛ̃ | parfum = par.fœ̃ | automne = o.tɔ.nə | patient = pa.sjɑ̃ | amen = a.mɛn");
}

#[test]
fn endings_are_silent_but_for_the_listed_ones() {
    check(
        French,
        "temps = tɑ̃ | chanter = ʃɑ̃.te | mer = mɛr | fils = fis | pieds = pje | doigt = dwa
        chantent = ʃɑ̃.tə | chantaient = ʃɑ̃.tɛ | souvent = su.vɑ̃ | aiment = ɛ.mə | moment = mɔ.mɑ̃
        soleil = sɔ.lɛj | fille = fi.jə | ville = vi.lə | cœur = kœr | yeux = jø | respect = ɾɛs.pɛ
        accueil = a.kœj | cet = sɛt | cet ange = sɛt ɑ̃.ʒə | néanmoins = ne.ɑ̃.mwɛ̃",
    );
}

#[test]
fn a_mute_e_sounds_when_it_has_a_note() {
    check(
        French,
        "vie = vi | vi-e = vi.ə | lu-ne = ly.nə | é-crire un = e.kɾiɾ œ̃ | Di-eu = di.ø
        belle amie = bɛl a.mi | bel-le~a-mi-e = bɛ.la.mi.ə | p'tit = pti | j'aime = ʒɛ.mə",
    );
    let pieces = ["belle", "rose"].map(|text| NoteText { text, ends_word: true });
    assert_eq!(read_divided(&pieces, &French.into()).ipa(), "bɛl ɾoz");
    assert_eq!(stresses(French, "la lumière"), "la lu-ˈmiè-re");
}

#[test]
fn singers_link_words_but_not_over_a_pause_or_an_aspirate_h() {
    check(
        French,
        "les anges = lez ɑ̃.ʒə | les héros = le e.ɾo | les hommes = lez ɔ.mə | et il = e il
        mon ami = mɔ̃n a.mi | divin enfant = di.vin ɑ̃.fɑ̃ | grand arbre = ɡɾɑ̃t ar.bɾə
        vous, ami = vu a.mi | la nuit est = la nɥi ɛ | belles étoiles = bɛ.ləz e.twa.lə
        dit-il = di.til | prê-te-moi = pɾɛ.tə.mwa | dis-moi = di mwa | dix ans = diz ɑ̃",
    );
    assert_eq!(words(French, "les\nanges").ipa(), "le ɑ̃.ʒə");
}

#[test]
fn the_cantique_de_jean_racine_is_sung_as_choirs_learn_it() {
    let text = include_str!("../../../assets/texts/cantique-de-jean-racine.txt");
    let taught = [
        "vɛrb e.ɡal o tɾɛ o nɔtɾ y.nik ɛs.pe.ɾɑ̃.sə",
        "ʒuɾ e.tɛr.nɛl də la tɛɾ e de sjø",
        "də la pɛ.zi.blə nɥi nu ɾɔ̃.pɔ̃ lə si.lɑ̃.sə",
        "di.vɛ̃ so.vœr ʒɛ.tə syr nu lez jø",
        "ɾe.pɑ̃ syr nu lə fø də ta ɡɾɑ.sə pɥi.sɑ̃.tə",
        "kə tu lɑ̃.fɛr fɥi o sɔ̃ də ta vwa",
        "di.si.pə lə sɔ.mɛj dyn ɑ.mə lɑ̃.ɡi.sɑ̃.tə",
        "ki la kɔ̃.dɥit a lu.bli də te lwa",
        "o kɾist swa fa.vɔ.ɾabl a sə pœ.plə fi.dɛ.lə",
        "pur tə be.nir mɛ̃.tə.nɑ̃ ɾa.sɑ̃.ble",
        "ɾə.swa le ʃɑ̃ kil ɔfɾ a ta ɡlwaɾ i.mɔr.tɛ.lə",
        "e də te dɔ̃ kil ɾə.tur.nə kɔ̃.ble",
    ];
    assert_eq!(words(French, text).ipa(), taught.join(" "));
}

fn scored(text: &str) -> String {
    let pieces = text.split_inclusive([' ', '-']).map(|piece| NoteText {
        text: piece.trim_end_matches([' ', '-']),
        ends_word: !piece.ends_with('-'),
    });
    read_divided(&pieces.collect::<Vec<_>>(), &French.into()).ipa()
}

#[test]
fn a_scores_hyphen_may_join_two_words() {
    assert_eq!(scored("au Très-Haut"), "o tɾɛ.o");
    assert_eq!(scored("tout-puis-sant"), "tu.pɥi.sɑ̃");
    assert_eq!(scored("grand-mè-re"), "ɡɾɑ̃.mɛ.ɾə");
    assert_eq!(scored("par-des-sus"), "par.də.sy");
    assert_eq!(scored("tou-tes gran-deurs"), "tu.tə ɡɾɑ̃.dœr");
}
