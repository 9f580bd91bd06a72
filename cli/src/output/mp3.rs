//! Streams an MP3 file through the LAME encoder, behind its ID3 tag.

use std::error::Error;
use std::fs::File;
use std::io::{BufWriter, Seek, SeekFrom, Write};
use std::num::NonZeroU32;

use id3::{Tag, Version};
use mp3lame_encoder::{
    Bitrate, Builder, DualPcm, Encoder, FlushGap, Mode, Quality, max_required_buffer_size,
};

/// These are the rates of MP3 at which the engine sings.
pub const MP3_RATES: [u32; 5] = [22_050, 24_000, 32_000, 44_100, 48_000];

pub struct Mp3Writer {
    file: BufWriter<File>,
    encoder: Encoder,
    /// The first frame starts at this byte. In the end it is given the exact length of the sound,
    /// with which a decoder drops the encoder's delay.
    first_frame: u64,
    bytes: Vec<u8>,
}

impl Mp3Writer {
    /// The bit rate is constant, so that a phone finds a place in the track exactly.
    pub fn new(
        mut file: BufWriter<File>,
        rate: u32,
        bitrate: Bitrate,
        tag: &Tag,
    ) -> Result<Self, Box<dyn Error>> {
        // Windows and many cars read no later version of the tags.
        let mut tag_bytes = Vec::new();
        if tag.frames().next().is_some() {
            tag.write_to(&mut tag_bytes, Version::Id3v23)?;
        }
        file.write_all(&tag_bytes)?;
        let encoder = (Builder::new().ok_or("there is no memory for the MP3 encoder")?)
            .with_num_channels(2)?
            .with_sample_rate(rate)?
            .with_output_sample_rate(NonZeroU32::new(rate))?
            .with_mode(Mode::JointStereo)?
            .with_brate(bitrate)?
            .with_quality(Quality::Good)?
            .with_to_write_vbr_tag(true)?
            .build()?;
        Ok(Self { file, encoder, first_frame: tag_bytes.len() as u64, bytes: Vec::new() })
    }

    pub fn write(&mut self, [left, right]: [&[f32]; 2]) -> Result<(), Box<dyn Error>> {
        self.make_room(left.len());
        self.encoder.encode_to_vec(DualPcm { left, right }, &mut self.bytes)?;
        Ok(self.file.write_all(&self.bytes)?)
    }

    pub fn finish(mut self) -> Result<(), Box<dyn Error>> {
        self.make_room(0);
        self.encoder.flush_to_vec::<FlushGap>(&mut self.bytes)?;
        self.file.write_all(&self.bytes)?;
        self.make_room(0);
        self.encoder.lame_tag_encode_to_vec(&mut self.bytes);
        self.file.seek(SeekFrom::Start(self.first_frame))?;
        self.file.write_all(&self.bytes)?;
        Ok(self.file.flush()?)
    }

    /// The encoder writes only into room that is already there.
    fn make_room(&mut self, frames: usize) {
        self.bytes.clear();
        self.bytes.reserve(max_required_buffer_size(frames));
    }
}
