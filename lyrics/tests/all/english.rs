use cantoria_lyrics::Language::English;

use crate::{check, notes, stresses};

#[test]
fn words_come_from_the_dictionary() {
    check(English, "through = θɹu | though = ðoʊ | enough = ɪ.nʌf | Lord = lɔɹd | earth = ɜθ");
}

#[test]
fn a_diphthong_holds_its_first_vowel() {
    assert_eq!(notes(English, "night now joy day go"), "naːɪt naːʊ dʒɔːɪ deːɪ ɡoːʊ");
}

#[test]
fn an_apostrophe_drops_a_vowel() {
    check(English, "heav'n = hɛvn | o'er = ɔɹ | 'tis = tɪz | ev'ry = ɛv.ɹi | pow’r = paʊɹ");
    check(English, "wand'ring = wɑn.dɹɪŋ | lov'd = lʌvd | call'st = kɔlst | comin' = kʌ.mɪn");
    check(English, "th' earth = ðɜθ | thou'rt = ðaʊɹt | ‘love’ = lʌv | angels' = eɪn.dʒəlz");
}

#[test]
fn eth_and_est_go_on_any_verb() {
    check(English, "leadeth = li.dɪθ | hideth = haɪ.dɪθ | singeth = sɪŋ.ɪθ | sitteth = sɪ.tɪθ");
    check(English, "crieth = kɹaɪ.ɪθ | knowest = noʊ.ɪst | doth = dʌθ | saith = sɛθ");
}

#[test]
fn a_word_takes_as_many_notes_as_the_score_gives_it() {
    check(English, "blessed = blɛst | bless-ed = blɛ.sɪd | blessèd = blɛ.sɪd | wing-ed = wɪŋ.ɪd");
    check(English, "fire = faɪɹ | fi-re = faɪ.ɜ | ho-ur = aʊ.ɜ | heav-'n = hɛ.vən");
    check(
        English,
        "ev-ery = ɛv.ɹi | ev-er-y = ɛ.və.ɹi | glo-rious = ɡlɔɹ.jəs | heaven-ly = hɛvn.li",
    );
    check(English, "Lo-ord = lɔ.ɔɹd | lo-ove = lʌ.ʌv | Glo-o-o-ri-a = ɡlɔ.ɔ.ɔ.ɹi.ɑ | no-o = no.oʊ");
}

#[test]
fn unlisted_forms_are_built_from_listed_words() {
    check(English, "dayspring = deɪ.spɹɪŋ | o'erflow = ɔɹ.floʊ | unresting = ʌn.ɹɛ.stɪŋ");
    check(English, "splendour = splɛn.dɜ | shepherd's = ʃɛ.pɜdz | Christ's = kɹaɪsts");
}

#[test]
fn other_words_are_read_by_rule() {
    check(English, "blick = blɪk | frabbing = fɹæ.bɪŋ | snope = snoʊp");
}

#[test]
fn some_words_follow_their_neighbours() {
    check(English, "the earth = ði ɜθ | the world = ðə wɜld | the[D @] earth = ðə ɜθ");
    check(English, "he lives = hi lɪvz | our lives = aʊɹ laɪvz | the wind = ðə wɪnd");
}

#[test]
fn r_in_brackets_is_the_english_one() {
    check(English, "read[r E d] = ɹɛd | [rr a] = ra | [wind=wined] wind = waɪnd");
    check(English, "Israel[I z r a E l] = ɪz.ɹa.ɛl | [beloved=b I l V v d] be-lov-ed = bɪ.lʌ.vɪd");
}

#[test]
fn a_hyphen_between_whole_words_does_not_count_syllables() {
    check(English, "life-giving = laɪf ɡɪ.vɪŋ | well-beloved = wɛl bɪ.lʌ.vɪd | new-born = nu.bɔɹn");
}

#[test]
fn typed_words_are_divided_as_hymnals_divide_them() {
    let wanted = "a-ˈmaz-ing ˈlit-tle ˈev-er ˈbless-ing ˈglo-ry";
    assert_eq!(stresses(English, "amazing little ever blessing glory"), wanted);
}
