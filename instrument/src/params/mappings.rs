//! Which MIDI controller moves which parameter.

use std::collections::BTreeMap;

use cantoria_dsp::Values;
use serde::{Deserialize, Serialize};

use super::table::Param;

/// The parameters go by the numbers of their controllers, and are saved by their ids.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "BTreeMap<u8, String>", into = "BTreeMap<u8, String>")]
pub struct Mappings(BTreeMap<u8, Param>);

impl Mappings {
    /// A new project has the controllers that General MIDI names for these parameters.
    pub fn usual() -> Self {
        use Param::{Attack, Breath, Glide, Portamento, Release};
        Self([(2, Breath), (5, Glide), (65, Portamento), (72, Release), (73, Attack)].into())
    }

    /// Bank select, data entry and its selectors, the sustain pedal and the channel's modes keep
    /// their meanings.
    pub fn can_use(controller: u8) -> bool {
        !matches!(controller, 0 | 32 | 6 | 38 | 96..=101 | 64 | 120..)
    }

    pub fn iter(&self) -> impl Iterator<Item = (u8, Param)> {
        self.0.iter().map(|(&controller, &param)| (controller, param))
    }

    pub fn controller_of(&self, param: Param) -> Option<u8> {
        self.iter().find(|mapping| mapping.1 == param).map(|mapping| mapping.0)
    }

    /// Gives a parameter this controller in place of any other, or none.
    #[must_use]
    pub fn with(mut self, param: Param, controller: Option<u8>) -> Self {
        self.0.retain(|_, other| *other != param);
        self.0.extend(controller.filter(|&one| Self::can_use(one)).map(|one| (one, param)));
        self
    }

    /// Gives the parameter that a controller moves, and its value for a position from 0 to 1.
    pub(crate) fn moved_by(&self, controller: u8, position: f32) -> Option<(Param, f32)> {
        let param = *self.0.get(&controller)?;
        // MIDI's middle is 64 of 127, and must give the very middle of a range.
        let steps = position * 127.0;
        let share = if steps <= 64.0 { steps / 128.0 } else { 0.5 + (steps - 64.0) / 126.0 };
        let values = param.values();
        let value = match values {
            Values::Amount { min, max, .. } => min + share * (max - min),
            Values::Count { min, max } => min as f32 + share * (max - min) as f32,
            Values::Switch => (position >= 0.5).into(),
            Values::Choice(choices) => {
                let count = choices.len().min(param.host_steps().unwrap_or(usize::MAX)) as f32;
                (share * count).floor().min(count - 1.0)
            }
        };
        Some((param, values.nearest(value)?))
    }
}

impl TryFrom<BTreeMap<u8, String>> for Mappings {
    type Error = String;

    fn try_from(ids: BTreeMap<u8, String>) -> Result<Self, String> {
        let read = |(controller, id): (u8, String)| match Param::from_id(&id) {
            Ok(param) if Self::can_use(controller) => Ok((controller, param)),
            Ok(_) => Err(format!("controller {controller} cannot move a parameter")),
            Err(error) => Err(error.to_string()),
        };
        ids.into_iter().map(read).collect::<Result<_, _>>().map(Self)
    }
}

impl From<Mappings> for BTreeMap<u8, String> {
    fn from(mappings: Mappings) -> Self {
        mappings.iter().map(|(controller, param)| (controller, param.id().to_owned())).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_controller_reaches_both_ends_the_middle_and_every_choice() {
        let values = |param: Param| {
            let mappings = Mappings::default().with(param, Some(20));
            let at = |step: u8| mappings.moved_by(20, f32::from(step) / 127.0).unwrap().1;
            let mut values: Vec<_> = (0..128).map(at).collect();
            values.dedup();
            values
        };
        assert_eq!([0, 64, 127].map(|step| values(Param::Attack)[step]), [-100.0, 0.0, 100.0]);
        assert_eq!(values(Param::Line)[..65], Vec::from_iter((0..65u8).map(f32::from)));
        assert_eq!(values(Param::BassMute), [0.0, 1.0]);
        assert_eq!(values(Param::Doubling), [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
        assert_eq!(values(Param::Playback), [0.0, 1.0, 2.0]);
    }
}
