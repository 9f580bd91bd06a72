//! Stands in for the output channels that a host leaves out.

use std::slice;

use crate::outputs::OUTPUTS;

/// A host's output has this array of channels, and this many of them.
pub type Bus = (*mut *mut f32, usize);

#[derive(Default)]
pub struct SpareOutputs {
    /// The buffer has two channels for each output, end to end.
    samples: Vec<f32>,
    frames: usize,
}

impl SpareOutputs {
    /// There is always room for the one frame of a flush.
    pub fn new(frames: usize) -> Self {
        let frames = frames.max(1);
        Self { samples: vec![0.0; 2 * OUTPUTS * frames], frames }
    }

    /// Has `process` fill two channels for every output: the host's where `given` has them, and
    /// spare ones elsewhere. An output with one channel then gets the mean of the two. It gives
    /// `None` if a spare one is needed and the block is longer than promised.
    ///
    /// # Safety
    ///
    /// Each non-null pointer from `given` must point to as many channel pointers as it says, and
    /// each of those that is not null to `frames` samples.
    pub unsafe fn lend<T>(
        &mut self,
        frames: usize,
        given: impl Fn(usize) -> Option<Bus>,
        process: impl FnOnce(&mut [[*mut f32; 2]; OUTPUTS]) -> T,
    ) -> Option<T> {
        let buses: [_; OUTPUTS] = std::array::from_fn(given);
        let spare = self.samples.as_mut_ptr();
        let mut outputs = [[spare; 2]; OUTPUTS];
        for (index, channel) in outputs.as_flattened_mut().iter_mut().enumerate() {
            let bus = buses[index / 2]
                .filter(|&(channels, count)| !channels.is_null() && index % 2 < count);
            // SAFETY: the caller vouches for `count` pointers.
            let hosts = bus.map(|(channels, _)| unsafe { *channels.add(index % 2) });
            *channel = match hosts.filter(|pointer| !pointer.is_null()) {
                Some(pointer) => pointer,
                None if frames <= self.frames => spare.wrapping_add(index * self.frames),
                None => return None,
            };
        }
        let result = process(&mut outputs);
        for ([left, right], _) in
            outputs.into_iter().zip(buses).filter(|(_, bus)| matches!(bus, Some((_, 1))))
        {
            // SAFETY: both have `frames` samples, and the right one is spare.
            let (left, right) = unsafe {
                (slice::from_raw_parts_mut(left, frames), slice::from_raw_parts(right, frames))
            };
            left.iter_mut().zip(right).for_each(|(left, right)| *left = 0.5 * (*left + right));
        }
        Some(result)
    }
}
