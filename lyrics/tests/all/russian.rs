use cantoria_lyrics::Language::{ChurchSlavonic, Russian};
use cantoria_lyrics::{NoteText, detect, read_accented};

use crate::{check, stresses, words};

#[test]
fn consonants_are_soft_and_take_their_neighbours_voice() {
    check(Russian, "мать = matʲ | был = bɨl | жизнь = ʒɨzʲnʲ | семья = sʲɪ.mʲja | хлеб = xlʲɛp
        сделать = zʲdʲɛ.latʲ | всё = fsʲɔ | водка = vɔt.ka | счастье = ɕasʲ.tʲje | солнце = sɔn.tsɛ
        что = ʃtɔ | его = jɪ.vɔ | много = mnɔ.ɡa | в лесу = vlʲɪ.su | в поле = fpɔ.lʲe | из дома = iz dɔ.ma");
}

#[test]
fn stress_comes_from_a_mark_a_list_or_the_music() {
    check(
        Russian,
        "молоко = ma.la.kɔ | за́мок = za.mak | замо́к = za.mɔk | замóк = za.mɔk | идет = i.dʲɔt",
    );
    assert_eq!(stresses(Russian, "дорога золотая"), "до-ˈро-га зо-ло-ˈта-я");
    let pieces = [("фо", false), ("фо", false), ("фом", true)]
        .map(|(text, ends_word)| NoteText { text, ends_word });
    let sung = |accents: &[f32]| read_accented(&pieces, accents, &Russian.into()).ipa();
    assert_eq!(sung(&[1.0, 0.0, 0.5]), "fɔ.fa.fam");
    assert_eq!(sung(&[0.0, 0.0, 1.0]), "fa.fa.fɔm");
    assert_eq!(sung(&[]), "fɔ.fɔ.fɔm");
}

#[test]
fn transliterations_and_old_letters_sound_as_today_s_cyrillic() {
    for (language, modern, others) in [
        (
            Russian,
            "я люблю тебя",
            &["ya lyublyu tebya", "ia liubliu tebia", "ja ljublju tebja"][..],
        ),
        (
            Russian,
            "очи чёрные, ночь",
            &["ochi chyornye, noch'", "oči čërnye, noč", "otschi tschornyje, notsch"],
        ),
        (
            Russian,
            "белый снег и мир",
            &["бѣлый снѣгъ и міръ", "bely sneg i mir", "belyi sneg i mir"],
        ),
        (
            ChurchSlavonic,
            "Господи помилуй",
            &["Gospodi pomiluy", "Gos-po-di po-mi-lui", "гдⷭ҇и поми́лꙋй"],
        ),
    ] {
        for other in others {
            assert_eq!(words(language, other).ipa(), words(language, modern).ipa(), "{other}");
        }
    }
}

#[test]
fn bogoroditse_devo_is_sung_as_choirs_learn_it_in_both_scripts() {
    let taught = "bɔ.ɡɔ.ɾɔ.dʲi.tsɛ dʲɛ.vɔ ra.duj.sʲa bla.ɡɔ.dat.na.ja ma.ɾʲi.jɛ ɡɔ.spɔtʲ stɔ.bɔ.ju \
        bla.ɡɔ.slɔ.vʲɛ.na tɨ vʒɛ.nax i bla.ɡɔ.slɔ.vʲɛn plɔt tɕɾʲɛ.va tvɔ.jɛ.ɡɔ \
        ja.kɔ spa.sa rɔ.dʲi.la je.sʲi duʃ na.ʃɨx";
    let latin = "Bogoroditse Devo, raduysya, blagodatnaya Mariye, Gospod s Toboyu. Blagoslovena Ty v \
        zhenakh, i blagosloven plod chreva Tvoyego, yako Spasa rodila yesi dush nashikh.";
    let divided = "Bo-go-ro-di-tse De-vo, ra-dui-sia, bla-go-dat-na-ia Ma-ri-e, Gos-pod' s To-bo-iu. \
        Bla-go-slo-ve-na Ty v zhe-nakh, i bla-go-slo-ven plod chre-va Tvo-e-go, ia-ko Spa-sa ro-di-la e-si dush na-shikh.";
    for text in [include_str!("../../../assets/texts/bogoroditse-devo.txt"), latin, divided] {
        assert_eq!(detect(text), Some(ChurchSlavonic));
        assert_eq!(words(ChurchSlavonic, text).ipa(), taught);
    }
}

#[test]
fn a_word_that_no_list_has_is_stressed_as_it_is_without_its_prefix() {
    assert_eq!(stresses(Russian, "однозвучно полудорога"), "од-но-ˈзвуч-но по-лу-до-ˈро-га");
    check(Russian, "полудорога = pa.lu.da.ɾɔ.ɡa | расцветали = ras.tsvʲɪ.ta.lʲi");
}

#[test]
fn a_preposition_with_a_note_of_its_own_adds_no_vowel_inside_a_phrase() {
    let sung = |notes: &str| {
        let pieces = notes.split(' ').map(|text| NoteText { text, ends_word: true });
        read_accented(&pieces.collect::<Vec<_>>(), &[], &Russian.into()).ipa()
    };
    assert_eq!(sung("мы в лес"), "mɨ ɨv lʲɛs");
    assert_eq!(sung("сын с ней"), "sɨ ɨns nʲej");
    assert_eq!(sung("В лес"), "və lʲɛs");
    assert_eq!(sung("мы, в лес"), "mɨ və lʲɛs");
}

#[test]
fn everyday_words_are_russian_even_with_a_slavonic_ending() {
    let song = "Луна светит над тихим полем, мой брат купил хлеб, дети играют около реки";
    assert_eq!(detect(song), Some(Russian));
}
