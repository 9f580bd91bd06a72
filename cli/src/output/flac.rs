//! Streams FLAC frames to a file. `flacenc`'s own entry point keeps them all in memory.

use std::error::Error;
use std::fs::File;
use std::io::{BufWriter, Seek, Write};

use flacenc::bitsink::ByteSink;
use flacenc::component::{BitRepr, Stream, StreamInfo};
use flacenc::config::Encoder;
use flacenc::error::{Verified, Verify};
use flacenc::source::{Context, Fill, FrameBuf};

/// Every block of a file but the last has this many frames.
const BLOCK_FRAMES: usize = 4096;

pub struct FlacWriter {
    file: BufWriter<File>,
    encoder: Verified<Encoder>,
    info: StreamInfo,
    /// These are the current block, and the checksum and count of all blocks so far.
    samples: (FrameBuf, Context),
    /// These interleaved samples do not yet fill a block.
    waiting: Vec<i32>,
}

impl FlacWriter {
    pub fn new(file: BufWriter<File>, rate: u32, bits: u16) -> Result<Self, Box<dyn Error>> {
        let mut writer = Self {
            file,
            encoder: Encoder::default().into_verified().map_err(|(_, error)| error)?,
            info: StreamInfo::new(rate as usize, 2, bits.into())?,
            samples: (FrameBuf::with_size(2, BLOCK_FRAMES)?, Context::new(bits.into(), 2)),
            waiting: Vec::new(),
        };
        writer.write_header()?;
        Ok(writer)
    }

    /// Takes any number of frames, interleaved.
    pub fn write(&mut self, mut samples: impl Iterator<Item = i32>) -> Result<(), Box<dyn Error>> {
        loop {
            let room = 2 * BLOCK_FRAMES - self.waiting.len();
            self.waiting.extend(samples.by_ref().take(room));
            if self.waiting.len() < 2 * BLOCK_FRAMES {
                return Ok(());
            }
            self.encode_waiting()?;
        }
    }

    fn encode_waiting(&mut self) -> Result<(), Box<dyn Error>> {
        self.samples.fill_interleaved(&self.waiting)?;
        self.waiting.clear();
        let (block, context) = &self.samples;
        let number = context.current_frame_number().unwrap_or(0);
        let frame = flacenc::encode_fixed_size_frame(&self.encoder, block, number, &self.info)?;
        self.info.update_frame_info(&frame);
        self.put(&frame)
    }

    pub fn finish(mut self) -> Result<(), Box<dyn Error>> {
        if !self.waiting.is_empty() {
            self.encode_waiting()?;
        }
        self.info.set_md5_digest(&self.samples.1.md5_digest());
        self.info.set_total_samples(self.samples.1.total_samples());
        self.file.rewind()?;
        self.write_header()?;
        Ok(self.file.flush()?)
    }

    fn write_header(&mut self) -> Result<(), Box<dyn Error>> {
        // The last block may be shorter, and does not count.
        self.info.set_block_sizes(BLOCK_FRAMES, BLOCK_FRAMES)?;
        self.put(&Stream::with_stream_info(self.info.clone()))
    }

    fn put(&mut self, component: &impl BitRepr) -> Result<(), Box<dyn Error>> {
        let mut bytes = ByteSink::new();
        component.write(&mut bytes)?;
        Ok(self.file.write_all(bytes.as_slice())?)
    }
}
