//! A language's common words, which the build script makes from its folder's `words.txt`.

/// Surprise: minus the natural logarithm of a chance.
pub(crate) type Nats = f32;

#[derive(Debug)]
pub(crate) struct Word {
    /// The word's letters without their marks.
    pub key: &'static str,
    /// The word with the marks that its list gives it.
    pub written: &'static str,
    /// The number of its paragraph in the list, from 0.
    pub rarity: u8,
}

impl Word {
    pub fn surprise(&self) -> Nats {
        [4.0, 6.3, 7.8, 9.0][usize::from(self.rarity).min(3)]
    }

    /// Whether it is an article, a preposition or the like.
    pub fn is_commonest(&self) -> bool {
        self.rarity == 0
    }
}

pub(crate) struct Lexicon {
    pub words: &'static [Word],
    pub letter_costs: &'static [u8; 27 * 27 * 27],
}

/// The lexicon of the language whose folder has this name.
macro_rules! lexicon {
    ($folder:literal) => {
        $crate::word::lexicon::Lexicon {
            words: include!(concat!(env!("OUT_DIR"), "/", $folder, "-words.rs")),
            letter_costs: include_bytes!(concat!(env!("OUT_DIR"), "/", $folder, "-letters.bin")),
        }
    };
}
pub(crate) use lexicon;

impl Lexicon {
    /// The words come in order of their letters, and the commonest first where those are the same.
    pub fn starting_with(&self, letters: &[u8]) -> impl Iterator<Item = &'static Word> {
        let first = self.words.partition_point(|word| word.key.as_bytes() < letters);
        self.words[first..].iter().take_while(move |word| word.key.as_bytes().starts_with(letters))
    }

    pub fn all(&self, letters: &[u8]) -> impl Iterator<Item = &'static Word> {
        self.starting_with(letters).take_while(move |word| word.key.len() == letters.len())
    }

    pub fn find(&self, letters: &[u8]) -> Option<&'static Word> {
        self.all(letters).next()
    }

    /// The surprise of the letters from an index on, and of the word's end if it has one.
    pub fn spelling(&self, letters: &[u8], from: usize, ends: bool) -> Nats {
        let signs = letters.iter().map(|letter| usize::from(letter - b'a') + 1);
        let mut context = 0;
        let costs = signs.chain(ends.then_some(0)).map(|sign| {
            context = context % (27 * 27) * 27 + sign;
            f32::from(self.letter_costs[context]) / 16.0
        });
        costs.enumerate().filter(|&(index, _)| index >= from).map(|(_, cost)| cost).sum()
    }

    /// A listed word, or one that differs from a listed word only in its ending.
    pub fn inflected(&self, letters: &[u8]) -> Option<Nats> {
        let by_stem = |stem: usize| {
            let relatives = self.starting_with(&letters[..stem]);
            let nearest = relatives.filter(|word| word.key.len() <= stem + 2).map(Word::surprise);
            Some(nearest.reduce(f32::min)? + 2.5 + self.spelling(letters, stem, true))
        };
        let stems = letters.len().saturating_sub(3).max(4)..=letters.len();
        let exact = self.find(letters).map(Word::surprise);
        exact.or_else(|| stems.filter_map(by_stem).reduce(f32::min))
    }
}
