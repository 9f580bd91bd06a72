"""The share of a WAV file's power in each of seven bands, beside that of real choir singers."""

import argparse
from itertools import pairwise
from pathlib import Path

import numpy as np
import soundfile
from scipy import signal

from audio import Array

EDGES_HZ = (0, 500, 1000, 2000, 3000, 4000, 5500, 7800)
# Mean of three four-second clips each, from the Choral Singing Dataset and the Cantoría dataset.
REAL_DB = {
    "soprano": (-5, -4, -7, -19, -18, -29, -38),
    "alto": (-3, -6, -8, -18, -21, -33, -33),
    "tenor": (-3, -6, -8, -15, -15, -32, -30),
    "bass": (-2, -8, -10, -10, -22, -33, -30),
    "choir": (-4, -5, -7, -14, -17, -31, -34),
}


def shares(wav: Path) -> Array:
    samples, rate = soundfile.read(wav, always_2d=True)
    hz, power = signal.welch(samples.mean(axis=1), rate, nperseg=rate // 20)
    sums = np.array([power[(hz >= low) & (hz < high)].sum() for low, high in pairwise(EDGES_HZ)])
    return np.asarray(sums / sums.sum())


def main() -> None:
    parser = argparse.ArgumentParser(prog="ear bands", description=__doc__)
    parser.add_argument("wavs", nargs="+", type=Path)
    parser.add_argument("--like", choices=REAL_DB, default="choir")
    parser.add_argument("--most", type=float, help="exit 1 if the mean is further off, in dB RMS")
    args = parser.parse_args()

    each = [shares(wav) for wav in args.wavs]
    mean = 10 * np.log10(np.mean(each, axis=0))
    rows = [(wav.name, 10 * np.log10(share)) for wav, share in zip(args.wavs, each, strict=True)]
    heading = ("up to Hz", np.array(EDGES_HZ[1:]))
    real = (f"real {args.like}", np.array(REAL_DB[args.like]))
    for name, row in [heading, *rows, ("mean", mean), real]:
        print(f"{name:24.24}", *(f"{value:6.0f}" for value in row))
    distance = np.sqrt(np.mean((mean - REAL_DB[args.like]) ** 2))
    print(f"from a real {args.like}: {distance:.1f} dB")
    raise SystemExit(int(args.most is not None and distance > args.most))


if __name__ == "__main__":
    main()
