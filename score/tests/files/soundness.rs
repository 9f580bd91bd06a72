//! What holds for every score, however strange the file it came from.

use cantoria_score::{Options, Score, is_unprintable};

pub fn check(score: &Score) {
    let song = score.song();
    assert!((1..=64).contains(&song.lines.len()));
    assert!(song.seconds() <= 4.0 * 3600.0);
    let mut texts = vec![score.title.clone()];
    texts.extend(score.warnings.iter().map(|warning| score.explain(warning)));
    texts.extend(score.unsung.iter().cloned());
    for (index, (part, line)) in score.parts.iter().zip(&song.lines).enumerate() {
        assert!(score.parts[..index].iter().all(|other| other.name != part.name), "{}", part.name);
        assert!(!part.notes.is_empty() && part.phonemes().count() == part.notes.len());
        assert!(
            part.notes
                .iter()
                .all(|note| 0 <= note.start && note.start < note.end && note.key < 128)
        );
        assert!(part.notes.windows(2).all(|pair| pair[0].end <= pair[1].start));
        assert!(
            line.notes
                .iter()
                .all(|note| (0.0..=1.0).contains(&note.velocity) && note.key.is_finite())
        );
        for curve in [&line.bend.0, &line.swell.0] {
            assert!(curve.iter().all(|(time, value)| time.is_finite() && value.is_finite()));
            assert!(curve.is_sorted_by(|a, b| a.0 <= b.0));
        }
        texts.extend([part.name.clone(), part.words()]);
    }
    assert!(!texts.concat().contains(is_unprintable), "{texts:?}");
    // What we write is read back without a panic.
    let mut options = Options::default();
    options.reading.language = "es".parse().ok();
    for written in [score.to_midi(), score.to_pho(0).text.into_bytes()] {
        let _ = Score::read(&written, &options);
    }
}
