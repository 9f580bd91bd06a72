//! French as it is sung: a flipped r, four nasal vowels, and a mute e that can take a note.
//!
//! `letters` holds a word with its accents, `endings` finds its silent letters, each other letter
//! is read by a `rule` from `vowels` or `consonants`, and `liaison` joins it to the next word.

mod consonants;
mod endings;
mod letters;
mod liaison;
mod numbers;
mod rule;
mod vowels;

use std::ops::Range;

use cantoria_dsp::{Diction, Phoneme::*};

use self::letters::{Letters, accented};
use crate::language::record::{Link, Neighbours, Record, Role};
use crate::language::syllable_rules::{SyllableRules, is_s_and_stop, is_usual_cluster};
use crate::language::vocabulary::Vocabulary;
use crate::word::lexicon::{Lexicon, Nats, lexicon};
use crate::word::sounds::{Sound, Sounds};
use crate::word::spelling::{Mark, Spelling};

static LEXICON: Lexicon = lexicon!("french");

pub(super) static RECORD: Record = Record {
    code: "fr",
    name: "French",
    aliases: &["fra", "fre", "fren", "fran", "francais", "français"],
    role: Role::Detected(whatlang::Lang::Fra),
    abroad: None,
    is_default_in_files: false,
    letters: "àâçéèêëîïôùûœ",
    rare_letters: "",
    pronounce,
    diction: Diction::ROMANCE,
    dictionary_r: Some(Tap),
    neighbours: Neighbours {
        link: Some(link),
        proclitics: "t",
        is_compound,
        ..Neighbours::IGNORED
    },
    syllables: SyllableRules {
        is_cluster: |first, second| match second {
            J | W | RoundJ => !first.is_vowel() && !matches!(first, J | W | RoundJ),
            Tap if first == V => true,
            _ => is_usual_cluster(first, second) && !is_s_and_stop(first, second),
        },
        restored_e: Schwa,
        waiting_letters: "cg",
        ..SyllableRules::USUAL
    },
    vocabulary: Vocabulary {
        mark: |letter, mark| match accented(letter, mark) {
            'é' | 'è' | 'ê' | 'à' | 'ç' | 'â' | 'î' | 'ô' | 'û' => Some(0.0),
            other => (!other.is_ascii()).then_some(1.0),
        },
        known,
        has_apostrophes: true,
        elided_words: "l d j m t s c n qu jusqu lorsqu puisqu quelqu",
        quotes_only_liturgy: true,
        ..Vocabulary::usual(&LEXICON, "French")
    },
    numbers: numbers::NUMBERS,
    tables: &[],
    voice_script: &[include_str!("script.txt")],
};

const UNSTRESSED: &str = "le la les un une de des du au aux à et ou en y ce ces cet je tu il ils on \
    me te se ne que qui ma ta sa mon ton son mes tes ses nos vos par pour sur dans";
/// A score joins these to their verb with the same hyphen that divides syllables.
const PRONOUNS: &str = "moi toi lui nous vous il ils elle elles je tu";
/// A printer divides before a word's last consonant, so a hyphen after these joins two words.
const FIRST_PARTS: &str = "très tout saint grand beaux";

/// The list has few learned words, which these endings tell.
const LEARNED: &str = "-tion -sion -ique -ité -ement -aire -oire -ance -ence -elle -eur -euse -eux \
    -ive -isme -iste -ogie -phie -ière -ées -aient -iser -isé -isée -aux -ale -able -ible -ure";
const LEARNED_WORD: Nats = 11.5;
/// The list writes every accent, so a word that lacks its own costs this much more.
const NO_ACCENT: Nats = 2.5;

fn known(lexicon: &Lexicon, word: &Spelling) -> Option<Nats> {
    let has_marks = (0..word.len()).any(|at| word.mark(at) != Mark::None);
    let is_plain = lexicon.all(word.letters()).any(|listed| listed.written.is_ascii());
    let lacks_marks = !has_marks && !is_plain && lexicon.find(word.letters()).is_some();
    let listed = lexicon.inflected(word.letters());
    let listed = listed.map(|nats| nats + if lacks_marks { NO_ACCENT } else { 0.0 });
    // Syllables that may have been wrongly joined must not pass for a word by their ending.
    let is_learned = word.len() > 6
        && word.cuts.count() == 0
        && Letters::of(word, 0..word.len()).is_form_in(LEARNED);
    listed.into_iter().chain(is_learned.then_some(LEARNED_WORD)).reduce(Nats::min)
}

fn pronounce(word: &Spelling) -> Sounds {
    let mut sounds = Sounds::default();
    let mut start = 0;
    while start < word.len() {
        let end = (start + 1..word.len()).find(|&at| starts_word(word, at)).unwrap_or(word.len());
        read(word, start..end, &mut sounds);
        start = end;
    }
    drop_spare_e(word, &mut sounds);
    for index in 0..sounds.len() {
        let opens =
            sounds.is_vowel(index + 1) || matches!(sounds.phoneme(index + 1), Some(J | W | RoundJ));
        if sounds[index].phoneme == Tap && !opens {
            sounds[index].phoneme = Trill;
        }
    }
    if !word.unfinished && !last_word(word).is_in(UNSTRESSED) {
        let last = sounds.iter_mut().rfind(|sound| sound.held && !sound.mute);
        last.into_iter().for_each(|sound| sound.stressed = true);
    }
    sounds
}

/// Whether a word of its own starts at a letter: after an apostrophe, in a compound, or as a
/// pronoun after a verb.
fn starts_word(word: &Spelling, at: usize) -> bool {
    if word.apostrophes.has(at) || !word.cuts.has(at) || word.unfinished {
        return word.apostrophes.has(at);
    }
    let (verb, rest) = (Letters::of(word, 0..at), Letters::of(word, at..word.len()));
    rest.is_in(PRONOUNS)
        && verb.is_in("-s -t -d -z -x -e")
        && LEXICON.find(word.letters()).is_none()
        || rest.is_in("le la les leur en y") && verb.is_in("-ez -ons")
        || verb.is_in(FIRST_PARTS) && rest.written > 2
        || verb.is_in("par au là ci") && rest.is_in("dessus dessous dedans dehors delà haut bas")
        || rest.is_in("ce") && verb.is_in("est -'est quest nest")
}

fn last_word(word: &Spelling) -> Letters {
    let start = (1..word.len()).rfind(|&at| starts_word(word, at)).unwrap_or(0);
    Letters::of(word, start..word.len())
}

/// Adds the sounds of one word within a spelling.
fn read(word: &Spelling, range: Range<usize>, sounds: &mut Sounds) {
    let whole = Letters::of(word, range.clone());
    let is_elided = word.apostrophes.has(range.end);
    let goes_on = word.unfinished && range.end == word.len();
    let mut letters = whole.followed_by(if is_elided {
        "e"
    } else if goes_on {
        "ka"
    } else {
        ""
    });
    let is_whole = !is_elided && !goes_on;
    if is_whole && endings::is_plural_verb(&whole) {
        letters.drop_last(2);
    }
    let end = if is_whole { endings::silent_from(&letters) } else { letters.written };
    let mut index = 0;
    while index < end {
        let letter = letters.at(index);
        let rules =
            if letters.has(index, "V") { vowels::rules(letter) } else { consonants::rules(letter) };
        let (mut phonemes, count) = rule::first_fit(rules, &letters, index);
        if letters.has(index, "er$") && endings::has_silent_r(&letters) {
            phonemes = &[E];
        }
        for &phoneme in phonemes {
            let mute = phoneme == Schwa && letter == 'e';
            sounds.push(Sound { mute, ..Sound::new(phoneme, range.start + index) });
        }
        index += count;
    }
    let next = Letters::of(word, range.end..word.len());
    if is_whole && liaison::opens_on_vowel(&next) {
        liaison::add_liaison(&whole, &next, sounds, range.end - 1);
    }
}

/// A mute e is sung if it has a written syllable to itself. In an undivided word it is sung as
/// verse counts it, which is after a consonant.
fn drop_spare_e(word: &Spelling, sounds: &mut Sounds) {
    let syllable = |sound: &Sound| word.cuts.iter().filter(|&cut| cut <= sound.at()).count();
    for index in (0..sounds.len()).rev() {
        let shares =
            |other: usize| other != index && syllable(&sounds[other]) == syllable(&sounds[index]);
        let is_spare = sounds[index].mute
            && match word.cuts.count() {
                0 => sounds.is_vowel(index.wrapping_sub(1)),
                _ => sounds.nuclei().any(shares),
            };
        if is_spare {
            sounds.remove(index);
        }
    }
}

fn link(link: &Link, sounds: &mut Sounds) {
    let end = link.next.apostrophes.iter().find(|&at| at > 0).unwrap_or(link.next.len());
    liaison::link(link, &last_word(link.word), &Letters::of(link.next, 0..end), sounds);
}

/// Whether hyphens join whole words, as in "prête-moi" and "Très-Haut".
fn is_compound(parts: &[&str]) -> bool {
    let is_listed = |text: &str| {
        let word = Spelling::of(text);
        let start = word.apostrophes.iter().filter(|&at| at < word.len()).last().unwrap_or(0);
        LEXICON.inflected(&word.letters()[start..]).is_some()
    };
    // A syllable has one vowel, so a piece with two is a word.
    let is_long = |text: &&str| {
        let sounds = pronounce(&Spelling::of(text));
        sounds.iter().filter(|sound| sound.held && !sound.mute).count() > 1
    };
    let is_joined = |text: &str| Spelling::of(text).is_in("moi toi lui nous vous meme memes");
    let [.., last] = parts else { return false };
    let is_word =
        |text: &&str| text.len() > 3 && LEXICON.find(Spelling::of(text).letters()).is_some();
    parts.len() > 1
        && !is_listed(&parts.concat())
        && (parts.contains(&"t")
            || parts.iter().all(|part| is_listed(part)) && parts.iter().any(is_long)
            || parts.iter().all(is_word)
            || parts.len() == 2 && is_joined(last) && parts[0].len() > 2)
}
