//! Codes a voiced consonant as two diphones, which meet in its middle.

use std::ops::Range;

use cantoria_dsp::{Diphone, Manner, Phoneme};

use super::{BRIEF, Context, Cutter, MASKED, Reason, UNLIKE, middle, require};
use crate::finding::Phone;
use crate::signal::multipulse::{self, PULSES};
use crate::signal::{VOICED_HOP, frames};

/// A diphone reaches this far into its vowel, and at most to the vowel's middle.
const VOWEL_SECONDS: f32 = 0.06;
/// Coding starts this long before, so that the first period has the ringing of others under it.
const RUN_UP_SECONDS: f32 = 0.03;
const LONGEST_SECONDS: f32 = 0.3;
const MOST_PERIODS: usize = 100;
const LEAST_VOICING: f32 = 0.6;
const MOST_DOUBT: f32 = 0.7;
/// Where a consonant's own resonances lie, and its vowels' second and third formants.
const UPPER_HZ: Range<f32> = 700.0..4000.0;
const LEAST_CLEARANCE_DB: f32 = -3.0;

impl Cutter<'_> {
    pub(super) fn diphones(&self, context: &Context) -> Result<Vec<Diphone>, Reason> {
        let phone = context.phone;
        let Some(sound) = phone.phoneme.consonant().filter(|sound| sound.voiced) else {
            return Ok(Vec::new());
        };
        // A stop's own sound is its closure: the burst is played beside it.
        let own = phone.frames.start..if sound.manner == Manner::Stop {
            phone.release
        } else {
            phone.frames.end
        };
        self.judge(context, sound.manner, &own)?;

        let reach = |vowel: Option<&Phone>| {
            vowel.map_or(0, |vowel| frames(VOWEL_SECONDS).min(vowel.frames.len() / 2))
        };
        let kept =
            phone.frames.start - reach(context.before)..phone.frames.end + reach(context.after);
        let run_up = frames(RUN_UP_SECONDS);
        let coded =
            kept.start.saturating_sub(run_up)..(kept.end + run_up).min(self.recording.frames.len());
        let gain = self.polarity / context.level.sqrt();
        let samples: Vec<f32> =
            self.recording.voice(coded.clone()).iter().map(|x| x * gain).collect();
        let periods = multipulse::code(&samples, &self.recording.pitch[coded.clone()], PULSES);

        // The first period that is mostly past the start of a frame.
        let period_at = |frame: usize| {
            let sample = (frame - coded.start) * VOICED_HOP;
            periods
                .partition_point(|(start, period)| start + usize::from(period.frames) / 2 < sample)
        };
        let [first, entry, exit, end] = [kept.start, own.start, own.end, kept.end].map(period_at);
        require(exit >= entry + 2, BRIEF)?;
        let centre = (entry + exit) / 2;
        let diphone = |from: Phoneme, to: Phoneme, range: Range<usize>, join: usize| {
            let is_whole = range.start < join && join < range.end && range.len() <= MOST_PERIODS;
            let periods = periods[range.clone()].iter().map(|(_, period)| period.clone());
            is_whole.then(|| Diphone {
                from,
                to,
                join: join - range.start,
                periods: periods.collect(),
            })
        };
        let way_in = context
            .before
            .and_then(|vowel| diphone(vowel.phoneme, phone.phoneme, first..centre + 1, entry));
        let way_out = context
            .after
            .and_then(|vowel| diphone(phone.phoneme, vowel.phoneme, centre..end, exit));
        let both: Vec<Diphone> = way_in.into_iter().chain(way_out).collect();
        require(!both.is_empty(), BRIEF)?;
        Ok(both)
    }

    fn judge(&self, context: &Context, manner: Manner, own: &Range<usize>) -> Result<(), Reason> {
        require(own.len() >= 3, BRIEF)?;
        require(own.len() <= frames(LONGEST_SECONDS), UNLIKE)?;
        require(self.recording.voicing(own.clone()) >= LEAST_VOICING, "unvoiced")?;
        let core = middle(own, 0.5);
        let vowels = context.before.into_iter().chain(context.after);
        let vowel_db = vowels
            .map(|vowel| self.level_db(middle(&vowel.frames, 0.6), UPPER_HZ))
            .fold(f32::MIN, f32::max);
        let dip_db = vowel_db - self.level_db(core.clone(), UPPER_HZ);
        let least_dip_db = match manner {
            Manner::Stop => 8.0,
            Manner::Nasal | Manner::Tap => 3.0,
            Manner::Lateral | Manner::Glide | Manner::Trill => 0.0,
            _ => -10.0,
        };
        require(
            dip_db > least_dip_db && (manner == Manner::Stop || context.doubt < MOST_DOUBT),
            UNLIKE,
        )?;
        require(
            manner == Manner::Stop || self.clearance_db(core, UPPER_HZ) > LEAST_CLEARANCE_DB,
            MASKED,
        )
    }
}
