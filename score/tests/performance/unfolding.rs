//! The unfolding agrees with a plain model, in which a piece is a tree of repeats.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::files::xml::solo;
use crate::files::*;

#[derive(Clone, Debug)]
enum Music {
    Note,
    /// A note stands on either side of what is inside, so that no two repeats share a sign.
    Repeat {
        inside: Vec<Music>,
        times: usize,
        endings: Endings,
        after_jump: bool,
    },
}

#[derive(Clone, Copy, Debug)]
enum Endings {
    None,
    OneEach,
    /// One for all times but the last, and one for the last.
    Two,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Close {
    NoJump,
    Through,
    AlFine,
    AlCoda,
}

/// The page from left to right: notes by their numbers, and signs.
#[derive(Default)]
struct Page {
    notes: usize,
    /// How many notes come before it, whether it opens what follows, and its element.
    signs: Vec<(usize, bool, String)>,
}

impl Page {
    fn note(&mut self) -> Vec<usize> {
        self.notes += 1;
        vec![self.notes - 1]
    }

    fn sign(&mut self, opens: bool, element: String) {
        self.signs.push((self.notes, opens, element));
    }

    /// Prints some music, and returns its notes as first performed and as performed after a jump.
    fn print(&mut self, music: &[Music]) -> [Vec<usize>; 2] {
        let mut performed = [Vec::new(), Vec::new()];
        for item in music {
            let own = match item {
                Music::Note => [(); 2].map({
                    let note = self.note();
                    move |()| note.clone()
                }),
                Music::Repeat { inside, times, endings, after_jump } => {
                    self.repeat(inside, *times, *endings, *after_jump)
                }
            };
            performed.iter_mut().zip(own).for_each(|(all, own)| all.extend(own));
        }
        performed
    }

    fn repeat(
        &mut self,
        inside: &[Music],
        times: usize,
        kind: Endings,
        after_jump: bool,
    ) -> [Vec<usize>; 2] {
        self.sign(true, r#"<repeat direction="forward"/>"#.into());
        let [first, again] = self.print(&[&[Music::Note], inside, &[Music::Note]].concat());
        let jump = if after_jump { "yes" } else { "no" };
        let back =
            |count: &str| format!(r#"<repeat direction="backward" after-jump="{jump}" {count}/>"#);
        let brackets: Vec<Vec<usize>> = match kind {
            Endings::None => Vec::new(),
            Endings::OneEach => (1..=times).map(|time| vec![time]).collect(),
            Endings::Two => vec![(1..times).collect(), vec![times]],
        };
        let mut endings = vec![Vec::new(); times + 1];
        for bracket in &brackets {
            let numbers: Vec<_> = bracket.iter().map(usize::to_string).collect();
            let line = |kind| format!(r#"<ending number="{}" type="{kind}"/>"#, numbers.join(", "));
            self.sign(true, line("start"));
            let note = self.note();
            self.sign(
                false,
                line("stop") + &if bracket[0] < times { back("") } else { String::new() },
            );
            bracket.iter().for_each(|&time| endings[time].clone_from(&note));
        }
        if brackets.is_empty() {
            self.sign(false, back(&format!(r#"times="{times}""#)));
        }
        let through = |body: &[usize], from: usize| -> Vec<usize> {
            (from..=times).flat_map(|time| [body, &endings[time]].concat()).collect()
        };
        [through(&first, 1), through(&again, if after_jump { 1 } else { times })]
    }

    /// Every `bar` notes make a measure, so most signs fall in the middle of one.
    fn measures(&self, bar: usize) -> Vec<String> {
        let signs = |place: usize, opens: bool, location: &str| -> String {
            let own = self.signs.iter().filter(|sign| (sign.0, sign.1) == (place, opens));
            own.map(|(.., element)| match element.starts_with("<sound") {
                true => element.clone(),
                false => format!(r#"<barline location="{location}">{element}</barline>"#),
            })
            .collect()
        };
        let note = |index: usize| {
            let ends_bar = (index + 1).is_multiple_of(bar) || index + 1 == self.notes;
            let before =
                signs(index, true, if index.is_multiple_of(bar) { "left" } else { "middle" });
            let pitch = format!("<step>C</step><alter>{index}</alter><octave>-1</octave>");
            let after = signs(index + 1, false, if ends_bar { "right" } else { "middle" });
            format!("{before}<note><pitch>{pitch}</pitch><duration>12</duration></note>{after}")
        };
        let notes: Vec<String> = (0..self.notes).map(note).collect();
        notes.chunks(bar).map(<[String]>::concat).collect()
    }
}

fn music() -> impl Strategy<Value = Vec<Music>> {
    let item = Just(Music::Note).prop_recursive(2, 4, 2, |inner| {
        let endings = prop_oneof![Just(Endings::None), Just(Endings::OneEach), Just(Endings::Two)];
        (vec(inner, 0..2), 2..4usize, endings, any::<bool>()).prop_map(
            |(inside, times, endings, after_jump)| Music::Repeat {
                inside,
                times,
                endings,
                after_jump,
            },
        )
    });
    vec(item, 1..3)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn repeats_endings_and_jumps_unfold_as_the_model_does(
        sections in [music(), music(), music(), music()],
        close in prop_oneof![Just(Close::NoJump), Just(Close::Through), Just(Close::AlFine), Just(Close::AlCoda)],
        has_segno in any::<bool>(),
        bar in 1..5usize,
    ) {
        let mut page = Page::default();
        let [intro, intro_again] = page.print(&sections[0]);
        if has_segno {
            page.sign(true, r#"<sound segno="s"/>"#.into());
        }
        let [first, first_again] = page.print(&sections[1]);
        match close {
            Close::AlFine => page.sign(false, r#"<sound fine="yes"/>"#.into()),
            Close::AlCoda => page.sign(false, r#"<sound tocoda="c"/>"#.into()),
            _ => {}
        }
        let [second, second_again] = page.print(&sections[2]);
        if close != Close::NoJump {
            let jump = if has_segno { r#"dalsegno="s""# } else { r#"dacapo="yes""# };
            page.sign(false, format!("<sound {jump}/>"));
        }
        page.sign(true, r#"<sound coda="c"/>"#.into());
        page.signs.pop_if(|_| close != Close::AlCoda);
        let [last, _] = page.print(&sections[3]);
        let back = [if has_segno { Vec::new() } else { intro_again }, first_again].concat();
        let rest = match close {
            Close::NoJump => last,
            Close::Through => [back, second_again, last].concat(),
            Close::AlFine => back,
            Close::AlCoda => [back, last].concat(),
        };
        prop_assume!(page.notes < 128);
        let score = read(solo(&page.measures(bar)));
        let sung: Vec<usize> = keys(&score.parts[0]).into_iter().map(usize::from).collect();
        prop_assert_eq!(sung, [intro, first, second, rest].concat());
    }
}
