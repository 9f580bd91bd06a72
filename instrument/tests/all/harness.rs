//! Plays the instrument as a host would, and says who sings what. It aborts if the audio thread's
//! side allocates.

use assert_no_alloc::assert_no_alloc;
use cantoria_dsp::Lyric;
use cantoria_instrument::{
    Address, Document, Event, HeldNote, Instrument, Key, LoadedContent, Param, Position, Settings,
    StateStore, UiCommand,
};

/// The lowest rate costs least, and pitch and timing are the same at every rate.
const RATE: u32 = 22_050;
const BLOCK_FRAMES: usize = 128;
pub const SECONDS_PER_BEAT: f64 = 0.5;

pub struct Harness {
    pub store: StateStore,
    pub instrument: Box<Instrument>,
    /// These are the parameters as the host holds them.
    pub settings: Settings,
    /// The instrument was last given these.
    sent: Settings,
    /// This is the host's beat, while it plays.
    pub beat: Option<f64>,
    pub has_tempo: bool,
}

impl Harness {
    /// One singer a part sings these words in Spanish.
    pub fn with_words(words: &str) -> Self {
        let mut harness = Self::open(Document { words: words.into(), ..Document::default() });
        harness.set(Param::Language, "es");
        harness
    }

    pub fn open(document: Document) -> Self {
        let settings = Settings::default().with(Param::Singers, 1.0).with(Param::Reverb, 0.0);
        let store = StateStore::default();
        let content = LoadedContent::read(&document, &settings).unwrap();
        store.open(document, content);
        cantoria_lyrics::preload();
        let instrument = Box::new(Instrument::new(RATE, &store, &settings).unwrap());
        Self { store, instrument, settings, sent: settings, beat: None, has_tempo: true }
    }

    /// Saves the document, and opens it in a new instrument.
    pub fn reopen(&self) -> Self {
        let json = self.store.document().to_json();
        Self { settings: self.settings, ..Self::open(Document::from_json(&json).unwrap()) }
    }

    pub fn set(&mut self, param: Param, text: &str) {
        self.settings.set(param, param.parse(text).unwrap());
    }

    /// Starts a block, and gives the event at its first frame.
    pub fn send(&mut self, event: Event<'_>) {
        self.begin(None);
        if let Some((param, value)) = assert_no_alloc(|| self.instrument.take(event)) {
            self.settings.set(param, value);
        }
    }

    pub fn command(&mut self, command: UiCommand) {
        self.begin(Some(command));
    }

    pub fn press(&mut self, channel: u8, keys: &[u8]) {
        for &number in keys {
            self.send(Event::Press { key: Key { channel, number, id: None }, velocity: 0.7 });
        }
    }

    pub fn lift(&mut self, channel: u8, keys: &[u8]) {
        for &key in keys {
            self.send(Event::Lift(Address { channel: Some(channel), key: Some(key), id: None }));
        }
    }

    /// Lets time pass, and gives the peak of each section's output.
    pub fn wait(&mut self, seconds: f64) -> [f32; 4] {
        self.wait_frames(Self::frames(seconds))
    }

    pub fn frames(seconds: f64) -> usize {
        (seconds * f64::from(RATE)).round() as usize
    }

    pub fn wait_frames(&mut self, mut left: usize) -> [f32; 4] {
        let mut peaks = [0.0; 4];
        while left > 0 {
            let frames = left.min(BLOCK_FRAMES);
            self.begin(None);
            assert_no_alloc(|| {
                self.instrument.render(frames, |_, output| {
                    for (peak, sides) in peaks.iter_mut().zip(output.sections) {
                        *peak =
                            sides.into_iter().flatten().fold(*peak, |peak, x| x.abs().max(peak));
                    }
                });
            });
            self.beat =
                self.beat.map(|beat| beat + frames as f64 / f64::from(RATE) / SECONDS_PER_BEAT);
            left -= frames;
        }
        peaks
    }

    /// Plays keys on the first channel for one beat, and gives what they sang.
    pub fn play(&mut self, keys: &[u8]) -> String {
        self.press(0, keys);
        self.wait(0.8 * SECONDS_PER_BEAT);
        let sung = self.singing();
        self.lift(0, keys);
        self.wait(0.2 * SECONDS_PER_BEAT);
        sung
    }

    /// Lists the held notes from the top, as in "soprano 72 lu, bass 48 lu". Syllables are in IPA,
    /// without their stress.
    pub fn singing(&self) -> String {
        let mut notes: Vec<_> = self.instrument.held_notes().collect();
        notes.sort_by_key(|note| (note.section, std::cmp::Reverse(note.key.number)));
        notes.iter().map(describe).collect::<Vec<_>>().join(", ")
    }

    fn begin(&mut self, command: Option<UiCommand>) {
        let position = self.beat.map(|beat| Position {
            beat,
            seconds: beat * SECONDS_PER_BEAT,
            seconds_per_beat: SECONDS_PER_BEAT,
            has_tempo: self.has_tempo,
            bar_start: (beat / 4.0).floor() * 4.0,
            meter: (4, 4),
            cycle: None,
        });
        assert_no_alloc(|| {
            if std::mem::replace(&mut self.sent, self.settings) != self.settings {
                self.instrument.set(&self.settings);
            }
            self.instrument.begin(position, command);
        });
    }
}

fn describe(note: &HeldNote) -> String {
    let sounds = match note.lyric {
        Lyric::Sing(syllable) => syllable.to_string(),
        Lyric::Exact(sound) => sound.to_string(),
        Lyric::Hold => unreachable!("a held note names its syllable"),
    };
    format!("{} {} {}", note.section.name(), note.key.number, sounds.replace('ˈ', ""))
}
