//! What a part did at each keyframe, for the tool that fits the clarity of the words.

use super::Engine;
use crate::model::{FEATURES, FILTER_BANDS, Network};
use crate::voice::FORMANTS;

/// A row has what the network of clarity was told. Then come the 22 columns that `tract.py` names,
/// the ratios of the upper formants, the widths, the tilt and the pressing, and the filter's bands.
/// The last six are the share of the network's level that is used, the voice's share beside aspiration, and of
/// the latest noise its phoneme, whether that closes a syllable, its place in the bank and its speed.
pub const KEYFRAME_COLUMNS: usize = FEATURES + 22 + 2 * FORMANTS - 1 + FILTER_BANDS + 6;

impl Engine {
    pub(crate) fn set_clarity(&mut self, network: &'static Network) {
        self.context.clarity = network;
    }

    /// The number of a part's latest keyframe, and its row.
    pub(crate) fn training_row(&self, part: usize) -> Option<(i64, Vec<f32>)> {
        let part = self.parts.busy(part)?;
        let (number, told, of_level) = part.frames.latest()?;
        let (keyframe, timbre) = (part.frames.keyframe(number), self.context.timbre(part.section));
        let (frame, ratios, controls) = (keyframe.frame, keyframe.resonances, &part.controls);
        let time = self.context.clock.seconds_at((number + 1) * self.context.clock.keyframe_ticks);
        let pitch_khz = 0.44 * ((part.melody.key_at(time) - 69.0) / 12.0).exp2();

        let mut row = [told.as_slice(), &frame.shape].concat();
        row.extend([frame.muffling, 0.0, controls.tilt_khz, controls.pressing, pitch_khz]);
        row.push(timbre.tract_scale);
        row.extend(timbre.upper_formants_hz.iter().chain(&timbre.widths_hz));
        row.extend(ratios.upper_formants.iter().chain(&ratios.widths));
        row.extend([ratios.tilt, ratios.pressing].iter().chain(&keyframe.filter_db));
        let [voice, breath] = [frame.voicing, frame.aspiration].map(|gain| gain * gain);
        row.extend([of_level, if breath > 0.0 { voice / (voice + breath) } else { 1.0 }]);

        let (line, current) = part.planner.line();
        let noises =
            line[current..].iter().zip(part.gestures.noises).rev().find_map(|(own, noise)| {
                let noise = noise.filter(|noise| noise.start < time + 0.02)?;
                let (index, speed) = noise.noise.in_bank(timbre.tract_scale)?;
                let sound = own.sound.map_or(-2.0, |sound| f32::from(sound as u8));
                Some([sound, f32::from(own.is_tail), index as f32, speed])
            });
        row.extend(noises.unwrap_or([-1.0; 4]));
        Some((number, row))
    }
}
