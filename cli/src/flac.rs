//! Streams FLAC frames to a file. `flacenc`'s own entry point keeps them all in memory.

use std::error::Error;
use std::fs::File;
use std::io::{BufWriter, Seek, Write};

use flacenc::bitsink::ByteSink;
use flacenc::component::{BitRepr, Stream, StreamInfo};
use flacenc::config::Encoder;
use flacenc::error::{Verified, Verify};
use flacenc::source::{Context, Fill, FrameBuf};

use crate::audio::{BLOCK, Written};

pub struct FlacWriter {
    file: BufWriter<File>,
    encoder: Verified<Encoder>,
    info: StreamInfo,
    /// The block in hand, and the checksum and count of all so far.
    samples: (FrameBuf, Context),
}

impl FlacWriter {
    pub fn new(file: BufWriter<File>, rate: u32, bits: u16) -> Result<Self, Box<dyn Error>> {
        let mut writer = Self {
            file,
            encoder: Encoder::default().into_verified().map_err(|(_, error)| error)?,
            info: StreamInfo::new(rate as usize, 2, bits.into())?,
            samples: (FrameBuf::with_size(2, BLOCK)?, Context::new(bits.into(), 2)),
        };
        writer.write_header()?;
        Ok(writer)
    }

    /// Takes one block, interleaved.
    pub fn write(&mut self, samples: &[i32]) -> Written {
        self.samples.fill_interleaved(samples)?;
        let (block, context) = &self.samples;
        let number = context.current_frame_number().unwrap_or(0);
        let frame = flacenc::encode_fixed_size_frame(&self.encoder, block, number, &self.info)?;
        self.info.update_frame_info(&frame);
        self.put(&frame)
    }

    pub fn finish(mut self) -> Written {
        self.info.set_md5_digest(&self.samples.1.md5_digest());
        self.info.set_total_samples(self.samples.1.total_samples());
        self.file.rewind()?;
        self.write_header()?;
        Ok(self.file.flush()?)
    }

    fn write_header(&mut self) -> Written {
        // The last block may be shorter, and does not count.
        self.info.set_block_sizes(BLOCK, BLOCK)?;
        self.put(&Stream::with_stream_info(self.info.clone()))
    }

    fn put(&mut self, component: &impl BitRepr) -> Written {
        let mut bytes = ByteSink::new();
        component.write(&mut bytes)?;
        Ok(self.file.write_all(bytes.as_slice())?)
    }
}
