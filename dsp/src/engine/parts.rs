//! The engine's parts, of which only those with work to do cost any time.

use super::part::PartRenderer;
use crate::Section;
use crate::base::random::Seed;
use crate::controls::RenderContext;
use crate::mixer::Dry;

pub(super) struct Parts {
    seed: Seed,
    all: Vec<PartRenderer>,
    /// One bit a part: those that have been used since the restart, and those with work to do.
    used: u128,
    busy: u128,
    /// The part that was rendered last.
    dry: Box<Dry>,
}

impl Parts {
    pub fn new(count: usize, seed: u64) -> Self {
        let seed = Seed::new(seed);
        let all = (0..count).map(|_| PartRenderer::new(seed)).collect();
        Self { seed, all, used: 0, busy: 0, dry: Box::new(Dry::SILENT) }
    }

    pub fn restart(&mut self, seed: u64) {
        (self.seed, self.used, self.busy) = (Seed::new(seed), 0, 0);
    }

    pub fn are_idle(&self) -> bool {
        self.busy == 0
    }

    /// The part, if it has work to do.
    pub fn busy(&self, index: usize) -> Option<&PartRenderer> {
        (self.busy >> index & 1 == 1).then(|| &self.all[index])
    }

    /// A part is made new when it is first used, so that a restart costs little.
    pub fn get(&mut self, index: usize) -> &mut PartRenderer {
        if self.used >> index & 1 == 0 {
            self.renew(index);
        }
        &mut self.all[index]
    }

    /// It stands apart because a part is large, and every caller would have to make room for one.
    #[cold]
    #[inline(never)]
    fn renew(&mut self, index: usize) {
        self.used |= 1 << index;
        self.all[index] = PartRenderer::new(self.seed.branch(index as u64));
    }

    /// As [`Self::get`], for a part that is about to be given work.
    pub fn wake(&mut self, index: usize) -> &mut PartRenderer {
        self.busy |= 1 << index;
        self.get(index)
    }

    pub fn redraw(&mut self) {
        ones(self.used).for_each(|index| self.all[index].redraw());
    }

    /// Gives a tick of each part that sounds to `hear`. Each is rendered alone, so that a sum of
    /// parts is rounded in the same way wherever they were rendered.
    pub fn render(&mut self, context: &RenderContext, mut hear: impl FnMut(usize, Section, &Dry)) {
        let block = context.clock.block();
        for index in ones(self.busy) {
            let part = &mut self.all[index];
            self.dry.clear(block);
            let sounds = part.render(context, &mut self.dry.vowels, &mut self.dry.noises);
            self.busy ^= u128::from(part.is_idle()) << index;
            if sounds && self.dry.is_sane(block) {
                hear(index, part.section, &self.dry);
            } else if sounds {
                // The fault may lie anywhere in the part, which starts afresh with its next note.
                self.used &= !(1 << index);
                self.busy &= !(1 << index);
            }
        }
    }
}

/// The places of the bits that are set, from the lowest.
fn ones(mut bits: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros())?;
        bits ^= 1 << place;
        Some(place as usize)
    })
}
