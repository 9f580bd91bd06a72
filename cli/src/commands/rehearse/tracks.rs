//! Plans the tracks of one score: the whole choir, and each part in the ways that were asked for.

use std::ops::Range;

use cantoria_dsp::{EngineParam, EngineSettings};
use cantoria_score::Score;

use super::options::RehearseOptions;
use crate::performance::{Cues, Layer, Mix, Piece};

/// A track that is over before the piece is goes on this long, and for the hall's tail.
const RELEASE_SECONDS: f64 = 0.6;

pub struct Track {
    /// The part's name, or what the whole choir is called.
    pub part: String,
    /// How the track differs from the part's usual one.
    pub variant: Option<&'static str>,
    pub mix: Mix,
}

pub fn plan(
    options: &RehearseOptions,
    score: &Score,
    piece: &Piece,
    settings: EngineSettings,
) -> Vec<Track> {
    let whole = Mix::new(vec![Layer::plain(u64::MAX, settings)], None);
    let mut tracks = vec![Track { part: "Full choir".to_owned(), variant: None, mix: whole }];
    let count = score.parts.len();
    // With one part and no instruments, that part is all there is to leave out or set aside.
    let has_others = count > 1 || piece.arrangement.is_some();
    for (index, part) in score.parts.iter().enumerate() {
        let (front, back) =
            (Layer::in_front(index, settings), Layer::behind(index, count, settings));
        let sides = vec![Layer { side: Some(0), ..front }, Layer { side: Some(1), ..back }];
        let others = vec![Layer::plain(!(1 << index), settings)];
        let variants = [
            (true, None, vec![front, back]),
            (options.alone, Some("alone"), vec![front]),
            (options.without && has_others, Some("left out"), others),
            (options.side && has_others, Some("on the left"), sides),
        ];
        for (_, variant, layers) in variants.into_iter().filter(|(is_wanted, ..)| *is_wanted) {
            // A singer whose part is left out needs the beat until that part ends.
            let end = piece.song.lines[index].notes.last().map_or(0.0, |note| note.end);
            let mut heard = heard(piece, &layers);
            heard.push(end..end);
            let last = heard.iter().map(|span| span.end).fold(0.0, f64::max);
            let end_seconds = last + RELEASE_SECONDS + f64::from(settings[EngineParam::HallSize]);
            let mut cues = Cues::count_in(score, piece, index);
            cues.remind(score, index);
            cues.count_silences(score, heard);
            let mix = Mix { layers, cues: Some(cues), end_seconds };
            tracks.push(Track { part: part.name.clone(), variant, mix });
        }
    }
    tracks
}

/// The stretches of the song in which these layers have a note.
fn heard(piece: &Piece, layers: &[Layer]) -> Vec<Range<f64>> {
    let is_sung = |line: usize| layers.iter().any(|layer| layer.audible >> line & 1 == 1);
    let lines = piece.song.lines.iter().enumerate().filter(|&(line, _)| is_sung(line));
    let sung = lines.flat_map(|(_, line)| &line.notes).map(|note| note.start..note.end);
    let is_played = layers.iter().any(|layer| layer.accompaniment > 0.0);
    let played = piece.arrangement.iter().filter(|_| is_played);
    sung.chain(played.flat_map(|played| played.spans())).collect()
}
