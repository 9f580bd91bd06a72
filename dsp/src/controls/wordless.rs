//! Follows the Sing and Vowel parameters, so that they move a held note as a mouth would.

use super::{Modulation, RenderContext};
use crate::base::units::approach;
use crate::phonetics::Mouth;
use crate::{Delivery, EngineParam};

/// A mouth moves at this share of the speed of other controls.
const SLOWNESS: f32 = 0.5;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Wordless {
    /// The mouth of notes that have words, and that of notes that have none.
    worded: Mouth,
    wordless: f32,
}

impl Wordless {
    /// Moves toward the settings, or with `at_once` jumps there. Says whether anything changed.
    pub fn follow(
        &mut self,
        context: &RenderContext,
        modulation: &Modulation,
        at_once: bool,
    ) -> bool {
        let settings = &context.settings;
        let vowel = (settings[EngineParam::Vowel] / 100.0 + modulation.vowel).clamp(0.0, 1.0);
        let (position, takes_over) = match settings.choice(EngineParam::Sing) {
            Some("ah") => (vowel, true),
            Some("ooh") => (Mouth::OOH, true),
            Some("hum") => (Mouth::HUM, true),
            _ => (vowel, false),
        };
        let (before, step) = (*self, if at_once { 1.0 } else { SLOWNESS * context.smoothing });
        self.wordless = approach(self.wordless, position, step);
        if takes_over {
            let step = if self.worded.share == 0.0 { 1.0 } else { step };
            self.worded.position = approach(self.worded.position, position, step);
        }
        self.worded.share = approach(self.worded.share, f32::from(takes_over), step);
        *self != before
    }

    pub fn mouth(&self, delivery: Delivery) -> Mouth {
        match delivery {
            Delivery::Hummed => Mouth { position: Mouth::HUM, share: 1.0 },
            Delivery::Wordless => Mouth { position: self.wordless, share: 1.0 },
            _ => self.worded,
        }
    }
}
