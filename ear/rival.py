"""Sings slow scores beside a neural synthesizer's renders of them, one dry singer a part."""

import argparse
import csv
import shlex
import shutil
import tempfile
from pathlib import Path

import numpy as np

import audio
from audio import Array
from judge import Judge
from rooms import in_studio, with_floor


def share_sung(samples: Array) -> float:
    return float(np.mean(np.abs(samples) > 0.005))


def main() -> None:
    parser = argparse.ArgumentParser(prog="ear rival", description=__doc__)
    parser.add_argument("program", help="the cantoria binary")
    parser.add_argument("--flags", default="", help="more flags for render")
    parser.add_argument("--folder", type=Path, required=True, help="the pieces and their renders")
    parser.add_argument(
        "--within", type=float, help="exit 1 if either figure is further under theirs"
    )
    args = parser.parse_args()

    judge, rows = Judge(), []
    with (
        (args.folder / "pieces.tsv").open(encoding="utf-8") as file,
        tempfile.TemporaryDirectory() as scratch,
    ):
        for index, row in enumerate(csv.DictReader(file, delimiter="\t")):
            piece = args.folder / row["piece"]
            score = Path(
                shutil.copyfile(piece / "score.musicxml", Path(scratch) / "score.musicxml")
            )
            pairs = []
            for recording in sorted(piece.glob("*.flac")):
                theirs = audio.load(recording)
                flags = [
                    "--part",
                    recording.stem,
                    "--tempo",
                    row["tempo"],
                    "--singers",
                    "1",
                    "--reverb",
                    "0",
                ]
                ours = audio.load(
                    audio.render(args.program, score, flags + shlex.split(args.flags))
                )[: len(theirs)]
                pairs.append((np.pad(ours, (0, len(theirs) - len(ours))), theirs))
            busy = [
                pair
                for pair in pairs
                if share_sung(pair[1]) > 0.7 * max(share_sung(theirs) for _, theirs in pairs)
            ]
            takes = (*busy[index % len(busy)], *np.sum(pairs, axis=0))
            rows.append([judge.whole(with_floor(in_studio(take)), 3) for take in takes])
            print(
                f"{row['piece']:42.42} one part {rows[-1][0]:.2f} against {rows[-1][1]:.2f};",
                f"all {rows[-1][2]:.2f} against {rows[-1][3]:.2f}",
                flush=True,
            )
    means = np.mean(rows, axis=0)
    print(
        "enjoyment: one part {:.2f} against {:.2f}; all parts {:.2f} against {:.2f}".format(*means)
    )
    raise SystemExit(int(args.within is not None and max(means[1::2] - means[::2]) > args.within))


if __name__ == "__main__":
    main()
