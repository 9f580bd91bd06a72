"""Draws a WAV file: its spectrogram, its level over time and its long-term spectrum."""

import argparse
from pathlib import Path

import matplotlib
import numpy as np
import soundfile
from scipy import signal

matplotlib.use("Agg")
from matplotlib import pyplot


def main() -> None:
    parser = argparse.ArgumentParser(prog="ear picture", description=__doc__)
    parser.add_argument("wavs", nargs="+", type=Path, help="each gets a row, to compare them")
    parser.add_argument("-o", dest="out", type=Path, required=True, help="the PNG to write")
    parser.add_argument("--start", type=float, default=0, help="seconds")
    parser.add_argument("--seconds", type=float, default=6)
    parser.add_argument(
        "--window", type=float, default=8, help="ms: 8 shows formants, 60 harmonics"
    )
    args = parser.parse_args()

    rows = len(args.wavs) + 1
    figure = pyplot.figure(figsize=(16, 3.2 * rows), layout="constrained")
    grid = figure.add_gridspec(rows, 2)
    level, spectrum = figure.add_subplot(grid[-1, 0]), figure.add_subplot(grid[-1, 1])
    for row, wav in enumerate(args.wavs):
        samples, rate = soundfile.read(wav, always_2d=True)
        mono = samples.mean(axis=1)
        shown = mono[int(args.start * rate) : int((args.start + args.seconds) * rate)]
        size = int(args.window * rate / 1000)
        hz, time, power = signal.spectrogram(shown, rate, "hann", size, size * 7 // 8, 4 * size)
        db = 10 * np.log10(power[hz <= 9000] + 1e-20)
        axes = figure.add_subplot(grid[row, :], title=wav.name, ylabel="Hz")
        axes.imshow(
            db,
            origin="lower",
            aspect="auto",
            cmap="magma",
            vmin=db.max() - 75,
            extent=(args.start, args.start + time[-1], 0, hz[hz <= 9000][-1]),
        )
        level.plot(
            args.start + time, 10 * np.log10(power.sum(axis=0) * hz[1] + 1e-9), linewidth=0.7
        )
        hz, power = signal.welch(mono, rate, nperseg=512)
        spectrum.plot(hz, 10 * np.log10(power / power.max() + 1e-12), label=wav.name)
    level.set(xlabel="seconds", ylabel="dBFS")
    spectrum.set(xlabel="Hz", ylabel="dB", xlim=(0, 16000), ylim=(-90, 3))
    spectrum.legend()
    spectrum.grid()
    figure.savefig(args.out, dpi=90)


if __name__ == "__main__":
    main()
