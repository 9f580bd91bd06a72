//! The hosts that the built plugin is tested in.

use cantoria_host::{Playhead, Session, Timed};

use crate::built::BUNDLES;
use crate::{Bounce, Sound, Take, python, with_document};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    /// `clack-host`.
    Clap,
    /// The project's own VST3 host.
    Vst3,
    Pedalboard,
    DawDreamer,
}

impl Host {
    /// These give a [`Session`], and so full control of events, state and transport.
    pub const OWN: [Self; 2] = [Self::Clap, Self::Vst3];

    /// `cargo xtask accept` adds DawDreamer by setting `CANTORIA_DAWDREAMER`.
    pub fn all() -> Vec<Self> {
        let extra = std::env::var_os("CANTORIA_DAWDREAMER").map(|_| Self::DawDreamer);
        [Self::Clap, Self::Vst3, Self::Pedalboard].into_iter().chain(extra).collect()
    }

    /// Those with a transport that plays, and with more than one output: all but pedalboard.
    pub fn daws() -> Vec<Self> {
        Self::all().into_iter().filter(|&host| host != Self::Pedalboard).collect()
    }

    /// A fresh instance, set up for the take but not yet played.
    pub fn open(self, take: &Take) -> Session {
        let mut session = match self {
            Self::Clap => Session::clap(&BUNDLES.clap, take.rate),
            _ => Session::vst3(&BUNDLES.vst3_library, take.rate),
        }
        .unwrap();
        let state = with_document(&session.save().unwrap(), &take.document);
        assert!(session.load(&state), "{self:?} refused {}", take.document);
        let beforehand = take.params.iter().filter(|param| param.0 < 0.0);
        session
            .configure(&beforehand.map(|(_, name, text)| (&**name, &**text)).collect::<Vec<_>>())
            .unwrap();
        (session.blocks, session.outputs) = (vec![take.block], take.outputs);
        session.playhead =
            take.tempo.map_or(Playhead::default(), |tempo| Playhead::playing_from(0.0, tempo));
        session
    }

    pub fn bounce(self, take: &Take) -> Bounce {
        print!("{self:?} ");
        if !Self::OWN.contains(&self) {
            return python::bounce(self, take);
        }
        let mut session = self.open(take);
        let automation = take.params.iter().filter(|param| param.0 >= 0.0);
        let changes =
            automation.map(|(time, name, text)| (*time, session.param(name, text).unwrap()));
        let inputs: Vec<_> = changes.chain(take.inputs.iter().cloned()).collect();
        Bounce::new(session.play(&inputs, take.seconds).unwrap(), session.latency())
    }
}

/// The mix.
pub fn play(session: &mut Session, inputs: &[Timed], seconds: f64) -> Sound {
    Sound::mix(&session.play(inputs, seconds).unwrap())
}
