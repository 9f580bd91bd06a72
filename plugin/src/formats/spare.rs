//! Stands in for the output channels that a host leaves out.

use crate::plugin::OUTPUTS;

#[derive(Default)]
pub struct SpareOutputs {
    /// The buffer has two channels for each output, end to end.
    samples: Vec<f32>,
    frames: usize,
}

impl SpareOutputs {
    pub fn new(frames: usize) -> Self {
        Self { samples: vec![0.0; 2 * OUTPUTS * frames], frames }
    }

    /// Gives two channels for every output: the host's where `given` has them as (channels, count),
    /// and spare ones elsewhere. It gives `None` if a spare one is needed and the block is longer
    /// than promised.
    ///
    /// # Safety
    ///
    /// Each non-null pointer from `given` must point to as many channel pointers as it says.
    pub unsafe fn complete(
        &mut self,
        frames: usize,
        given: impl Fn(usize) -> Option<(*mut *mut f32, usize)>,
    ) -> Option<[[*mut f32; 2]; OUTPUTS]> {
        let spare = self.samples.as_mut_ptr();
        let mut outputs = [[spare; 2]; OUTPUTS];
        for (index, channel) in outputs.as_flattened_mut().iter_mut().enumerate() {
            let bus = given(index / 2)
                .filter(|&(channels, count)| !channels.is_null() && index % 2 < count);
            // SAFETY: the caller vouches for `count` pointers.
            let hosts = bus.map(|(channels, _)| unsafe { *channels.add(index % 2) });
            *channel = match hosts.filter(|pointer| !pointer.is_null()) {
                Some(pointer) => pointer,
                None if frames <= self.frames => spare.wrapping_add(index * self.frames),
                None => return None,
            };
        }
        Some(outputs)
    }
}
