//! A set of times through a passage, as on an ending's bracket or in `time-only`.

use super::tree::Element;

/// A bit for each time, from bit 1. With none, it is every time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Times(u64);

const LAST: u32 = 63;

impl Times {
    pub const EVERY: Self = Self(0);

    /// Reads "1, 3" and "1.-3.".
    pub fn parse(text: &str) -> Self {
        Self::of(text.split([',', ' ', '+', '&']).flat_map(|range| {
            let (first, last) = range.split_once(['-', '–']).unwrap_or((range, range));
            let [first, last] =
                [first, last].map(|n| n.trim_end_matches('.').parse::<u32>().unwrap_or(0));
            first.max(1)..=last.min(LAST)
        }))
    }

    pub fn of(times: impl IntoIterator<Item = u32>) -> Self {
        let known = times.into_iter().filter(|time| (1..=LAST).contains(time));
        Self(known.fold(0, |bits, time| bits | 1 << time))
    }

    /// The times on which an element is performed.
    pub fn only(element: &Element) -> Self {
        element.attribute("time-only").map_or(Self::EVERY, |text| Self::parse(&text))
    }

    pub fn is_limited(self) -> bool {
        self != Self::EVERY
    }

    pub fn includes(self, time: u32) -> bool {
        !self.is_limited() || self.0.checked_shr(time).unwrap_or(0) & 1 == 1
    }

    /// The last time that it names, or 0.
    pub fn last(self) -> u32 {
        self.0.checked_ilog2().unwrap_or(0)
    }
}
