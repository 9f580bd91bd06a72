//! Moves the host's transport. Beats are quarter notes.

#[derive(Clone, Debug)]
pub struct Playhead {
    pub is_playing: bool,
    pub beat: f64,
    /// The changes are (beat, beats a minute), in order. The first also holds before its beat.
    pub tempos: Vec<(f64, f64)>,
    /// The loop runs between these beats. As in many hosts, it goes round in the middle of a block.
    pub cycle: Option<(f64, f64)>,
}

impl Default for Playhead {
    fn default() -> Self {
        Self { is_playing: false, beat: 0.0, tempos: vec![(0.0, 120.0)], cycle: None }
    }
}

impl Playhead {
    pub fn playing_from(beat: f64, beats_a_minute: f64) -> Self {
        Self { is_playing: true, beat, tempos: vec![(0.0, beats_a_minute)], cycle: None }
    }

    pub(crate) fn tempo(&self) -> f64 {
        self.tempos.iter().rfind(|change| change.0 <= self.beat).unwrap_or(&self.tempos[0]).1
    }

    pub(crate) fn seconds(&self) -> f64 {
        let at_first_tempo = self.beat * 60.0 / self.tempos[0].1;
        let changes = self.tempos.windows(2);
        at_first_tempo
            + changes
                .map(|pair| {
                    (self.beat - pair[1].0).max(0.0) * 60.0 * (1.0 / pair[1].1 - 1.0 / pair[0].1)
                })
                .sum::<f64>()
    }

    pub(crate) fn advance(&mut self, mut seconds: f64) {
        while self.is_playing && seconds > 0.0 {
            let cycle = self.cycle.filter(|cycle| self.beat < cycle.1);
            let stops = self.tempos.iter().map(|change| change.0).chain(cycle.map(|cycle| cycle.1));
            let stop = stops.filter(|&beat| beat > self.beat).fold(f64::INFINITY, f64::min);
            let beats_a_second = self.tempo() / 60.0;
            let wait = (stop - self.beat) / beats_a_second;
            self.beat = match cycle {
                _ if wait > seconds + 1e-9 => self.beat + seconds * beats_a_second,
                Some((start, end)) if stop == end => start,
                _ => stop,
            };
            seconds -= wait;
        }
    }
}
