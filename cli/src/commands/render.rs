//! `cantoria render` sings a score into audio files: the whole choir, the stems and the practice
//! tracks.

use std::path::PathBuf;

use cantoria_dsp::EngineSettings;
use cantoria_score::Score;
use clap::{Args, ValueHint};

use crate::console::{self, Failure, Progress};
use crate::input::{self, ScoreOptions};
use crate::output::{AudioFormat, AudioWriter, Drafts, part_file_name};
use crate::performance::{
    Cues, Instruments, Layer, Mix, Performers, Piece, SoundOptions, Take, on_all_cores,
};

#[derive(Args)]
pub struct RenderOptions {
    /// A .wav, .flac or .mp3 file
    #[arg(short, long, value_name = "OUT", required_unless_present_any = ["stems", "practice"])]
    output: Option<PathBuf>,
    /// Write a file for each part alone
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    stems: Option<PathBuf>,
    /// Write a file for each part, with the others behind it, a starting note and a count-in
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    practice: Option<PathBuf>,
    #[command(flatten)]
    sound: SoundOptions,
    #[command(flatten)]
    score: ScoreOptions,
}

pub fn run(options: &RenderOptions) -> Result<(), Failure> {
    on_all_cores(|| render(options))
}

fn render(options: &RenderOptions) -> Result<(), Failure> {
    let (sound, sound_files) = (&options.sound, options.sound.files());
    let sources =
        input::score_files(&options.score).chain(sound_files.iter().map(PathBuf::as_path));
    let mut drafts = Drafts::new(sources);
    options.output.iter().try_for_each(|path| drafts.refuse_input(path))?;
    let format = AudioFormat::new(options.output.as_deref(), sound.depth, sound.rate)?;
    let score = input::load_score(&options.score, sound.settings().language())?;
    let performers = Performers::load(sound, Instruments::None)?;
    let piece = performers.piece(&score);
    let take = Take::new(&piece, &performers)?;
    let lead_in = take.lead_in_seconds();

    let mut folders = options.stems.iter().chain(&options.practice);
    folders.try_for_each(|folder| drafts.make_folder(folder))?;
    let files = files(options, &score, &piece, performers.rendering.settings, format.extension());
    let (mut mixes, mut writers) = (Vec::new(), Vec::new());
    for (path, mix) in files {
        if !format.holds(take.frames(&mix)) {
            let cause = "the piece is too long for a WAV file's 4 GiB; write FLAC";
            return Err(Failure::of(&path, cause));
        }
        let mut tag = id3::Tag::new();
        if !score.title.is_empty() {
            id3::TagLike::set_title(&mut tag, &score.title);
        }
        writers.push(AudioWriter::create(&path, &mut drafts, format, &tag)?);
        mixes.push(mix);
    }
    console::warn_of(&score, &options.score.path);
    if performers.expects_accompaniment() && piece.arrangement.is_none() {
        let path = options.score.path.display();
        console::warn(format!("{path}: the score has no instruments to play"));
    }

    let progress = Progress::new();
    let warning = take.perform(&mixes, &mut writers, |share| progress.set(share))?;
    writers.into_iter().try_for_each(AudioWriter::finish)?;
    drafts.commit()?;
    warning.iter().for_each(console::warn);
    if lead_in > 0.0 {
        console::say(format!("the audio has a lead-in of {lead_in:.3} s for the first consonants"));
    }
    Ok(())
}

fn files(
    options: &RenderOptions,
    score: &Score,
    piece: &Piece,
    settings: EngineSettings,
    extension: &str,
) -> Vec<(PathBuf, Mix)> {
    let plain = |audible: u64, accompaniment: f32| {
        Mix::new(vec![Layer { accompaniment, ..Layer::plain(audible, settings) }], None)
    };
    let mut files: Vec<_> =
        options.output.iter().map(|path| (path.clone(), plain(u64::MAX, 1.0))).collect();
    let count = score.parts.len();
    for (index, part) in score.parts.iter().enumerate() {
        let name = part_file_name(index, count, &part.name);
        if let Some(folder) = &options.stems {
            files.push((folder.join(format!("{name}.{extension}")), plain(1 << index, 0.0)));
        }
        if let Some(folder) = &options.practice {
            let layers = [Layer::in_front(index, settings), Layer::behind(index, count, settings)];
            let mix = Mix::new(layers.into(), Some(Cues::count_in(score, piece, index)));
            files.push((folder.join(format!("{name}-practice.{extension}")), mix));
        }
    }
    if let Some(folder) = options.stems.as_ref().filter(|_| piece.arrangement.is_some()) {
        files.push((folder.join(format!("Accompaniment.{extension}")), plain(0, 1.0)));
    }
    files
}
