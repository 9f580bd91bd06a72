//! Builds small MIDI files, byte by byte, so that they can be as odd as real ones.

pub const BEAT: u32 = 480;

/// Reads `C4 D#4:2 r:.5 E4+G4` as (beat, length, keys). A rest has no keys, and `|` is ignored.
pub fn notation(text: &str) -> Vec<(f64, f64, Vec<u8>)> {
    let mut beat = 0.0;
    let note = |word: &str| {
        let (names, length) = word.split_once(':').unwrap_or((word, "1"));
        let length: f64 = length.parse().unwrap();
        beat += length;
        (beat - length, length, names.split('+').filter(|name| *name != "r").map(key).collect())
    };
    text.split_whitespace().filter(|word| *word != "|").map(note).collect()
}

fn key(name: &str) -> u8 {
    let (step, octave) = name.split_at(name.len() - 1);
    let steps = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
    steps.iter().position(|known| *known == step).unwrap() as u8
        + 12 * (octave.parse::<u8>().unwrap() + 1)
}

#[derive(Clone, Debug, Default)]
pub struct Track {
    /// Time, order within the tick, and bytes.
    pub events: Vec<(u32, u8, Vec<u8>)>,
    channel: u8,
    velocity: u8,
    /// Where the next notes begin, and where each of the last ones did.
    end: f64,
    onsets: Vec<f64>,
}

pub fn track(name: &str) -> Track {
    let track = Track { velocity: 90, ..Track::default() };
    if name.is_empty() { track } else { track.meta(0.0, 3, name) }
}

impl Track {
    pub fn raw(mut self, beat: f64, order: u8, bytes: &[u8]) -> Self {
        self.events.push(((beat * f64::from(BEAT)).round() as u32, order, bytes.to_vec()));
        self
    }

    pub fn meta(self, beat: f64, kind: u8, data: impl AsRef<[u8]>) -> Self {
        let data = data.as_ref();
        self.raw(beat, 1, &[&[0xff, kind], &number(data.len() as u32)[..], data].concat())
    }

    pub fn tempo(self, beat: f64, per_minute: u32) -> Self {
        self.meta(beat, 0x51, &(60_000_000 / per_minute).to_be_bytes()[1..])
    }

    pub fn meter(self, beat: f64, upper: u8, lower: u8) -> Self {
        self.meta(beat, 0x58, [upper, lower.ilog2() as u8, 24, 8])
    }

    pub fn channel(self, channel: u8) -> Self {
        Self { channel, ..self }
    }

    pub fn velocity(self, velocity: u8) -> Self {
        Self { velocity, ..self }
    }

    pub fn program(self, program: u8) -> Self {
        let status = 0xc0 | self.channel;
        self.raw(0.0, 0, &[status, program])
    }

    pub fn control(self, beat: f64, number: u8, value: u8) -> Self {
        let status = 0xb0 | self.channel;
        self.raw(beat, 1, &[status, number, value])
    }

    /// Sets a registered parameter.
    pub fn parameter(self, beat: f64, index: u8, [high, low]: [u8; 2]) -> Self {
        let controls = [(101, 0), (100, index), (6, high), (38, low)];
        controls.into_iter().fold(self, |track, (number, value)| track.control(beat, number, value))
    }

    /// The wheel goes from -64 to 63.
    pub fn bend(self, beat: f64, wheel: i8) -> Self {
        let status = 0xe0 | self.channel;
        self.raw(beat, 1, &[status, 0, (wheel + 64) as u8])
    }

    pub fn sysex(self, beat: f64, data: &[u8]) -> Self {
        self.raw(beat, 1, &[&[0xf0], &number(data.len() as u32 + 1)[..], data, &[0xf7]].concat())
    }

    pub fn note(self, beat: f64, length: f64, key: u8) -> Self {
        let Self { channel, velocity, .. } = self;
        let order = if length == 0.0 { 3 } else { 0 };
        self.raw(beat, 2, &[0x90 | channel, key, velocity]).raw(
            beat + length,
            order,
            &[0x80 | channel, key, 0],
        )
    }

    /// Goes on from the last notes.
    pub fn notes(mut self, text: &str) -> Self {
        let from = self.end;
        self.onsets.clear();
        for (beat, length, keys) in notation(text) {
            self.end = from + beat + length;
            self.onsets.extend(keys.first().map(|_| from + beat));
            self = keys.into_iter().fold(self, |track, key| track.note(from + beat, length, key));
        }
        self
    }

    /// The rhythm for words on a track that has no notes.
    pub fn rhythm(self, text: &str) -> Self {
        Self { onsets: track("").notes(text).onsets, ..self }
    }

    /// An event of this kind for each of the last notes. `|` parts them, and `.` stands for none.
    pub fn texts(self, kind: u8, texts: impl AsRef<[u8]>) -> Self {
        let onsets = self.onsets.clone();
        let texts: Vec<_> = texts.as_ref().split(|&byte| byte == b'|').collect();
        assert!(texts.len() <= onsets.len(), "{} texts for {} notes", texts.len(), onsets.len());
        let events = onsets.into_iter().zip(texts).filter(|(_, text)| *text != b".");
        events.fold(self, |track, (beat, text)| track.meta(beat, kind, text))
    }

    pub fn lyrics(self, texts: impl AsRef<[u8]>) -> Self {
        self.texts(5, texts)
    }

    /// Its events, without the end of track.
    pub fn bytes(&self) -> Vec<u8> {
        let mut events = self.events.clone();
        events.sort_by_key(|&(time, order, _)| (time, order));
        let mut now = 0;
        let event = |(time, _, bytes): (u32, u8, Vec<u8>)| {
            [number(time - std::mem::replace(&mut now, time)), bytes].concat()
        };
        events.into_iter().flat_map(event).collect()
    }
}

pub fn number(value: u32) -> Vec<u8> {
    let groups = (1..4).rev().filter(|group| value >> (7 * group) > 0);
    groups.map(|group| (value >> (7 * group)) as u8 | 0x80).chain([value as u8 & 0x7f]).collect()
}

pub fn chunk(tag: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [tag, &(body.len() as u32).to_be_bytes(), body].concat()
}

pub fn file_of(format: u16, division: u16, tracks: &[Vec<u8>]) -> Vec<u8> {
    let header = [format, tracks.len() as u16, division].map(u16::to_be_bytes).concat();
    let tracks = tracks
        .iter()
        .flat_map(|events| chunk(b"MTrk", &[&events[..], &[0, 0xff, 0x2f, 0]].concat()));
    chunk(b"MThd", &header).into_iter().chain(tracks).collect()
}

pub fn of_type(format: u16, tracks: &[Track]) -> Vec<u8> {
    file_of(format, BEAT as u16, &tracks.iter().map(Track::bytes).collect::<Vec<_>>())
}

/// Type 1, after a track that sets 60 beats a minute, so that a beat is a second.
pub fn midi(tracks: &[Track]) -> Vec<u8> {
    of_type(1, &[&[track("").tempo(0.0, 60)], tracks].concat())
}
