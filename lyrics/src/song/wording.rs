//! Turns what is written into the words that are sung, once their languages are known: figures
//! and abbreviations are spelt out, compounds are parted, and loose hyphens are completed.

use crate::language::Language;
use crate::song::draft::Fragment;
use crate::song::words::Warning;
use crate::syllables::division::divide;
use crate::syllables::hyphenation::hyphenate;
use crate::word::spelling::{Spelling, offset_of_letter};

/// One word's fragments, with the holds among and after them, and its language.
pub(super) type Word<'a> = (Vec<Fragment<'a>>, Language);

/// For each word, the words that it stands for if it is figures or an abbreviation.
pub(super) fn spelt_out(
    words: &[(&[Fragment], Language)],
    warnings: &mut Vec<Warning>,
) -> Vec<Option<String>> {
    let spell = |(index, &(word, language)): (usize, &(&[Fragment], Language))| {
        let mut sung = word.iter().filter(|fragment| !fragment.is_hold());
        for later in sung.clone().skip(1).filter(|later| later.is_figures) {
            warnings.push(unsung_figures(later));
        }
        let first = sung.next().filter(|first| first.given.is_none())?;
        let second = sung.next();
        let is_alone = second.is_none();
        let bare =
            first.text.trim_matches(|sign: char| !sign.is_alphanumeric() && !"&°".contains(sign));
        let numbers = &language.record().numbers;
        if first.is_figures {
            // An ordinal's ending may have a hyphen before it.
            let ending = second
                .map_or("", |it| it.text.trim_end_matches(|sign: char| !sign.is_alphabetic()));
            let long = numbers.figures(&format!("{bare}{ending}"));
            let long = long.filter(|_| is_alone || !ending.is_empty() && sung.next().is_none());
            warnings.extend(long.is_none().then(|| unsung_figures(first)));
            return Some(long?.trim_end().to_owned() + first.text.rsplit(bare).next()?);
        }
        let is_short =
            bare == "&" || first.text.ends_with('.') || bare.starts_with(char::is_uppercase);
        let before_name =
            words.get(index + 1).is_some_and(|next| next.0[0].text.starts_with(char::is_uppercase));
        let long = (is_short && is_alone)
            .then(|| numbers.abbreviation(&bare.to_lowercase(), before_name))?;
        long.map(str::to_owned)
    };
    words.iter().enumerate().map(spell).collect()
}

fn unsung_figures(fragment: &Fragment) -> Warning {
    fragment.warning(format!("the figures in {} are not sung; write them as words", fragment.text))
}

pub(super) fn words<'a>(
    written: &[(&[Fragment<'a>], Language)],
    spelt_out: &'a [Option<String>],
) -> Vec<Word<'a>> {
    let mut words: Vec<Word> = Vec::with_capacity(written.len());
    for (&(word, language), long) in written.iter().zip(spelt_out) {
        let sung = || word.iter().filter(|fragment| !fragment.is_hold());
        let is_typed = sung().all(|fragment| !fragment.scored && fragment.given.is_none());
        let texts: Vec<&str> = sung().map(|fragment| fragment.text).collect();
        let alone = |fragment: &Fragment<'a>| Fragment {
            divided: false,
            continues: false,
            ..fragment.clone()
        };
        if long.is_some()
            || sung().any(|it| it.is_figures && it.given.is_none() && !it.has_letters())
        {
            for fragment in word.iter().filter(|it| long.is_none() || !it.continues) {
                let Some(long) = long.as_ref().filter(|_| !fragment.is_hold()) else {
                    let is_kept = fragment.is_hold() || fragment.has_letters();
                    words.extend(is_kept.then(|| (vec![alone(fragment)], language)));
                    continue;
                };
                for (number, text) in long.split_whitespace().enumerate() {
                    let tied = fragment.tied && number == 0;
                    words.push((
                        vec![Fragment {
                            text,
                            tied,
                            divided: fragment.scored,
                            is_spelt_out: true,
                            ..fragment.clone()
                        }],
                        language,
                    ));
                }
            }
        } else if is_typed && texts.len() > 1 && sung().skip(1).all(|fragment| fragment.is_loose) {
            words.push((completed(word, language), language));
        } else if is_typed && (language.record().neighbours.is_compound)(&texts) {
            for piece in word.chunk_by(|_, next| next.is_hold()) {
                words.push((piece.iter().map(alone).collect(), language));
            }
        } else {
            words.push((word.to_vec(), language));
        }
    }
    words
}

/// Divides each fragment that has more than one of the word's syllables.
fn completed<'a>(word: &[Fragment<'a>], language: Language) -> Vec<Fragment<'a>> {
    let text: String = word.iter().map(|fragment| fragment.text).collect();
    let spelling = Spelling::of(&text);
    let mut sounds = language.pronounce(&spelling);
    divide(&mut sounds, &spelling, language);
    let starts = hyphenate(&text, &spelling, &sounds, language).into_iter().map(|it| it.start);
    let vowels = sounds.nuclei().map(|index| offset_of_letter(&text, sounds[index].at()));
    let syllables: Vec<(usize, usize)> = starts.zip(vowels).collect();
    let (mut all, mut start) = (Vec::new(), 0);
    for fragment in word {
        let own = start..start + fragment.text.len();
        let inner = syllables.iter().filter(|it| own.contains(&it.1)).skip(1).map(|it| it.0);
        let mut cuts: Vec<usize> =
            inner.filter(|cut| own.contains(cut)).map(|cut| cut - start).collect();
        cuts.insert(0, 0);
        cuts.dedup();
        cuts.push(fragment.text.len());
        for pair in cuts.windows(2) {
            let (is_first, at) = (pair[0] == 0, fragment.span.start);
            let end = if pair[1] == fragment.text.len() { fragment.span.end } else { at + pair[1] };
            all.push(Fragment {
                text: &fragment.text[pair[0]..pair[1]],
                span: at + pair[0]..end,
                continues: fragment.continues || !is_first,
                tied: fragment.tied && is_first,
                ..fragment.clone()
            });
        }
        start = own.end;
    }
    all
}
