//! Pronounces a draft word by word, and sets its syllables to notes.

use cantoria_dsp::Lyric;

use crate::language::Language;
use crate::song::clitics;
use crate::song::draft::NoteText;
use crate::song::draft::{Draft, Fragment};
use crate::song::outside::{OutsideLanguage, bare_word};
use crate::song::pasted::Pasted;
use crate::song::plan::Plan;
use crate::song::pronouncer::{Pronouncer, Sung};
use crate::song::wording::{self, Word};
use crate::song::words::Entry;
use crate::song::words::Warning;
use crate::song::words::Words;
use crate::syllables::correction::Correction;
use crate::syllables::division::elide;
use crate::text::tokens::{SKIPPED, is_apostrophe};
use crate::word::sounds::Sounds;
use crate::word::spelling::Spelling;

/// The choices that hold for a whole text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    /// The language up to the first tag. With none, it is detected.
    pub language: Option<Language>,
    /// These outrank corrections in the text.
    pub corrections: Vec<Correction>,
    /// This takes the place of `language`.
    pub outside: Option<OutsideLanguage>,
}

impl From<Option<Language>> for ReadOptions {
    fn from(language: Option<Language>) -> Self {
        Self { language, ..Self::default() }
    }
}

impl From<Language> for ReadOptions {
    fn from(language: Language) -> Self {
        Some(language).into()
    }
}

/// Reads typed words. A text with no words has no entries.
pub fn read(text: &str, reading: &ReadOptions) -> Words {
    let pasted = Pasted::of(text);
    let mut words = set(&Draft::typed(&pasted), reading);
    for notice in pasted.notices {
        let entry = words.entries.partition_point(|entry| entry.span.start < notice.span.start);
        words.warnings.push(Warning { entry, ..notice });
    }
    words.warnings.sort_by_key(|warning| warning.entry);
    words.unsung.extend(pasted.unsung);
    words.unsung.sort_by_key(|span| span.start);
    words
}

/// Reads the words of a score, and gives exactly one entry for each piece.
pub fn read_divided(pieces: &[NoteText], reading: &ReadOptions) -> Words {
    read_accented(pieces, &[], reading)
}

/// The same, with how strongly the music accents each piece: about 1 more for a downbeat than for
/// an offbeat. A word whose stress no mark or list gives takes it from these.
pub fn read_accented(pieces: &[NoteText], accents: &[f32], reading: &ReadOptions) -> Words {
    set(&Draft::divided(pieces, accents), reading)
}

/// A word's written syllables, which together make up the word. There is always at least one.
pub fn split_word(word: &str, language: Language) -> Vec<&str> {
    let entries = read(word, &language.into()).entries;
    let mut cuts: Vec<usize> = entries.iter().skip(1).map(|entry| entry.span.start).collect();
    cuts.insert(0, 0);
    cuts.push(word.len());
    cuts.dedup();
    let fragments: Vec<&str> = cuts.windows(2).map(|pair| &word[pair[0]..pair[1]]).collect();
    if fragments.is_empty() { vec![word] } else { fragments }
}

struct Setter<'a> {
    pronouncer: Pronouncer<'a>,
    words: Words,
    /// The sounds on the last entry's note.
    note: Sounds,
    /// The last word had no vowel of its own and waits for the next, as in "l' amor".
    awaits_vowel: bool,
    entry_of_fragment: Vec<usize>,
}

fn set(draft: &Draft, reading: &ReadOptions) -> Words {
    let corrections = draft.corrections.iter().chain(&reading.corrections);
    let mut setter = Setter {
        pronouncer: Pronouncer::new(corrections),
        words: Words::default(),
        note: Sounds::default(),
        awaits_vowel: false,
        entry_of_fragment: Vec::with_capacity(draft.fragments.len()),
    };
    // The default language only divides the syllables that another program gives.
    let chosen = reading.outside.as_ref().map(|_| Language::default()).or(reading.language);
    let plan = Plan::of(&draft.fragments, chosen);
    let mut warnings = draft.warnings.clone();
    let spelt_out;
    let sung: Vec<Word> = if let Some(outside) = &reading.outside {
        let texts = plan.words.iter().map(|word| bare_word(&word.0.iter().collect::<Vec<_>>()));
        match outside.sounds(texts.filter(|text| !text.is_empty()).collect()) {
            Ok(sounds) => setter.pronouncer.outside = sounds,
            Err(message) => {
                warnings.extend(draft.fragments.first().map(|first| first.warning(message)))
            }
        }
        plan.words.iter().map(|&(word, language)| (word.to_vec(), language)).collect()
    } else {
        warnings.extend(plan.warning.clone());
        spelt_out = wording::spelt_out(&plan.words, &mut warnings);
        wording::words(&plan.words, &spelt_out)
    };
    for (index, (word, language)) in sung.iter().enumerate() {
        setter.word(word, *language, sung.get(index + 1));
    }
    let mut words = Words { unsung: draft.unsung.clone(), ..setter.words };
    for warning in setter.pronouncer.warnings.into_iter().chain(warnings) {
        let entry = setter.entry_of_fragment.get(warning.entry).copied();
        words.warnings.push(Warning { entry: entry.unwrap_or(words.entries.len()), ..warning });
    }
    words.warnings.sort_by_key(|warning| warning.entry);
    let is_tagged = draft.fragments.last().is_some_and(|last| last.tagged.is_some());
    let notes = |one: Language| words.entries.iter().filter(|entry| entry.language == one).count();
    let most = Language::ALL.into_iter().chain([plan.main]).max_by_key(|&one| notes(one));
    words.language = most.filter(|_| is_tagged).unwrap_or(plan.main);
    words
}

impl Setter<'_> {
    fn word(&mut self, word: &[Fragment], language: Language, next: Option<&Word>) {
        let fragments: Vec<&Fragment> =
            word.iter().filter(|fragment| !fragment.is_hold()).collect();
        let mut sung = self.pronouncer.word(&fragments, language, next).into_iter();
        for fragment in word {
            let known = self.entry_of_fragment.len().max(fragment.index + 1);
            self.entry_of_fragment.resize(known, self.words.entries.len());
            if fragment.is_hold() {
                self.hold(fragment, language);
                continue;
            }
            let own = sung.next().unwrap_or_default();
            for (index, syllable) in own.iter().enumerate() {
                let ends_word = sung.len() == 0 && index + 1 == own.len();
                self.sing(fragment, syllable, index == 0, ends_word, language);
            }
        }
    }

    fn sing(
        &mut self,
        fragment: &Fragment,
        sung: &Sung,
        first: bool,
        ends_word: bool,
        language: Language,
    ) {
        let text = &fragment.text[sung.text.clone()];
        let end = if sung.text.end == fragment.text.len() {
            fragment.span.end
        } else {
            fragment.span.start + sung.text.end
        };
        let mut span = match fragment.is_spelt_out {
            true => fragment.span.clone(),
            false => fragment.span.start + sung.text.start..end,
        };
        let mut text = text.replace(SKIPPED, "");

        let mute = !fragment.divided
            && fragment.given.is_none()
            && sung.sounds.sounds.syllable_count() == 0;
        let neighbours = &language.record().neighbours;
        let is_in = |clitics| Spelling::of(&text).is_in(clitics);
        let joins_last = mute && (text.starts_with(is_apostrophe) || is_in(neighbours.enclitics));
        let leans = mute && (text.ends_with(is_apostrophe) || is_in(neighbours.proclitics));
        let is_alone = fragment.scored && !fragment.continues && !fragment.tied && ends_word;
        let lacks_vowel = is_alone
            && fragment.given.is_none()
            && (is_in(neighbours.proclitics) || is_in(neighbours.enclitics));
        let is_awaited = std::mem::replace(&mut self.awaits_vowel, leans && !joins_last);
        let shares = first && (fragment.tied || is_awaited || joins_last);
        let mut sounds = sung.sounds;
        if let Some(last) = self.words.entries.pop_if(|last| shares && last.lyric != Lyric::Hold) {
            elide(&mut self.note, &sung.sounds.sounds);
            (sounds.sounds, sounds.exact) = (self.note, false);
            text = if text.len() + last.text.len() < 256 {
                format!("{}‿{text}", last.text)
            } else {
                last.text
            };
            span.start = last.span.start;
        }
        self.note = sounds.sounds;
        let lyric = sounds.lyric(language);
        self.words.entries.push(Entry {
            text,
            lyric,
            ends_word,
            language,
            span,
            row: fragment.row,
        });
        if lacks_vowel {
            clitics::borrow_vowel(&mut self.words.entries);
        }
    }

    fn hold(&mut self, fragment: &Fragment, language: Language) {
        self.words.entries.push(Entry {
            text: String::new(),
            lyric: Lyric::Hold,
            ends_word: self.words.entries.last().is_none_or(|last| last.ends_word),
            language,
            span: fragment.span.clone(),
            row: fragment.row,
        });
    }
}
