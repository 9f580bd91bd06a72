//! Pronounces a draft word by word, and sets its syllables to notes.

use cantoria_dsp::Lyric;

use crate::language::Language;
use crate::song::draft::NoteText;
use crate::song::draft::{Draft, Fragment};
use crate::song::plan::Plan;
use crate::song::pronouncer::{Pronouncer, Sung};
use crate::song::words::Entry;
use crate::song::words::Warning;
use crate::song::words::Words;
use crate::syllables::correction::Correction;
use crate::syllables::division::elide;
use crate::text::tokens::is_apostrophe;
use crate::word::sounds::Sounds;
use crate::word::spelling::Spelling;

/// The choices that hold for a whole text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    /// The language up to the first tag. With none, it is detected.
    pub language: Option<Language>,
    /// These outrank corrections in the text.
    pub corrections: Vec<Correction>,
}

impl From<Option<Language>> for ReadOptions {
    fn from(language: Option<Language>) -> Self {
        Self { language, corrections: Vec::new() }
    }
}

impl From<Language> for ReadOptions {
    fn from(language: Language) -> Self {
        Some(language).into()
    }
}

/// Reads typed words. A text with no words has no entries.
pub fn read(text: &str, reading: &ReadOptions) -> Words {
    set(&Draft::typed(text), reading)
}

/// Reads the words of a score, and gives exactly one entry for each piece.
pub fn read_divided(pieces: &[NoteText], reading: &ReadOptions) -> Words {
    set(&Draft::divided(pieces), reading)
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
    /// The last word's entry, and the sounds that it takes if a vowel follows.
    linking: Option<(usize, Sounds)>,
}

fn set(draft: &Draft, reading: &ReadOptions) -> Words {
    let corrections = draft.corrections.iter().chain(&reading.corrections);
    let mut setter = Setter {
        pronouncer: Pronouncer::new(corrections),
        words: Words::default(),
        note: Sounds::default(),
        awaits_vowel: false,
        linking: None,
    };
    let plan = Plan::of(&draft.fragments, reading.language);
    let mut entry_of_fragment = Vec::with_capacity(draft.fragments.len());
    for &(word, language) in &plan.words {
        setter.word(word, language, &mut entry_of_fragment);
    }
    let mut words = Words { warnings: setter.pronouncer.warnings, ..setter.words };
    for warning in draft.warnings.iter().chain(&plan.warning) {
        let entry = entry_of_fragment.get(warning.entry).copied().unwrap_or(words.entries.len());
        words.warnings.push(Warning { entry, ..warning.clone() });
    }
    words.warnings.sort_by_key(|warning| warning.entry);
    let notes = |one: Language| words.entries.iter().filter(|entry| entry.language == one).count();
    let most = Language::ALL.into_iter().chain([plan.main]).max_by_key(|&one| notes(one));
    words.language = most.unwrap_or(plan.main);
    words
}

impl Setter<'_> {
    fn word(&mut self, word: &[Fragment], language: Language, entry_of: &mut Vec<usize>) {
        let fragments: Vec<&Fragment> =
            word.iter().filter(|fragment| !fragment.is_hold()).collect();
        let typed = fragments.iter().all(|fragment| !fragment.scored && fragment.given.is_none());
        let texts: Vec<&str> = fragments.iter().map(|fragment| fragment.text).collect();
        if typed && (language.record().neighbours.is_compound)(&texts) {
            for fragment in word {
                self.word(
                    &[Fragment { divided: false, continues: false, ..fragment.clone() }],
                    language,
                    entry_of,
                );
            }
            return;
        }
        let mut sung =
            self.pronouncer.word(&fragments, language, self.words.entries.len()).into_iter();
        for fragment in word {
            entry_of.push(self.words.entries.len());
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
        let mut span = fragment.span.start + sung.text.start..end;
        let mut text = text.to_owned();

        let mute = !fragment.divided
            && fragment.given.is_none()
            && sung.sounds.sounds.syllable_count() == 0;
        let joins_last = mute && text.starts_with(is_apostrophe);
        let is_awaited =
            std::mem::replace(&mut self.awaits_vowel, mute && text.ends_with(is_apostrophe));
        let shares = first && (fragment.tied || is_awaited || joins_last);
        let mut sounds = sung.sounds;
        if let Some((index, linked)) = self.linking.take().filter(|_| sounds.sounds.is_vowel(0)) {
            let entry = &mut self.words.entries[index];
            entry.lyric = Lyric::Sing(linked.syllable(entry.language.diction()));
            self.note = linked;
        }
        let spelling = Spelling::of(&text);
        let may_link = !shares && !fragment.continues && ends_word && fragment.given.is_none();
        self.linking = (language.record().neighbours.before_vowel)(&spelling)
            .filter(|_| may_link && !self.pronouncer.is_corrected(&spelling))
            .map(|linked| (self.words.entries.len(), linked));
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
