//! The command shares its work between cores, which must not be heard.

use cantoria_dsp::{Performance, Rendering};
use cantoria_score::{Options, Score};
use hound::WavReader;

use crate::Folder;
use crate::files::midi::{midi, track};

/// Several parts in a section, so that the order of their sum matters, and a rest in which the
/// hall dies away.
fn sextet() -> Vec<u8> {
    let part = |(name, key): (&str, &str)| {
        track(name).notes(&format!("{key}:.6 {key}:.4 r:6 {key}:.5")).lyrics("Cris|tal |sol ")
    };
    let names = ["Soprano 1", "Soprano 2", "Soprano 3", "Alto", "Bass 1", "Bass 2"];
    midi(&names.into_iter().zip(["E5", "C5", "A4", "E4", "E3", "A2"]).map(part).collect::<Vec<_>>())
}

#[test]
fn any_number_of_threads_gives_the_samples_of_one_engine_in_the_mix_and_the_stems() {
    let folder = Folder::new();
    folder.put("six.mid", sextet());
    let song = Score::read(&sextet(), &Options::default()).unwrap().song();
    assert_eq!(song.lines.len(), 6);
    let expected = [("mix.wav", u64::MAX), ("out/2-Soprano-2.wav", 2)].map(|(name, audible)| {
        let rendering = Rendering { sample_rate: 22_050, audible, ..Rendering::default() };
        let mut performance = Performance::new(&song, &rendering).unwrap();
        let [mut left, mut right] = [(); 2].map(|()| vec![0.0; performance.frames() as usize]);
        performance.render(&mut left, &mut right);
        assert!(left.iter().any(|sample| sample.abs() > 0.02));
        (name, left.into_iter().zip(right).flat_map(<[f32; 2]>::from).collect::<Vec<_>>())
    });
    let mut practice_tracks = Vec::new();
    for threads in ["1", "2", "7"] {
        let call =
            "render six.mid -o mix.wav --stems out --practice out --depth float --rate 22050";
        let done = folder.command(call).env("RAYON_NUM_THREADS", threads).output().unwrap();
        assert!(done.status.success());
        for (name, samples) in &expected {
            let file = WavReader::open(folder.path(name)).unwrap().into_samples::<f32>();
            assert!(file.map(Result::unwrap).eq(samples.iter().copied()), "{name}, {threads}");
        }
        practice_tracks.push(folder.get("out/4-Alto-practice.wav"));
    }
    assert!(practice_tracks.iter().all(|track| *track == practice_tracks[0]));
}
