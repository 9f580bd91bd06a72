"""Fits the built-in voice to recordings of singers, and writes its tables in assets/voice."""

import argparse
import subprocess
from pathlib import Path

import torch
from torch import Tensor

import align
import corpus
import network
import noises
import notes
import spectra
import speech
import tract
from examples import Take, examples
from realign import realigned

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
# The network is fitted for this many steps in each round, and the joins are moved between rounds.
ROUNDS = (1500, 1500, 5000)


def aligned(recordings: list[corpus.Recording], folder: Path, command: Path) -> list[Take]:
    measured, frames = [], []
    for recording in recordings:
        samples, top_hz = spectra.read(recording.path)
        measured.append(spectra.measure(samples, top_hz, recording.section))
        frames.append(align.observations(samples, measured[-1]))
    sounds = [corpus.expected_sounds(recording, folder, command) for recording in recordings]
    each = zip(recordings, measured, align.align(recordings, frames, sounds), strict=True)
    return [Take(r, own, *notes.sounds_of(found, own, r.is_speech)) for r, own, found in each]


def rows_of(take: Take, singers: list[str], program: Path) -> dict[str, Tensor]:
    columns = examples(take, program, ROOT / "assets/voice/types.toml")
    rows = {name: torch.tensor(column) for name, column in columns.items()}
    rows["singer"] = torch.full([len(rows["db"])], singers.index(take.recording.singer))
    rows["weight"] *= take.recording.weight
    return network.prepared(rows)


def shares_of_sections(takes: list[Take], singers: list[str]) -> Tensor:
    """For each section, how much each singer counts toward its middle. Speakers do not."""
    shares = torch.zeros(len(corpus.SECTIONS), len(singers))
    for recording in (take.recording for take in takes if not take.recording.is_speech):
        place = corpus.SECTIONS.index(recording.section), singers.index(recording.singer)
        shares[place] = 1 / recording.weight
    return shares / shares.sum(1, keepdim=True)


def report(fitted: network.Network, rows: dict[str, Tensor]) -> None:
    for name, is_held_out in ("fitted", 0), ("held out", 1):
        chosen = torch.nonzero((rows["is_held_out"] == is_held_out) & (rows["is_speech"] == 0))
        batch = {column: values[chosen[::5, 0]] for column, values in rows.items()}
        with torch.no_grad():
            correction = tract.bounded(fitted(batch["features"]))
            before, after = (network.misfit(batch, k * correction).mean() for k in (0, 1))
        print(f"  {name}: an error of {before:.2f} dB by the gestures, and {after:.2f} corrected")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder that the list's paths start from")
    parser.add_argument("--list", type=Path, default=HERE / "recordings.tsv")
    parser.add_argument("--out", type=Path, default=ROOT / "assets/voice")
    parser.add_argument("--built", type=Path, help="a target/debug that has both programs already")
    args = parser.parse_args()

    built = args.built or ROOT / "target/debug"
    if not args.built:
        both = ["-p", "cantoria", "-p", "cantoria-dsp", "--bins", "--example", "training_rows"]
        subprocess.run(["cargo", "build", *both], cwd=ROOT, check=True)
    command, program = built / "cantoria", built / "examples/training_rows"

    print("aligning", flush=True)
    folder = args.folder.resolve()
    takes = aligned(corpus.read_list(args.list, folder), folder, command)
    words = ROOT / "lyrics/src/language/english/words.txt"
    takes += aligned(speech.recordings(words, ROOT / "target/fit"), folder, command)
    (args.out / "noises.toml").write_text(
        noises.fit([take for take in takes if not take.recording.is_speech]), encoding="utf-8"
    )

    singers = sorted({take.recording.singer for take in takes})
    fitted = None
    for steps in ROUNDS:
        print(f"fitting for {steps} steps", flush=True)
        kept = []
        for index, take in enumerate(takes):
            if fitted is not None:
                takes[index] = realigned(take, rows_of(take, singers, program), fitted)
            rows = rows_of(takes[index], singers, program)
            kept.append({name: column[rows["weight"] > 0] for name, column in rows.items()})
        rows = {name: torch.cat([one[name] for one in kept]) for name in kept[0]}
        fitted = network.fit(rows, shares_of_sections(takes, singers), steps)
        report(fitted, rows)
        fitted.write(args.out / "network.bin")


if __name__ == "__main__":
    main()
