//! Italian stress, and what follows from it: which i and u are glides, and which e and o are open.

use cantoria_dsp::Phoneme::*;

use crate::word::sounds::Sounds;
use crate::word::spelling::{Mark, Spelling};

const UNSTRESSED: &str = "a ad ai al che ci col con da dal dei del di e ed fra gli i il in la le lo \
                          ma mi ne nei nel non o per se si su sul ti tra un vi";
/// Endings that put the stress on the last syllable but two. A * stands for any vowel.
const THIRD_LAST: &str = "abil* ibil* evol* issim* esim* ic* iche id* ol* udin* agin* igin* olog* \
    graf* metr* avano evano ivano arono erono irono bbero ssero issero ono cano gano tano rano dano \
    nano vano lano sano mano pano zano atemi atevi atel* etemi itemi andosi endosi andol* endol* \
    ndere ngere ncere ggere scere ttere mpere rrere rdere lgere rgere gliere ivere idere udere \
    lvere mere imi ilo ssono eo ea ee";
const NOT_THIRD_LAST: &str = "uol* iol* dono";
/// Endings that are stressed on the i of a final ia or io.
const STRESSED_I: &str = "eria erie logia logie fia fie onia onie mia sia sie";
/// What follows a stressed e that is close. Any other is open.
const CLOSE_E: &str = "tt* zz* s* ss* sc* sch* re r va vo vi van* te m* mm* vol vol* ggi* gn* cc* nn* rl* \
    rmi rti rsi rvi st* ssero ndic* ng* rc* lt* rm* bbe bbero mbr*";
/// What follows a stressed o that is close. Any other is open.
const CLOSE_O: &str = "r re ri ra n ne ni na s* c* gn* nd* nt* nc* ng* nf* mb* mp* lt* lc* lp* lm* \
    rn* rr* rs* rm* ltr* mm* i*";

/// Where the word proper starts, after an elided article as in "l'anima".
pub(super) fn start_after_article(word: &Spelling) -> usize {
    // "Bell'e" and "car'e" are read as if the e were their own.
    let is_own = |place: usize| place + 1 == word.len() && (0..place).any(|at| word.is_vowel(at));
    let before_vowel =
        |&place: &usize| place > 0 && word.is_one_of(place, "aeiouh") && !is_own(place);
    word.apostrophes.iter().filter(before_vowel).last().unwrap_or(0)
}

pub(super) fn settle(word: &Spelling, sounds: &mut Sounds) {
    let last = word.len().wrapping_sub(1);
    let marked = |at: usize| {
        // A typewriter's accent, as in "pieta'".
        let typed = at == last && word.apostrophes.has(word.len()) && !word.apostrophes.has(0);
        let ending =
            at + 1 == last && !word.listed && ends_with(word, STRESSED_I) && !word.unfinished;
        word.is_accented(at) || typed || ending
    };
    sounds.iter_mut().for_each(|sound| sound.stressed = sound.held && marked(sound.at()));
    join_diphthongs(word, sounds);
    if !sounds.has_stress() && !word.unfinished {
        sounds.stress_from_end(syllables_after_stress(word, sounds));
    }
    for sound in sounds.iter_mut().filter(|sound| sound.stressed) {
        sound.phoneme = match sound.phoneme {
            E if is_open(word, sound.at()) => OpenE,
            O if is_open(word, sound.at()) => OpenO,
            other => other,
        };
    }
    if word.is_in(UNSTRESSED) && !word.is_accented(last) {
        sounds.unstress();
    }
}

fn join_diphthongs(word: &Spelling, sounds: &mut Sounds) {
    for index in 0..sounds.len() {
        let sound = sounds[index];
        if !sound.is_weak() || word.mark(sound.at()) == Mark::Diaeresis {
            continue;
        }
        let next = sounds.get(index + 1).filter(|next| next.held).copied();
        let after_vowel = index > 0 && sounds[index - 1].held;
        // The u of "lui" and the i of "via" are all that can take the stress.
        let alone = index + 2 == sounds.len() && sounds.syllable_count() == 2 && !word.unfinished;
        match next {
            Some(next) if alone && !next.stressed && !after_vowel => sounds[index].stressed = true,
            Some(next) if next.phoneme != sound.phoneme => sounds[index].make_glide(),
            _ if after_vowel => sounds[index].held = sounds[index - 1].phoneme == sound.phoneme,
            _ => {}
        }
    }
}

fn syllables_after_stress(word: &Spelling, sounds: &Sounds) -> usize {
    let ends_held = sounds.last().is_some_and(|last| last.held);
    let own = sounds.iter().filter(|s| s.held && s.at() >= start_after_article(word)).count();
    let third_last = ends_with(word, THIRD_LAST) && !ends_with(word, NOT_THIRD_LAST);
    let back = match ends_held {
        // A word cut short keeps its stress: "amor", "cantar", "nobil".
        false => usize::from(ends_with(word, "bil evol avan evan ivan")),
        true if third_last && !word.listed => 2,
        true => 1,
    };
    back.min(own.saturating_sub(1))
}

fn is_open(word: &Spelling, at: usize) -> bool {
    let rest = &word.letters()[at + 1..];
    let followed_by =
        |endings: &str| endings.split_ascii_whitespace().any(|ending| fits(rest, ending));
    match (word.mark(at), word.at(at)) {
        (Mark::Grave, _) => true,
        (Mark::Acute, _) => false,
        _ if word.listed || word.is_in(UNSTRESSED) => false,
        (_, b'e') if word.before(at) == b'i' => !followed_by("tt* zz*"),
        (_, b'e') => !(followed_by(CLOSE_E) || word.before(at) == b'm' && followed_by("nt*")),
        _ => word.before(at) == b'u' && !followed_by("s*") || !followed_by(CLOSE_O),
    }
}

fn ends_with(word: &Spelling, endings: &str) -> bool {
    endings.split_ascii_whitespace().any(|ending| {
        word.len()
            .checked_sub(ending.len())
            .is_some_and(|start| fits(&word.letters()[start..], ending))
    })
}

fn fits(letters: &[u8], pattern: &str) -> bool {
    let same =
        |(letter, sign): (&u8, u8)| *letter == sign || sign == b'*' && b"aeio".contains(letter);
    letters.len() == pattern.len() && letters.iter().zip(pattern.bytes()).all(same)
}
