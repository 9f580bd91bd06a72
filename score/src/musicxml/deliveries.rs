//! The words over a staff that ask for humming, whispering, speech or shouting, and how far they
//! reach.

use cantoria_dsp::Delivery::{self, Hummed, Shouted, Spoken, Sung, Whispered};

use super::marks::Position;
use super::page::{MOST_STAVES, PrintedNote, PrintedPart};
use crate::parsed::names::words_of;

/// What a hummed note has in place of a syllable.
pub const HUM: &str = "[m]";

/// The words of an entry are run together, so `bc` is "b.c.".
#[rustfmt::skip]
const NAMES: [(Delivery, &str); 5] = [
    (Hummed, "hum hummed humming bc boccachiusa bf bouchefermee bocacerrada summen \
        gesummt summend closedmouth mouthclosed closedlips lipsclosed brummstimme"),
    (Whispered, "whisper whispered whispering sussurrato sussurrando bisbigliato gefluestert \
        geflustert flustern flusternd chuchote chuchoter susurrado susurrando"),
    (Spoken, "spoken speak speaking parlato gesprochen sprechen sprechchor parle hablado"),
    (Shouted, "shout shouted shouting yell yelled gridato gridando gerufen rufen geschrien schreien \
        crie crier gritado gritando"),
    (Sung, "sung sing ord ordinario norm normal normale nat naturale natural cantato gesungen \
        singen chante cantado ba boccaaperta bo boucheouverte bocaabierta open openmouth words"),
];
/// These may stand beside a name. Any other word makes it a remark on something else.
const FILLERS: &str = "a all tutti choir chorus coro sempre with con loud loudly soft softly stage \
    voice ppp pp p mp mf f ff fff";

pub struct Remark {
    at: Position,
    /// With none, it is for all of the part's staves.
    staff: Option<u8>,
    delivery: Delivery,
    /// "B.C." over words is the continuo, and not bocca chiusa.
    needs_bare_notes: bool,
}

impl Remark {
    pub fn read(text: &str, at: Position, staff: Option<u8>) -> Option<Self> {
        let needs_bare_notes = text.contains('B') && words_of(text).concat() == "bc";
        Some(Self { at, staff, delivery: read(text)?, needs_bare_notes })
    }
}

fn read(text: &str) -> Option<Delivery> {
    let mut words = words_of(text);
    let named = |words: &[String]| {
        let name = words.concat();
        NAMES.iter().find(|(_, names)| names.split(' ').any(|known| known == name)).map(|it| it.0)
    };
    named(&words).or_else(|| {
        words.retain(|word| !FILLERS.split(' ').any(|filler| filler == word));
        named(&words)
    })
}

/// Whether a lyric only says to hum. "Hum" may be a word of the text, unless its form shows not.
pub fn is_hum(lyric: &str, extends: bool) -> bool {
    let is_apart = lyric.starts_with('(') || lyric.trim_end_matches('.').contains('.');
    (is_apart || extends && lyric.starts_with('H')) && read(lyric) == Some(Hummed)
}

/// A remark holds on its staff until the next. One that begins on notes with no words, or with no
/// pitch, also ends where those come back.
pub fn apply(part: &mut PrintedPart) {
    if part.deliveries.is_empty() {
        return;
    }
    part.deliveries.sort_by_key(|remark| remark.at);
    let mut order: Vec<usize> = (0..part.notes.len()).collect();
    // A chord's words are on one of its notes, which has to come first.
    order.sort_by_key(|&index| (part.notes[index].position, !has_words(&part.notes[index])));
    let mut remarks = part.deliveries.iter().peekable();
    // Each staff's remark, and whether the first note after it showed it too.
    let mut standing = [(Sung, None); MOST_STAVES];
    for index in order {
        let note = &mut part.notes[index];
        while let Some(remark) = remarks.next_if(|remark| remark.at <= note.position) {
            let staff = remark.staff;
            let staves = staff.map_or(0..MOST_STAVES, |it| usize::from(it)..usize::from(it) + 1);
            standing[staves].fill((remark.delivery, remark.needs_bare_notes.then_some(true)));
        }
        let (delivery, was_shown) = &mut standing[usize::from(note.staff)];
        let is_shown = if *delivery == Hummed { !has_words(note) } else { note.delivery == Spoken };
        if *was_shown.get_or_insert(is_shown) && !is_shown {
            *delivery = Sung;
        }
        if *delivery != Sung {
            note.delivery = *delivery;
        }
    }
}

fn has_words(note: &PrintedNote) -> bool {
    let is_word = |text: &str| text != HUM && text.chars().any(|c| !"mhMH.,!".contains(c));
    note.syllables.iter().any(|syllable| is_word(&syllable.text))
}
