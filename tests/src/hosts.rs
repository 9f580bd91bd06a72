//! Opens the built plugin in each of the hosts that it is tested in.

use cantoria_host::{Playhead, Session, Timed};

use crate::built::BUNDLES;
use crate::{Bounce, Sound, Take, python, with_document};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    /// This one is built on `clack-host`.
    Clap,
    /// This is the project's own VST3 host.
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

    /// All hosts but pedalboard have a transport that plays, and more than one output.
    pub fn daws() -> Vec<Self> {
        Self::all().into_iter().filter(|&host| host != Self::Pedalboard).collect()
    }

    /// Gives an instance in one of our own hosts, as the plugin makes it.
    pub fn fresh(self, sample_rate: u32) -> Session {
        match self {
            Self::Clap => Session::clap(&BUNDLES.clap, sample_rate),
            _ => Session::vst3(&BUNDLES.vst3_library, sample_rate),
        }
        .unwrap()
    }

    /// Gives a fresh instance, set up for the take but not yet played.
    pub fn open(self, take: &Take) -> Session {
        set_up(self.fresh(take.rate), take)
    }

    pub fn bounce(self, take: &Take) -> Bounce {
        print!("{self:?} ");
        let own = || Self::Vst3.open(&Take { params: Vec::new(), ..take.clone() });
        match self {
            Self::Pedalboard => python::bounce("pedalboard", own(), take),
            Self::DawDreamer => python::bounce("dawdreamer", own(), take),
            Self::Clap | Self::Vst3 => self.bounce_in_session(take),
        }
    }

    fn bounce_in_session(self, take: &Take) -> Bounce {
        let mut session = self.open(take);
        let automation = take.params.iter().filter(|param| param.0 >= 0.0);
        let changes =
            automation.map(|(time, name, text)| (*time, session.param(name, text).unwrap()));
        let inputs: Vec<_> = changes.chain(take.inputs.iter().cloned()).collect();
        Bounce::new(session.play(&inputs, take.seconds).unwrap(), session.latency())
    }
}

/// Gives a session the take's document, settings, blocks and transport.
pub fn set_up(mut session: Session, take: &Take) -> Session {
    let state = with_document(&session.save().unwrap(), &take.document);
    assert!(session.load(&state), "the plugin refused {}", take.document);
    let beforehand = take.params.iter().filter(|param| param.0 < 0.0);
    session
        .configure(&beforehand.map(|(_, name, text)| (&**name, &**text)).collect::<Vec<_>>())
        .unwrap();
    (session.blocks, session.outputs) = (vec![take.block], take.outputs);
    session.playhead =
        take.tempo.map_or(Playhead::default(), |tempo| Playhead::playing_from(0.0, tempo));
    session
}

/// Plays the inputs, and gives the mix.
pub fn play(session: &mut Session, inputs: &[Timed], seconds: f64) -> Sound {
    Sound::mix(&session.play(inputs, seconds).unwrap())
}
