//! Finds the singers in staves such as "Soprano, Oboe 1", which an instrument only doubles.

use cantoria_dsp::Section;

use crate::parsed::names::{self, Role};
use crate::parsed::score::{ParsedScore, Staff};

/// A staff that names a voice and then an instrument is sung if the choir lacks that voice. "Alto
/// trombone" and "Basso continuo" are names of instruments too, so they need the rest of a choir.
pub fn find_doubled_voices(parsed: &mut ParsedScore) {
    let plain = parsed.staves.iter().filter(|staff| staff.role == Role::Sung);
    let mut present: Vec<Section> = plain.flat_map(|staff| names::sections(&staff.name)).collect();
    let doubled = |staff: &Staff| names::doubled_voice(&staff.name);
    let all: Vec<_> = parsed.staves.iter().filter_map(doubled).collect();
    let has_singer = !present.is_empty() || all.iter().any(|&(_, is_clear)| is_clear);
    let is_choir = has_singer
        && Section::ALL.iter().all(|s| present.contains(s) || all.iter().any(|(own, _)| own == s));
    for wanted in [true, false] {
        let known = present.clone();
        for staff in &mut parsed.staves {
            let Some((section, is_clear)) = doubled(staff) else { continue };
            if is_clear == wanted && (is_clear || is_choir) && !known.contains(&section) {
                staff.role = Role::Sung;
                present.push(section);
            }
        }
    }
}
