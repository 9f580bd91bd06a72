//! What the name of a track says about who sings or plays it.

use cantoria_dsp::Section::{self, Alto, Bass, Soprano, Tenor};
use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    Sung,
    #[default]
    Unknown,
    Instrument,
}

/// In these lists a word that ends in `*` stands for every word that begins with it.
const SECTIONS: [(&str, &[Section]); 7] = [
    (
        "s sop sops sopr* treble* descant* discant* diskant* cantus superius tiple* dessus \
         mezzo* mez",
        &[Soprano],
    ),
    ("a alt alto altos alti altus altistin contralt* countertenor* contratenor* ct", &[Alto]),
    ("t ten tenor* taille", &[Tenor]),
    ("b bas bass basse basses basso bassi bassus bajo* baix* bar bari barit* baryt*", &[Bass]),
    ("sa women* ladies frauen* mujeres donne femmes", &[Soprano, Alto]),
    ("tb men mens manner* hombres uomini hommes", &[Tenor, Bass]),
    ("satb", &[Soprano, Alto, Tenor, Bass]),
];
const SINGERS: &str = "stimme soloist* voice* vocal* voc vox voz voces voce voci voix singstimme* gesang canto \
    chant choir* chor chorus coro choeur quintus sextus cantor congregation singer*";
const TUNES: &str = "melod* tune lead solo sing song vocal* voice voz canto";
const INSTRUMENTS: &str = "piano* pno pf klavier* clavier keyboard* keys organ* orgel orgue org \
    harpsichord cembalo clave* continuo bc harp* arpa harfe guitar* gitarre chitarra gtr lute \
    laud banjo mandolin* ukulele violi* violon* viola* viole vln vla vlc vc cello* celli \
    contrabass* contrabajo kontrabass double string* streicher cuerda* archi flut* flaut* flote* \
    piccolo recorder blockflote oboe* oboi hautbois clarinet* klarinette* bassoon* fagot* sax* \
    horn* corno corni trompa* trumpet* tromb* trompet* posaune* tuba brass timpan* timbal* pauke* \
    drum* percus* perc bateria schlagzeug bell* glocken* celesta vibraphone marimba xylophone \
    synth* pad accordion acordeon harmoni* orchest* orquesta accomp* acomp* begleitung reduction \
    chord* arpeggio* rh lh hand pedal* electric acoustic fretless fingered slap click metronome \
    cornet* kornett* zink clarin* flugel* euphonium sackbut* cor cors bratsche* geige* gamb* viol \
    viols fiddle* theorb* tiorba luth laute liuto dulcian shawm* crumhorn* traverso hautboy* \
    handbell* chime* tambo* cymbal* triangle klavir fortepiano instrument* obbligato obligato";
/// "Alto saxophone" is never a singer, and "Alto trombone" is one only in a choir.
const ALWAYS_SIZED: &str = "sax* recorder blockflote guitar* gitarre clarinet* klarinette* drum* \
    viol viols gamb* ukulele banjo crumhorn* electric synth* pedal*";
const OFTEN_SIZED: &str = "trombon* posaune* sackbut* flut* flaut* flote* horn* tuba trumpet* \
    cornet* continuo bc viola violone string* acoustic fretless fingered slap";
const ONE_VOICE: &str = "voice singstimme stimme gesang chant canto voix voce voz sang";

/// General MIDI's programs, from 0, for the instruments that a score may name without one.
const PROGRAMS: [(&str, u8); 20] = [
    ("organ* orgel orgue org pedal*", 19),
    ("harmonium", 20),
    ("harpsichord cembalo clave* continuo bc", 6),
    ("guitar* gitarre chitarra gtr lute laud", 24),
    ("harp harpe arpa harfe", 46),
    ("cello* celli violonc* vlc vc", 42),
    ("contrabass* contrabajo kontrabass violone", 43),
    ("violin* violon violons vln", 40),
    ("viola* viole vla", 41),
    ("string* streicher cuerda* archi orchest* orquesta", 48),
    ("timpan* timbal* pauke*", 47),
    ("trombon* posaune*", 57),
    ("trumpet* tromba trombe trompet* cornet*", 56),
    ("horn* corno corni trompa*", 60),
    ("tuba", 58),
    ("oboe* oboi hautbois", 68),
    ("bassoon* fagot*", 70),
    ("clarinet* klarinette*", 71),
    ("flut* flaut* flote* piccolo", 73),
    ("recorder blockflote", 74),
];

/// Lower case and without accents. A capital starts a new word, as in `tenorOne` and `altosII`.
pub fn words_of(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut before = ' ';
    for c in name.nfd().filter(|&c| !unicode_normalization::char::is_combining_mark(c)) {
        if (before.is_lowercase() && c.is_uppercase()) || before.is_numeric() != c.is_numeric() {
            spaced.push(' ');
        }
        spaced.extend(if c.is_alphanumeric() { c } else { ' ' }.to_lowercase());
        before = c;
    }
    spaced.replace('ß', "ss").split_whitespace().map(str::to_owned).collect()
}

fn is_in(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|entry| match entry.strip_suffix('*') {
        Some(stem) => word.starts_with(stem),
        None => word == entry,
    })
}

fn mentions(name: &str, list: &str) -> bool {
    words_of(name).iter().any(|word| is_in(list, word))
}

/// The voice types that a name lists, from the top.
pub fn sections(name: &str) -> Vec<Section> {
    let words = words_of(name);
    // A short word is an abbreviation only in a name of few letters: not in "A Child Is Born".
    let terse = words.iter().all(|word| word.len() <= 4);
    let lone_letters =
        !name.contains(':') && words.iter().all(|word| word.len() == 1 || numeral(word).is_some());
    let mut found = Vec::new();
    for word in &words {
        let clear = match word.len() {
            1 => lone_letters,
            _ => terse || !matches!(word.as_str(), "ten" | "bar" | "sa" | "ct"),
        };
        let listed = SECTIONS.iter().find(|(list, _)| clear && is_in(list, word));
        found.extend(listed.iter().flat_map(|(_, sections)| *sections));
    }
    found.sort();
    found.dedup();
    if mentions(name, INSTRUMENTS) { Vec::new() } else { found }
}

pub fn role(name: &str) -> Role {
    if mentions(name, INSTRUMENTS) {
        Role::Instrument
    } else if !sections(name).is_empty() || mentions(name, SINGERS) {
        Role::Sung
    } else {
        Role::Unknown
    }
}

/// The voice in a name that goes on to an instrument, and whether the two are clearly apart.
pub fn doubled_voice(name: &str) -> Option<(Section, bool)> {
    let words = words_of(name);
    let [section] = sections(words.first().filter(|word| word.len() > 3)?)[..] else { return None };
    let instrument = words.iter().find(|word| is_in(INSTRUMENTS, word))?;
    let joins = |word: &String| is_in("and with e col con und mit et y", word);
    let is_apart = name.contains([',', '/', '+', '&']) || words[1..].iter().take(2).any(joins);
    let is_key = words.iter().any(|word| word == "in");
    let is_clear = (is_apart && !is_key) || !is_in(OFTEN_SIZED, instrument);
    (!is_in(ALWAYS_SIZED, instrument)).then_some((section, is_clear))
}

pub fn is_solo(name: &str) -> bool {
    mentions(name, "solo soli solist* soloist* cantor kantor")
        && !mentions(name, "tutti choir* chor* coro")
        && !mentions(name, INSTRUMENTS)
}

/// Whether it is the name of a song's one singer, such as "Singstimme".
pub fn is_one_voice(name: &str) -> bool {
    mentions(name, ONE_VOICE)
}

pub fn program(name: &str) -> Option<u8> {
    PROGRAMS.iter().find(|(list, _)| mentions(name, list)).map(|&(_, program)| program)
}

pub fn is_tune(name: &str) -> bool {
    mentions(name, TUNES)
}

/// Choir Aahs, Voice Oohs and Synth Voice.
pub fn is_choir_program(program: u8) -> bool {
    (52..=54).contains(&program)
}

/// The number in a name such as `verse2`, `altosIII` or `wordsTwo`.
pub fn number_in(name: &str) -> Option<usize> {
    words_of(name).iter().rev().find_map(|word| numeral(word))
}

fn numeral(word: &str) -> Option<usize> {
    let lists = ["i ii iii iv v vi vii viii ix x", "one two three four five six seven eight nine"];
    let listed = lists.iter().find_map(|list| list.split(' ').position(|entry| entry == word));
    listed.map(|index| index + 1).or(word.parse().ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn voices_are_known_in_several_languages_and_abbreviations() {
        let names = ["Sopran 1", "S.", "Contralto", "tenoreII:tenoreII", "Baß", "Bajos", "T 2"];
        let wanted = [Soprano, Soprano, Alto, Tenor, Bass, Bass, Tenor];
        assert_eq!(names.map(sections), wanted.map(|section| vec![section]));
        assert_eq!(sections("women:sopranos"), [Soprano, Alto]);
    }

    #[test]
    fn an_instrument_with_a_voice_in_its_name_is_an_instrument() {
        for name in ["Alto Sax", "Double Bass", "Basso continuo", "Bassoon", "Tenor Trombone"] {
            assert_eq!((role(name), sections(name)), (Role::Instrument, vec![]), "{name}");
        }
        assert_eq!(role("A Child Is Born"), Role::Unknown);
    }
}
