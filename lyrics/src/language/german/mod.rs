//! German, as choirs sing it: a tapped r, and a fresh attack on a stem that starts with a vowel.
//!
//! `letters` brings old and typewriter spellings to today's, `morphemes` finds the word's
//! prefixes, stems and endings, and `vowels` and `consonants` read each of those in its `context`.

mod consonants;
mod context;
mod letters;
mod morphemes;
mod numbers;
mod vowels;

use cantoria_dsp::{Diction, Phoneme::*};

use self::{
    context::Context,
    letters::{LEXICON, Letters},
    morphemes::{Kind, Morpheme, parse},
};
use crate::language::record::{Neighbours, Record, Role};
use crate::language::syllable_rules::{Joint, SyllableRules, is_s_and_stop, is_usual_cluster};
use crate::language::vocabulary::Vocabulary;
use crate::word::lexicon::Nats;
use crate::word::sounds::Sounds;
use crate::word::spelling::{Mark, Spelling};

pub(super) static RECORD: Record = Record {
    code: "de",
    name: "German",
    aliases: &["deu", "ger", "germ", "deut", "deutsch"],
    role: Role::Detected(whatlang::Lang::Deu),
    abroad: None,
    is_default_in_files: false,
    letters: "äöüß",
    rare_letters: "",
    pronounce,
    diction: Diction::GERMAN,
    dictionary_r: None,
    neighbours: Neighbours {
        determiners: "der den ein einen deinen meinen seinen",
        ..Neighbours::IGNORED
    },
    syllables: SyllableRules {
        is_cluster: |first, second| {
            is_usual_cluster(first, second) && !is_s_and_stop(first, second)
        },
        first_letter,
        restored_e: Schwa,
        has_weak_vowels: true,
        draws_out_vowels: true,
        ..SyllableRules::USUAL
    },
    vocabulary: Vocabulary {
        known: |_, word| surprise(word),
        mark: |_, mark| matches!(mark, Mark::Diaeresis | Mark::Sharp).then_some(0.0),
        has_apostrophes: true,
        quotes_only_liturgy: true,
        ..Vocabulary::usual(&LEXICON, "German")
    },
    numbers: numbers::NUMBERS,
    tables: &[],
    voice_script: &[include_str!("script.txt")],
};

/// Print parts ng, which is one sound: "sin-gen".
fn first_letter(joint: &Joint) -> usize {
    let parts_ng =
        joint.before.phoneme == Ng && joint.after[0].held && !joint.parts_double_letter();
    if parts_ng { joint.at().saturating_sub(1) } else { joint.usual_letter() }
}

/// The surprise of a word that is made of listed stems.
fn surprise(word: &Spelling) -> Option<Nats> {
    let parsed = parse(&Letters::of(word), false);
    let listed = |morpheme: &Morpheme| !morpheme.written.is_empty();
    parsed.morphemes.iter().all(listed).then_some(parsed.surprise)
}

fn pronounce(word: &Spelling) -> Sounds {
    let mut letters = Letters::of(word);
    let parsed = parse(&letters, word.unfinished);
    for morpheme in &parsed.morphemes {
        match morpheme.written {
            "" if !word.unfinished => letters.mark_loan(morpheme.range()),
            written => letters.mark(morpheme.range(), written),
        }
    }
    if let Some(last) = parsed.morphemes.last().filter(|_| word.unfinished) {
        letters.expect_more(last.start);
    }

    // The adverb "weg" is short, and the noun "Weg" long.
    if word.is_in("weg") && !word.capital && !word.after_determiner && !word.unfinished {
        letters.mark(0..3, "we!g");
    }

    let mut sounds = Sounds::default();
    for (number, &morpheme) in parsed.morphemes.iter().enumerate() {
        let next = parsed.morphemes.get(number + 1).copied();
        let context = Context { letters: &letters, morpheme, next, unfinished: word.unfinished };
        let first = sounds.len();
        read(&context, &mut sounds);
        if let Some(sound) = sounds.get_mut(first) {
            sound.opens = morpheme.stands_apart();
        }
    }
    let accent = (0..letters.len()).find(|&at| letters.get(at).stressed).or_else(|| {
        let bearer = parsed.morphemes.iter().find(|one| one.kind != Kind::WeakPrefix)?;
        bearer.range().find(|&at| letters.is_vowel(at))
    });
    let accent = accent.filter(|_| !parsed.is_commonest).map(|at| letters.get(at).source);
    sounds.iter_mut().for_each(|sound| sound.stressed = sound.held && Some(sound.letter) == accent);
    sounds
}

/// Adds the sounds of one morpheme.
fn read(context: &Context, sounds: &mut Sounds) {
    let mut index = context.morpheme.start;
    let source = |index: usize| usize::from(context.letters.get(index).source);
    if context.letters.is_vowel(index) && context.morpheme.stands_apart() {
        sounds.add(&[GlottalStop], source(index));
    }
    while index < context.morpheme.end {
        let (phonemes, count) = if context.is_vowel(index) {
            context.vowel(index)
        } else {
            context.consonant(index, sounds)
        };
        // An ending does not double the consonant before it: "liest", "sandte".
        let repeats = phonemes.first().copied() == sounds.last().map(|last| last.phoneme);
        let fresh = index == context.morpheme.start && context.morpheme.stands_apart();
        if !repeats || fresh || context.is_vowel(index) {
            sounds.add(phonemes, source(index));
        }
        if let ([LowSchwa], b'r', Some(last)) = (phonemes, context.at(index), sounds.last_mut()) {
            last.held = false;
        }
        index += count;
    }
}
