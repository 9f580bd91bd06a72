//! Finds the runs of events that are words to sing.

use cantoria_dsp::Lyric;
use cantoria_lyrics::{
    Edge, EventReader, Header, Language, Markup, Message, is_chord, parse_event,
};

use super::clock::Clock;
use super::decoder::Decoder;
use super::events::{File, Kind, RawText, Track};
use super::remarks;
use super::staves::Channel;
use super::syllables::{self, Event, LONGEST_EVENT};
use crate::encoding::printable;
use crate::error::MAX_MARKS;
use crate::parsed::written::Token;
use crate::score::Warning;
use crate::timeline::Tick;

/// What the headers say.
#[derive(Default)]
pub struct Headers {
    pub title: Option<String>,
    pub language: Option<Language>,
    pub karaoke: bool,
}

impl Headers {
    fn take_in(&mut self, header: Header) {
        match header {
            Header::Karaoke => self.karaoke = true,
            Header::Language(language) => self.language = language,
            // Later titles name the artist and the sequencer.
            Header::Title(_) if self.title.is_some() => {}
            Header::Title(title) => self.title = Some(printable(title)).filter(|it| !it.is_empty()),
        }
    }
}

/// The words on one track, or on one channel of it.
pub struct Text {
    pub track: usize,
    pub channel: Option<u8>,
    pub name: String,
    /// It came from text events, which may be anything.
    pub doubtful: bool,
    /// The events are in order. One with an empty token marks a melisma.
    pub events: Vec<Event>,
}

impl Text {
    /// Each moment that has a syllable, once.
    pub fn times(&self) -> Vec<Tick> {
        let mut times: Vec<_> =
            self.events.iter().filter(|e| e.is_sung()).map(|e| e.tick).collect();
        times.dedup();
        times
    }
}

/// Reads the texts of one file.
pub struct TextReader<'a> {
    file: &'a File<'a>,
    clock: &'a Clock,
    decoder: &'a Decoder,
    /// The language that the user has chosen.
    language: Option<Language>,
    markup: Markup,
    pub headers: Headers,
    pub warnings: Vec<Warning>,
}

impl<'a> TextReader<'a> {
    pub fn new(
        file: &'a File,
        clock: &'a Clock,
        decoder: &'a Decoder,
        language: Option<Language>,
    ) -> Self {
        let is_xf = file.xf_field(0).is_some();
        let mut markup = if is_xf { Markup::xf() } else { Markup::default() };
        let texts = file.tracks.iter().flat_map(|track| &track.texts);
        for lyric in texts.filter(|text| text.kind == Kind::Lyric) {
            markup.learn(&decoder.words(lyric));
        }
        let headers = Headers { karaoke: is_xf, ..Headers::default() };
        Self { file, clock, decoder, language, markup, headers, warnings: Vec::new() }
    }

    fn events(&mut self, track: &Track, kind: Kind) -> Vec<Event> {
        let raw = || track.texts.iter().filter(|text| text.kind == kind);
        let (mut markup, mut cut) = (self.markup, Vec::new());
        let words = |text: &RawText| {
            let mut plain = self.decoder.words(text);
            if kind == Kind::Lyric {
                markup.strip(&std::mem::take(&mut plain), |sign| plain.push(sign));
            }
            let words = parse_event(&plain, |header| self.headers.take_in(header));
            if words.len() > LONGEST_EVENT && kind == Kind::Lyric {
                cut.push(self.clock.tick(text.time));
            }
            // What stood in place of a syllable was a label, and so began a line.
            let is_label = words.is_empty() && !plain.trim_matches('\0').is_empty();
            String::from(if is_label { " \n" } else { words })
        };
        let words = raw().map(words).collect();
        let message = "a lyric event is longer than the limit of 20,000 bytes, and is cut short";
        self.warnings.extend(Warning::at_each(&cut, message));
        let tokens = syllables::tokens(words, self.language.or(self.headers.language));
        let event = |(text, token): (&RawText, Token)| Event {
            tick: self.clock.tick(text.time),
            token,
            channel: text.channel,
            lyric: None,
        };
        raw().zip(tokens).map(event).collect()
    }

    pub fn gather(&mut self, channels: &[Channel]) -> Vec<Text> {
        let mut texts = Vec::new();
        for (index, track) in self.file.tracks.iter().enumerate() {
            let name = track.name.map(|name| self.decoder.name(name)).unwrap_or_default();
            let (remarks, lyrics) =
                (self.events(track, Kind::Text), self.events(track, Kind::Lyric));
            let ours = our_syllables(track, self.clock, &lyrics);
            let lyrics = if ours.is_empty() { lyrics } else { ours };
            let words = remarks::remove(remarks, channels, self.headers.karaoke);
            for (events, doubtful) in [(lyrics, false), (words, true)] {
                let sung = || events.iter().filter(|event| event.is_sung());
                let chords = sung().filter(|event| is_chord(&event.token.text)).count();
                // A vocalise on "A" or "E" has one chord name over and over.
                let varied = sung()
                    .any(|event| is_chord(&event.token.text) && !"AE".contains(&event.token.text));
                if sung().next().is_some() && !(varied && chords * 10 >= sung().count() * 7) {
                    let text =
                        Text { track: index, channel: None, name: name.clone(), doubtful, events };
                    texts.extend(by_channel(text));
                }
            }
        }
        // Karaoke files often have their words twice, and other files use text events for remarks.
        let longest = |doubtful: bool| {
            texts
                .iter()
                .filter(|text| text.doubtful == doubtful)
                .map(|text| text.times().len())
                .max()
        };
        let use_remarks = longest(true).unwrap_or(0) > 2 * longest(false).unwrap_or(0);
        let least = (longest(true).unwrap_or(0) / 4).clamp(1, 3);
        texts.retain(|text| !text.doubtful || (use_remarks && text.times().len() >= least));
        texts
    }
}

/// The syllables in our own SysEx, with the sounds that they spell out. Where the track has lyric
/// events too, those have the better spelling.
fn our_syllables(track: &Track, clock: &Clock, lyrics: &[Event]) -> Vec<Event> {
    let mut after = Edge::Space;
    let event = |text: &RawText| {
        let message = Message::parse(text.bytes)?;
        let tick = clock.tick(text.time);
        let (words, sounds) = message.text().split_once('[').unwrap_or((message.text(), ""));
        let mut token = match lyrics.binary_search_by_key(&tick, |event| event.tick) {
            Ok(index) => lyrics[index].token.clone(),
            Err(_) => Token::new(words),
        };
        // Sounds with no text go on with the word before.
        if !token.text.is_empty() {
            after = token.after.max(Edge::Space);
        }
        token.after = after;
        let lyric =
            (!sounds.is_empty()).then(|| EventReader::new(None).read(&message).first().copied());
        let lyric = lyric.flatten().filter(|&lyric| lyric != Lyric::Hold).map(Box::new);
        Some(Event { tick, token, channel: message.channel(), lyric })
    };
    track.texts.iter().filter(|text| text.kind == Kind::Syllable).filter_map(event).collect()
}

/// In a track that holds the whole choir, each syllable stands before its own channel's note.
fn by_channel(text: Text) -> Vec<Text> {
    let sung: Vec<_> = text.events.iter().filter(|event| event.is_sung()).collect();
    let placed = sung.iter().filter(|event| event.channel.is_some()).count();
    let together =
        sung.windows(2).filter(|p| p[0].tick == p[1].tick && p[0].channel != p[1].channel);
    // Every channel gets a copy of the events that stand before no note.
    let shared = text.events.iter().filter(|event| event.channel.is_none()).count();
    if shared * 16 > MAX_MARKS || placed * 10 < sung.len() * 9 || together.count() * 10 < sung.len()
    {
        return vec![text];
    }
    let on_channel = |number: u8| {
        let mine = |event: &&Event| event.channel.is_none_or(|channel| channel == number);
        let events: Vec<Event> = text.events.iter().filter(mine).cloned().collect();
        let has_words = events.iter().any(|event| event.is_sung() && event.channel.is_some());
        has_words.then(|| Text { channel: Some(number), name: text.name.clone(), events, ..text })
    };
    (0..16).filter_map(on_channel).collect()
}
