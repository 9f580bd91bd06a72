//! Which letters at the end of a French word are silent.

use super::letters::Letters;

/// Words in -ent that are not a verb's plural, besides those in -ment.
const NASAL_ENT: &str = "cent dent gent lent vent sent ment pent rend accent absent adolescent agent \
    apparent ardent argent arpent auvent avent client compétent conscient inconscient consent content \
    mécontent continent couvent décent différent indifférent diligent dolent indolent éloquent éminent \
    imminent équivalent évident excellent fervent fréquent impatient patient impertinent imprudent \
    prudent impudent incident accident indulgent innocent insolent intelligent négligent occident \
    opulent orient paravent parent transparent pénitent permanent précédent présent président pressent \
    récent repent ressent serpent somnolent souvent strident talent torrent trident turbulent urgent \
    violent -escent -vient tient retient contient soutient maintient appartient obtient détient \
    entretient laurent vincent confident conséquent cohérent concurrent adhérent affluent onguent \
    omnipotent relent régent sergent ingrédient quotient récipient inconvénient chiendent latent";
/// Verbs whose plural ends in -ment.
const SILENT_MENT: &str = "aiment -dorment -forment ferment enferment renferment referment calment \
    charment arment alarment désarment sèment parsèment nomment -animent allument rallument fument \
    parfument consument écument résument assument présument hument -priment estiment riment abîment \
    -clament -flamment rament brament pâment blâment entament germent -firment embaument chôment \
    consomment assomment rythment essaiment";
/// Words whose last consonant is sounded, against the rule for its letter.
const SOUNDED: &str = "fils lis lys hélas jadis ours mars sens os maïs oasis iris myosotis atlas \
    bis cet ex post processus consensus cactus angélus angelus vénus lotus chorus sinus autobus bus virus campus terminus blocus \
    tennis express stress cosmos albatros éros pathos palmarès moeurs tous six dix sud david madrid \
    bagdad alfred caïd sept huit net dot but brut chut zut mat fat ouest christ test août rut luth \
    déficit transit granit zénith internet -act -ect -ict concept abrupt rapt script cap stop cep hop \
    top gaz index silex sphinx lynx phénix onyx larynx styx -ax félix donc zinc club job snob jacob \
    zigzag grog gong foot magnificat stabat";
/// Words whose last c, f or l is silent, and the words in -ect and -act that end in a vowel.
const SILENT_LAST: &str = "-anc -onc estomac tabac porc clerc croc escroc accroc caoutchouc cerf \
    nerf gentil fusil outil sourcil persil saoul soûl cul plomb aplomb";
const SILENT_CT: &str = "respect aspect suspect instinct";
/// Words that end in the sound of "air".
const SOUNDED_ER: &str = "mer fer ver ter cher fier hier amer hiver enfer éther cancer super hyper \
    jupiter lucifer esther pater laser revolver poker leader cuiller outremer vesper \
    -vers tiers sers pers -quiers";

/// Whether the word is a verb in the plural, whose -nt is silent.
pub(super) fn is_plural_verb(word: &Letters) -> bool {
    word.is_in("-ent")
        && word.written > 4
        && (word.is_in(SILENT_MENT) || !word.is_in("-ment") && !word.is_in(NASAL_ENT))
}

/// Whether the word ends in -er or -ers with the sound of é.
pub(super) fn has_silent_r(word: &Letters) -> bool {
    word.is_in("-er -ers") && !word.is_form_in(SOUNDED_ER)
}

/// The index from which the word's letters are silent consonants.
pub(super) fn silent_from(word: &Letters) -> usize {
    let mut end = word.written;
    let last = |end: usize| word.at(end.wrapping_sub(1));
    if word.is_in(SOUNDED) && !word.is_in(SILENT_CT) {
        return end;
    }
    end -= usize::from(matches!(last(end), 's' | 'x' | 'z'));
    if word.is_form_in(SILENT_CT) || word.is_in("oeufs boeufs") {
        return end - if last(end) == 't' { 2 } else { 1 };
    }
    if last(word.written) == 's' && word.is_form_in(SOUNDED) && last(end) != 'u' {
        return end;
    }
    if has_silent_r(word) || word.is_form_in(SILENT_LAST) || word.is_in("vainc -vaincs convainc") {
        return end - 1;
    }
    while matches!(last(end), 't' | 'd' | 'p' | 'g') {
        end -= 1;
    }
    // An abbreviation or a lone letter has nothing else to sing.
    if (0..end).any(|at| word.has(at, "V")) { end } else { word.written }
}
