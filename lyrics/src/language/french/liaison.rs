//! What a French word gains and loses before the next: liaison and elision.

use cantoria_dsp::Phoneme::{self, *};

use super::endings::{has_silent_r, is_plural_verb};
use super::letters::Letters;
use crate::language::record::Link;
use crate::word::sounds::{Sound, Sounds};

/// Words that allow neither liaison nor elision before them, most for their aspirate h.
const APART: &str = "hach- haie haies haill- hain- haï- hais hait hal- hâl- hamac- hameau- hanch- \
    hand- hang- hant- happ- harang- harass- harc- hard- harem- hareng- harg- haric- harn- harp- \
    hasard- hât- hauss- haut- hav- henn- héraut- hériss- héron- héros hers- hêtre- heurt- hibou- \
    hid- hiérarch- hiss- hoch- holà holland- homard- hongr- hont- hoquet- horde- hors hott- hou- \
    hublot- hué- huer huit huitième hulul- hum hume- humer humant hupp- hurl- hussard- hutte- \
    ha hé ho onze onzième oui ouistiti ah oh eh";
/// Words in hal- that do allow them.
const NOT_APART: &str = "haleine- halluc-";
/// Nouns in the singular, and other words that singers never link.
const NEVER: &str = "et temps printemps corps bois voix fois foi croix choix paix poids prix mois \
    pays paradis repos bras pas palais tapis souris brebis remords velours secours discours cours \
    univers vers envers travers hors alors toujours dehors ailleurs volontiers jésus époux courroux \
    propos héros dos succès progrès cyprès lilas trépas repas fracas -nez riz paris \
    nuit bruit fruit minuit lit esprit appétit habit récit toit endroit doigt droit bout goût \
    salut début front pont mont affront enfant chant amant instant géant néant océan diamant \
    printemps couchant levant courant gant sang rang étang lait souhait portrait attrait trait \
    secret forêt point saut défaut assaut";
/// These are linked although their like are not.
const ALWAYS: &str = "pas est cet fort vingt cent quand grand second profond prend rend attend \
    entend descend répand répond vend tend comprend apprend met permet promet doit soit vient tient \
    revient devient comment tellement vraiment doucement souvent lentement tendrement trop beaucoup";
/// No line ends with these.
const LEANING: &str = "les des mes tes ses ces nos vos aux un mon ton son en saint grand petit";
/// Words whose n is linked and whose vowel stays nasal.
const NASAL_N: &str = "un aucun mon ton son on en bien rien combien commun";
/// Adjectives that are linked as their feminine is sung.
const ORAL_N: &str = "bon plein vain certain prochain soudain lointain ancien moyen divin";

pub(super) fn link(link: &Link, word: &Letters, next: &Letters, sounds: &mut Sounds) {
    let is_open =
        opens_on_vowel(next) && !link.ends_line && (!link.may_end_line || word.is_in(LEANING));
    if !link.is_punctuated && !link.ends_line && !is_open {
        drop_number_ending(word, next, sounds);
    }
    if !is_open {
        return;
    }
    let last_letter = link.word.len() - 1;
    let linked = !link.is_punctuated && add_liaison(word, next, sounds, last_letter);
    // A written syllable keeps its note, and a tie drops its e later.
    let is_elided = !linked && word.is_in("-e") && link.word.cuts.count() == 0;
    if is_elided && sounds.syllable_count() > 1 && sounds.last().is_some_and(|last| last.mute) {
        sounds.remove(sounds.len() - 1);
    }
    if let Some(r) = sounds.last_mut().filter(|last| last.phoneme == Trill && !link.is_punctuated) {
        r.phoneme = Tap;
    }
}

pub(super) fn opens_on_vowel(word: &Letters) -> bool {
    let is_vowel = word.has(0, "V|hV") && !word.has(0, "yV") || word.is_in("yeux yeuse");
    is_vowel && (!word.is_in(APART) || word.is_in(NOT_APART))
}

/// "Six", "dix" and "huit" lose their last sound before a consonant, and "tous" before its noun.
fn drop_number_ending(word: &Letters, next: &Letters, sounds: &mut Sounds) {
    let is_article = next.is_in("les ces mes tes ses nos vos leurs ceux deux trois");
    if word.is_in("six dix huit") && !next.is_in("sept neuf") || word.is_in("tous") && is_article {
        sounds.remove(sounds.len().wrapping_sub(1));
    }
}

/// Sounds a silent last letter, which stands at `at`, and says whether it did.
pub(super) fn add_liaison(word: &Letters, next: &Letters, sounds: &mut Sounds, at: usize) -> bool {
    let Some(last) = sounds.last_mut() else { return false };
    match last.phoneme {
        S if word.is_in("six dix") => last.phoneme = Z,
        F if word.is_in("neuf") && next.is_in("ans heures") => last.phoneme = V,
        _ => {}
    }
    let is_sounded = matches!(last.phoneme, S | Z | T | D | P | K);
    let Some(linked) = latent(word, next).filter(|_| !is_sounded || word.is_in("-es -ent")) else {
        return false;
    };
    if word.is_in(ORAL_N) {
        last.phoneme = match last.phoneme {
            NasalO => OpenO,
            _ if word.is_in("divin") => I,
            _ => OpenE,
        };
    }
    sounds.push(Sound::new(linked, at));
    true
}

fn latent(word: &Letters, next: &Letters) -> Option<Phoneme> {
    let is_fixed =
        word.is_in("nuit") && next.is_in("et") || word.is_in("temps") && next.is_in("en");
    let is_pronoun = next.is_in("il ils elle elles on");
    let is_allowed = is_fixed || word.is_in(ALWAYS) || is_plural_verb(word);
    if word.is_in(NEVER) && !is_allowed {
        return None;
    }
    match word.at(word.written.wrapping_sub(1)) {
        's' | 'x' | 'z' => Some(Z),
        't' if is_allowed || word.is_in("-it -ut -ît -ût -ât -ont -ant -int -tôt") => Some(T),
        'd' if is_allowed => Some(T),
        't' | 'd' if is_pronoun && !word.is_in("-ment") && word.is_in("-ert -end -ort -erd") => {
            Some(T)
        }
        'n' if word.is_in(NASAL_N) || word.is_in(ORAL_N) => Some(N),
        'p' if is_allowed => Some(P),
        'g' if word.is_in("long") => Some(G),
        'r' if has_silent_r(word) && (!word.is_in(NOUNS_IN_ER) || word.is_in(ADJECTIVES_IN_ER)) => {
            Some(Tap)
        }
        _ => None,
    }
}

/// Singers link the r of a verb and of an adjective before its noun, but not that of a noun.
const NOUNS_IN_ER: &str = "-ier berger verger danger rocher clocher baiser foyer oranger bûcher \
    plancher boulanger étranger passager messager cocher archer nocher déjeuner dîner";
const ADJECTIVES_IN_ER: &str = "premier dernier oublier prier crier";
