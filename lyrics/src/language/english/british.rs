//! British English as choirs sing it, made from the American reading of a word and its spelling.

use cantoria_dsp::Diction;
use cantoria_dsp::Phoneme::{self, *};

use crate::language::record::{Link, Neighbours, Record, Role};
use crate::word::sounds::{Sound, Sounds};
use crate::word::spelling::Spelling;

pub(crate) static RECORD: Record = Record {
    code: "en-GB",
    name: "British English",
    aliases: &["en-UK", "en-AU", "en-NZ", "british"],
    role: Role::Accent,
    pronounce,
    diction: Diction::BRITISH,
    neighbours: Neighbours { link: Some(link), ..super::RECORD.neighbours },
    ..super::RECORD
};

/// The letters around an a that is sung as in "father". The capital is the a, and # a word's edge.
const BROAD_A: &str = "Aft Aff# Affs# girAff hAlf hAlv cAlf cAlv lAugh drAught grAph# grAphs# \
    pAth# pAths pAthw pAthl bAth# bAths bAthr lAth# wrAth rAther brAss clAss# clAsse clAssr glAss grAss \
    pAss# pAsse pAssing pAssov pAssp Asp# Asps Asped Asping Ask Ast# Asts Asted Asting Astle Asten \
    Aster Astor Astur Asty Astl vAstn fAstn Astest advAnc chAnc dAnc glAnc lAnc prAnc \
    trAnc frAnce enhAnc Answer #Aunt chAnt grAnt plAnt slAnt cAnt# shAnt# advAntag brAnch blAnch \
    stAnch avalAnch commAnd demAnd remAnd reprimAnd slAnder chAndl sAmpl exAmpl banAna morAle";
/// These have the letters of a broad a, but not its sound.
const FLAT_A: &str = "hast passenger passengers aster asp gaff bombast enthusiast lancet lancelot \
    alaska asterisk asteroid";
/// Other vowels in which the two accents part, in patterns of the same kind.
#[rustfmt::skip]
const OWN_VOWELS: [(&str, &[Phoneme]); 8] = [
    ("#Of# #frOm# #wAs# #wAsn #whAt #becAuse #wAnt #wAsh #wAtch #wAnd #cOugh #trOugh #gOne# #shOne# \
      #lAurel #Austr #sAusage knOwledg #wArrior #wArrant #quArr bOdy#", &[RoundA]),
    ("#wAter", &[OpenO]),
    ("#bEen#", &[I]),
    ("#Either #eIther #nEither #neIther fertIle# hostIle# fragIle# futIle# missIle#", &[A, LaxI]),
    ("#tomAto #vAse #clErk #dErby", &[BackA]),
    ("#lEisure #leIsure #zEbra", &[OpenE]),
    ("#prIvacy #vItamin #dYnast", &[LaxI]),
    ("#prOgress# #prOcess#", &[O, LaxU]),
];
/// An o before r and a vowel is long in these, and short in others such as "sorrow".
const LONG_OR: &str =
    "glOr stOry stOrie Oral# #chOr Orious Orial Orian Orium Oring Orer Orev Ored Ory# #flOra aurOr";

fn pronounce(word: &Spelling) -> Sounds {
    let american = super::pronounce(word);
    let mut sounds = Sounds::default();
    let mut replaced_letter = None;
    for (index, &sound) in american.iter().enumerate() {
        let at = sound.at();
        let own = OWN_VOWELS.iter().find(|own| sound.held && is_at(word, at, own.0));
        if let Some((_, vowels)) = own {
            let first = sounds.len();
            sounds.add(vowels, at);
            sounds.get_mut(first).into_iter().for_each(|vowel| vowel.stressed = sound.stressed);
            replaced_letter = Some(at);
        } else if sound.phoneme == EnglishR && !american.is_vowel(index + 1) {
            // The r leaves a glide after a close or front vowel: "dear", "air", "fire".
            let before = sounds.last().map(|last| last.phoneme);
            if matches!(before, Some(I | LaxI | OpenE | E | U | LaxU)) {
                sounds.push(Sound { held: false, ..Sound::new(Schwa, at) });
            }
        } else if sound.held || !sound.phoneme.is_vowel() || replaced_letter != Some(at) {
            if has_yod(word, &american, index) {
                sounds.add(&[J], at);
            }
            sounds.push(Sound { phoneme: vowel(word, &american, index), ..sound });
        }
    }
    sounds
}

fn vowel(word: &Spelling, american: &Sounds, index: usize) -> Phoneme {
    let (sound, next) = (american[index], american.phoneme(index + 1));
    let (at, count) = (sound.at(), american.syllable_count());
    let r_opens = next == Some(EnglishR) && american.is_vowel(index + 2);
    let is_o = word.at(at) == b'o' && !word.is_one_of(at + 1, "aouw");
    let is_in = |patterns| is_at(word, at, patterns);
    match sound.phoneme {
        BackA if next == Some(EnglishR) && !r_opens => BackA,
        BackA if is_in("Au aU Aw Ough oUgh All Alk") && !is_in("wAllo Allelu") => OpenO,
        BackA if word.at(at) == b'o' || is_in("wA quA") => RoundA,
        // "Sanctuary" and "territory" have no second stress.
        OpenE | OpenO if !sound.stressed && count > 3 && is_in("Ary# Ory# Ery#") => Schwa,
        OpenO if is_o && r_opens && !is_in(LONG_OR) => RoundA,
        OpenO if is_o && next.is_some_and(|next| !next.is_vowel() && next != EnglishR) => RoundA,
        Ash if is_in(BROAD_A) && !word.is_in(FLAT_A) => BackA,
        OpenE if r_opens && is_in("Arr chAri pAra bAron cArol chAra clArit Arab") => Ash,
        Er if r_opens && is_in("hUrr cUrr wOrr Oura oUra Ouri oUri Orough Urro tUrr") => Wedge,
        Er if !sound.stressed && count > 1 && (word.is_one_of(at, "aeor") || is_in("Ure oUr")) => {
            Schwa
        }
        same => same,
    }
}

/// Whether a j comes before this u, as in "new", "duty" and "tune".
fn has_yod(word: &Spelling, american: &Sounds, index: usize) -> bool {
    let (sound, before) = (american[index], american.phoneme(index.wrapping_sub(1)));
    let is_long_u = sound.phoneme == U
        || sound.phoneme == LaxU && american.phoneme(index + 1) == Some(EnglishR);
    let is_spelt_so = word.is_one_of(sound.at(), "uew") && word.before(sound.at()) != b'o';
    let takes_it = matches!(before, Some(T | D | N | Theta))
        || before == Some(S) && is_at(word, sound.at(), "sUme sUming rsUe rsUit nsUe");
    sound.held && is_long_u && is_spelt_so && takes_it
}

/// Whether one of some patterns fits with its capital at a letter.
fn is_at(word: &Spelling, at: usize, patterns: &str) -> bool {
    let capital = word.at(at).to_ascii_uppercase();
    patterns.split_ascii_whitespace().any(|pattern| {
        let Some(offset) = pattern.bytes().position(|sign| sign == capital) else { return false };
        let (before, after) = pattern.as_bytes().split_at(offset);
        let fits = |sign: &u8, at: usize| {
            word.at(at) == if *sign == b'#' { 0 } else { sign.to_ascii_lowercase() }
        };
        before.iter().rev().zip(1..).all(|(sign, back)| fits(sign, at.wrapping_sub(back)))
            && after.iter().zip(at..).all(|(sign, at)| fits(sign, at))
    })
}

/// A final r is sung after all when the next word starts with a vowel.
fn link(link: &Link, sounds: &mut Sounds) {
    super::link(link, sounds);
    let ends_in_r = link.word.letters().ends_with(b"r") || link.word.letters().ends_with(b"re");
    let is_joined =
        !link.is_punctuated && !link.ends_line && sounds.is_vowel(sounds.len().wrapping_sub(1));
    if ends_in_r && is_joined && (link.next_sounds)().is_vowel(0) {
        sounds.add(&[EnglishR], link.word.len() - 1);
    }
}
