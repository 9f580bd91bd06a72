//! Decodes what phones record. Symphonia's licence keeps this in the command, out of the plugin.

use std::io::Cursor;

use cantoria_analysis::{Cause, Channels, Decoder};
use symphonia::core::codecs::audio::well_known::CODEC_ID_OPUS;
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::errors::Error;
use symphonia::core::formats::TrackType;
use symphonia::core::io::MediaSourceStream;
use symphonia::core::packet::Packet;

pub const DECODER: Decoder =
    Decoder { endings: &[".m4a", ".mp4", ".aac", ".mp3", ".ogg", ".oga", ".opus"], decode };

const OPUS_RATE_HZ: u32 = 48_000;
/// An Opus packet holds up to 120 ms.
const MOST_OPUS_FRAMES: usize = 5760;

/// Symphonia reads Opus's packets, but does not decode them.
enum Codec {
    Symphonia(Box<dyn AudioDecoder>),
    Opus(Box<ropus::Decoder>, usize),
}

/// A file that breaks off gives what it has, and a damaged packet is left out.
fn decode(bytes: &[u8], channels: &mut Channels) -> Result<(), Cause> {
    let stream = MediaSourceStream::new(Box::new(Cursor::new(bytes)), Default::default());
    let probe = symphonia::default::get_probe();
    let opened = probe.probe(&Default::default(), stream, Default::default(), Default::default());
    let mut file = opened.map_err(|error| match error {
        _ if bytes.starts_with(b"OggS") || bytes.get(4..8) == Some(b"ftyp") => damaged(error),
        _ => Cause::NotAudio("WAV, FLAC, M4A, MP3 or Ogg"),
    })?;
    let track = file.default_track(TrackType::Audio).ok_or(Cause::Compressed)?;
    let parameters = track.codec_params.as_ref().and_then(|parameters| parameters.audio());
    let (id, mut codec) = (track.id, Codec::new(parameters.ok_or(Cause::Compressed)?)?);
    let (mut samples, mut read, mut lost) = (Vec::new(), 0, 0);
    while let Ok(Some(packet)) = file.next_packet() {
        if packet.track_id != id {
            continue;
        }
        let Some((rate_hz, count)) = codec.decode(&packet, &mut samples) else {
            lost += 1;
            continue;
        };
        read += 1;
        channels.set_layout(rate_hz, count)?;
        samples.iter().try_for_each(|&sample| channels.push(sample))?;
    }
    match lost * 10 > read {
        true => Err(Cause::Damaged("much of its sound cannot be decoded".into())),
        false => Ok(()),
    }
}

fn damaged(error: Error) -> Cause {
    match error {
        Error::IoError(_) => Cause::Damaged("it is cut off".into()),
        error => Cause::Damaged(error.to_string()),
    }
}

impl Codec {
    fn new(parameters: &AudioCodecParameters) -> Result<Self, Cause> {
        if parameters.codec != CODEC_ID_OPUS {
            let codecs = symphonia::default::get_codecs();
            return match codecs.make_audio_decoder(parameters, &Default::default()) {
                Ok(decoder) => Ok(Self::Symphonia(decoder)),
                Err(Error::Unsupported(_)) => Err(Cause::Compressed),
                Err(error) => Err(damaged(error)),
            };
        }
        let (layout, count) = match parameters.channels.as_ref().map(|all| all.count()) {
            Some(1) => (ropus::Channels::Mono, 1),
            Some(2) | None => (ropus::Channels::Stereo, 2),
            Some(_) => return Err(Cause::Compressed),
        };
        let decoder = ropus::Decoder::new(OPUS_RATE_HZ, layout).map_err(|_| Cause::Compressed)?;
        Ok(Self::Opus(decoder.into(), count))
    }

    /// Fills `samples` with a packet's frames, and returns their rate and their number of channels.
    fn decode(&mut self, packet: &Packet, samples: &mut Vec<f32>) -> Option<(u32, usize)> {
        match self {
            Self::Symphonia(decoder) => {
                let sound = decoder.decode(packet).ok()?;
                samples.resize(sound.samples_interleaved(), 0.0);
                sound.copy_to_slice_interleaved(&mut *samples);
                Some((sound.spec().rate(), sound.spec().channels().count()))
            }
            Self::Opus(decoder, count) => {
                samples.resize(MOST_OPUS_FRAMES * *count, 0.0);
                let frames = decoder.decode_float(&packet.data, samples, ropus::DecodeMode::Normal);
                samples.truncate(frames.ok()? * *count);
                Some((OPUS_RATE_HZ, *count))
            }
        }
    }
}
