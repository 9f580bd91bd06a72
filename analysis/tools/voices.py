"""Judges the analysis against Praat, and the voices that it builds from stand-in speakers."""

import argparse
import subprocess
import tempfile
import time
from pathlib import Path

import mido
import numpy as np
import parselmouth
import soundfile
import speakers
from scipy import signal
from speakers import RATE, Sound

PIPERS = ("ljspeech", "john")
SENTENCES = (
    "The boat came in at dusk with nets full of fish.",
    "She knows a path that leads up through the old pine wood.",
    "We sang all night and watched the moon go down.",
)
# Each part's lowest note. The tune climbs a fifth from there, and falls again.
PARTS = {"Soprano": 65, "Alto": 59, "Tenor": 53, "Bass": 45}
TUNE = (0, 2, 4, 5, 7, 5, 4, 2)
EDGES_HZ = (0, 500, 1000, 2000, 3000, 4000, 5500, 7800)


def run(*call: object) -> str:
    done = subprocess.run([str(word) for word in call], capture_output=True, text=True, timeout=600)
    if done.returncode:
        raise SystemExit(done.stderr)
    return done.stdout


def pitch_agrees(examples: Path, files: list[Path]) -> bool:
    agreed = compared = 0
    for file in files:
        ours = np.array(run(examples / "pitch", file).split(), dtype=float).reshape(-1, 2)
        praat = parselmouth.Sound(str(file)).to_pitch(pitch_floor=60, pitch_ceiling=1100)
        theirs = np.array([praat.get_value_at_time(seconds) for seconds in ours[:, 0]])
        cents = 1200 * np.log2(ours[:, 1] / theirs)[np.isfinite(theirs)]
        near = int(np.sum(np.abs(cents) <= 50))
        print(f"  {file.name:20} {near / len(cents):6.1%} of {len(cents)} frames")
        agreed, compared = agreed + near, compared + len(cents)
    print(f"  {'all':20} {agreed / compared:6.1%} of {compared} frames")
    return agreed >= 0.95 * compared


def copy_db(examples: Path, sentence: Path, pulses: int) -> float:
    """The mean signal-to-noise ratio of the frames of 20 ms within 30 dB of the loudest."""
    copied = sentence.with_stem("copy")
    run(examples / "copy", sentence, pulses, copied)
    original, copy = (soundfile.read(file)[0] for file in (sentence, copied))
    length = len(original) // 320 * 320
    sound, error = (
        np.sum(x[:length].reshape(-1, 320) ** 2, 1) for x in (original, original - copy)
    )
    loud = sound > 1e-3 * sound.max()
    return float(np.mean(10 * np.log10(sound[loud] / error[loud])))


def multipulse_is_closer(examples: Path, sentence: Path) -> bool:
    one, eight = (copy_db(examples, sentence, pulses) for pulses in (1, 8))
    print(f"  {sentence.stem:20} one pulse {one:.1f} dB, eight pulses {eight:.1f} dB")
    return eight > one + 3


def builds_in_time(cantoria: Path, recording: Path, language: str) -> bool:
    voice, start = recording.with_suffix(".voice"), time.monotonic()
    report = run(cantoria, "voice", "build", recording, "--language", language, "-o", voice)
    taken, length = time.monotonic() - start, soundfile.info(recording).duration
    good, _, prompts = report.split("with ")[1].split()[:3]
    print(
        f"  {recording.stem:20} {taken:.1f} s for {length:.0f} s, {good} of {prompts} prompts good,"
        f" {voice.stat().st_size // 1000} kB"
    )
    return taken < length and int(good) >= int(prompts) - 2


def write_song(path: Path) -> None:
    song = mido.MidiFile()
    for channel, (name, lowest) in enumerate(PARTS.items()):
        track = song.add_track(name)
        for index, word in enumerate(" ".join(SENTENCES).split()):
            note = {"channel": channel, "note": lowest + TUNE[index % len(TUNE)]}
            track.append(mido.MetaMessage("lyrics", text=f"{word} "))
            track.append(mido.Message("note_on", velocity=90, **note))
            track.append(mido.Message("note_off", time=song.ticks_per_beat, **note))
    song.save(path)


def spectrum_db(wav: Path) -> Sound:
    """Each band's share of the power."""
    sound, rate = soundfile.read(wav, always_2d=True)
    hz, power = signal.welch(sound.mean(axis=1), rate, nperseg=rate // 20)
    bands = np.histogram(hz, EDGES_HZ, weights=power)[0]
    return np.asarray(10 * np.log10(bands / bands.sum()))


def sung_spectra(cantoria: Path, song: Path, voice: Path) -> list[Sound]:
    wav, solo = song.with_suffix(".wav"), ("--singers", 1, "--reverb", 0, "--language", "en")
    spectra = []
    for part in PARTS:
        run(cantoria, "render", song, "-o", wav, "--voice", voice, "--part", part, *solo)
        spectra.append(spectrum_db(wav))
    return spectra


def is_nearer(label: str, sung: list[Sound], own: Path, other: Path) -> bool:
    spoken = [spectrum_db(own), spectrum_db(other)]
    pairs = [[np.sqrt(np.mean((part - speech) ** 2)) for speech in spoken] for part in sung]
    print(f"  {label:30}", *(f"{near:4.1f} /{far:4.1f}  " for near, far in pairs))
    return all(near < far for near, far in pairs)


def record(cantoria: Path, say: speakers.Speaker, language: str, path: Path) -> list[Path]:
    """The script as it was said, and as it is heard in a room."""
    script = run(cantoria, "voice", "script", "--language", language).splitlines()
    reading, room = speakers.joined([say(line) for line in script]), f"{path.stem}-room"
    soundfile.write(path, reading, RATE)
    soundfile.write(path.with_stem(room), speakers.in_a_room(reading, seed=1), RATE)
    return [path, path.with_stem(room)]


def judge(cantoria: Path, examples: Path, singers: Path | None, seed: int, folder: Path) -> bool:
    recordings, speech, passed = {}, {}, []
    for name in PIPERS:
        say = speakers.piper(name, seed)
        recordings[name] = record(cantoria, say, "en", folder / f"{name}.wav")
        speech[name] = folder / f"{name}-sentences.wav"
        sentences = np.concatenate([say(sentence) for sentence in SENTENCES])
        soundfile.write(speech[name], signal.resample_poly(sentences, 16000, RATE), 16000)
    spanish = record(cantoria, speakers.espeak("es"), "es", folder / "espeak-es.wav")

    print("Pitch within 50 cents of Praat's, where both find voice")
    spoken = [spanish[0], *(recordings[name][0] for name in PIPERS)]
    passed.append(pitch_agrees(examples, spoken))
    if singers:
        passed.append(pitch_agrees(examples, sorted(singers.glob("*.wav"))))
    print("Copies of sentences, by segmental signal-to-noise ratio")
    passed += [multipulse_is_closer(examples, speech[name]) for name in PIPERS]
    print("Building")
    passed += [builds_in_time(cantoria, file, "en") for name in PIPERS for file in recordings[name]]
    passed += [builds_in_time(cantoria, file, "es") for file in spanish]
    print(f"Long-term spectrum, dB RMS from its own speaker / the other: {', '.join(PARTS)}")
    write_song(song := folder / "song.mid")
    for own, other in (PIPERS, PIPERS[::-1]):
        for reading, rival in zip(recordings[own], recordings[other], strict=True):
            sung = sung_spectra(cantoria, song, reading.with_suffix(".voice"))
            passed.append(is_nearer(reading.stem, sung, reading, rival))
            passed.append(is_nearer("  against the words spoken", sung, speech[own], speech[other]))
    return all(passed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cantoria", type=Path)
    parser.add_argument("examples", type=Path, help="the folder of the built `pitch` and `copy`")
    parser.add_argument("--singers", type=Path, help="a folder of WAV files to track as well")
    parser.add_argument("--seed", type=int, default=1, help="another seed is another reading")
    parser.add_argument("--keep", type=Path, help="a folder that keeps the recordings and voices")
    args = parser.parse_args()
    if args.singers and not any(args.singers.glob("*.wav")):
        parser.error(f"{args.singers} has no WAV files")
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        if not judge(args.cantoria.resolve(), args.examples, args.singers, args.seed, folder):
            raise SystemExit("a figure above misses its mark")


if __name__ == "__main__":
    main()
