"""Sings the piece that sixteen real singers recorded, and measures both the same way."""

import argparse
import shlex
import shutil
import tempfile
from pathlib import Path

import numpy as np
import soundfile

import audio
import traits
from audio import Array
from judge import Judge
from rooms import in_church, in_studio, with_floor

PARTS = ("soprano", "alto", "tenor", "bass")
LENGTH = 103 * audio.MODEL_RATE
STARTS_SECONDS = (4.0, 17.0, 40.5, 52.0, 62.0, 84.0)


def at_length(samples: Array) -> Array:
    return np.pad(samples, (0, max(LENGTH - len(samples), 0)))[:LENGTH]


def print_traits(score: Path, real: dict[str, list[Array]], ours: dict[str, Array]) -> None:
    """A trait is inside if its mean over our four parts lies within the real singers' range."""
    notes = {part: traits.notes_of(score, channel) for channel, part in enumerate(PARTS)}
    theirs = [traits.traits(take, notes[part]) for part in PARTS for take in real[part]]
    mine = [traits.traits(with_floor(in_studio(ours[part]), -70), notes[part]) for part in PARTS]
    print(f"{'':40} real: least median most   ours:  S     A     T     B")
    inside = 0
    for name in theirs[0]:
        least, median, most = np.percentile([row[name] for row in theirs], (0, 50, 100))
        values = [row[name] for row in mine]
        among = least <= np.mean(values) <= most
        inside += among
        print(
            f"{name:44} {least:6.2f}{median:6.2f}{most:6.2f}     ",
            *(f"{value:5.2f}" for value in values),
            "" if among else " outside",
        )
    print(f"traits among the real singers': {inside} of {len(theirs[0])}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="ear twin", description=__doc__)
    parser.add_argument("program", help="the cantoria binary")
    parser.add_argument("--singers", type=Path, required=True, help="the folder of the recordings")
    parser.add_argument("--church", type=Path, help="an impulse response to put both choirs in")
    parser.add_argument("--flags", default="", help="more flags for render")
    parser.add_argument(
        "--only", choices=("traits", "solo", "choir"), help="one of the three measures"
    )
    parser.add_argument("--real", action="store_true", help="judge the recordings too")
    parser.add_argument("--keep", type=Path, help="folder for WAV files to draw, ours and theirs")
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        midi = Path(shutil.copy(args.singers / "score.mid", scratch))

        def sung(*flags: str) -> Array:
            return at_length(
                audio.load(
                    audio.render(
                        args.program, midi, ["--language", "es", *flags, *shlex.split(args.flags)]
                    )
                )
            )

        ours = {part: sung("--part", part, "--singers", "1", "--reverb", "0") for part in PARTS}
        sixteen, default = sung("--singers", "4", "--reverb", "0"), sung()
    real = {
        part: [at_length(audio.load(args.singers / f"{part}-{n}.flac")) for n in range(1, 5)]
        for part in PARTS
    }
    real_sixteen = np.sum(list(real.values()), axis=(0, 1))
    if args.keep:
        args.keep.mkdir(parents=True, exist_ok=True)
        for part in PARTS:
            soundfile.write(args.keep / f"{part}-ours.wav", in_studio(ours[part]), audio.MODEL_RATE)
            soundfile.write(args.keep / f"{part}-real.wav", real[part][0], audio.MODEL_RATE)

    if args.only in (None, "traits"):
        print_traits(args.singers / "score.mid", real, ours)
    if args.only == "traits":
        return
    judge = Judge()

    def enjoyment(samples: Array, starts: tuple[float, ...] = STARTS_SECONDS) -> float:
        return judge.at(with_floor(samples), starts)

    def solos(takes: list[Array]) -> str:
        scores = [
            enjoyment(in_studio(take), STARTS_SECONDS[index % 2 :: 2])
            for index, take in enumerate(takes)
        ]
        return f"{np.mean(scores):.2f} (" + ", ".join(f"{score:.2f}" for score in scores) + ")"

    if args.only != "choir":
        print("enjoyment, one singer:", solos(list(ours.values())), flush=True)
        if args.real:
            for n in range(4):
                print(
                    f"  real singers {n + 1}:", solos([real[part][n] for part in PARTS]), flush=True
                )
    if args.only != "solo":
        print(f"enjoyment, sixteen in a studio: {enjoyment(in_studio(sixteen)):.2f}")
        if args.real:
            print(f"  real: {enjoyment(in_studio(real_sixteen)):.2f}")
        print(f"enjoyment, the defaults: {enjoyment(default):.2f}")
        if args.church:
            print(f"  real, in a church: {enjoyment(in_church(real_sixteen, args.church)):.2f}")
            print(f"  our sixteen in that church: {enjoyment(in_church(sixteen, args.church)):.2f}")


if __name__ == "__main__":
    main()
