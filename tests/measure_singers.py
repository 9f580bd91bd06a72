"""Measures sung recordings with Praat, so that the choir's singers can be set beside real ones.

usage: measure_singers.py WAV...

Each file should hold one singer. A note is a stretch of at least 0.5 s whose smoothed pitch stays
within a semitone, less 0.1 s at each end. Each figure is the median over a file's notes.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import parselmouth
from numpy.typing import NDArray

Track = NDArray[np.float64]
STEP = 0.01  # seconds between frames
VIBRATO_FRAMES = 19  # about one cycle, so that a mean over it leaves no vibrato
SHORTEST_FRAMES, EDGE_FRAMES = 50, 10


def smoothed(track: Track) -> Track:
    padded = np.pad(track, VIBRATO_FRAMES // 2, mode="reflect")
    return np.convolve(padded, np.full(VIBRATO_FRAMES, 1 / VIBRATO_FRAMES), "valid")


def notes(cents: Track) -> Iterator[slice]:
    slow, start = smoothed(cents), 0
    while start < len(slow):
        end = start + 1
        while end < len(slow) and np.ptp(slow[start : end + 1]) < 100:
            end += 1
        if end - start >= SHORTEST_FRAMES:
            yield slice(start + EDGE_FRAMES, end - EDGE_FRAMES)
        start = end


def figures(cents: Track, harmonicity: Track, level: Track) -> list[float]:
    slow = smoothed(cents)
    wobble = cents - slow
    spectrum = np.abs(np.fft.rfft(wobble * np.hanning(len(wobble)), 1024))
    hz = np.fft.rfftfreq(1024, STEP)
    rate = hz[np.argmax(spectrum * ((hz > 3.5) & (hz < 9)))]
    depth = np.sqrt(2) * wobble.std()
    return [float(x) for x in (rate, depth, slow.std(), np.median(harmonicity), level.std())]


def measure(wav: Path) -> Track:
    sound = parselmouth.Sound(str(wav)).convert_to_mono().resample(16_000)
    pitch = sound.to_pitch_ac(STEP, 70, pitch_ceiling=1100)
    hz = pitch.selected_array["frequency"]
    cents = 1200 * np.log2(np.where(hz > 0, hz, np.nan))
    harmonicity, level = (
        np.interp(pitch.xs(), track.xs(), track.values[0])
        for track in (sound.to_harmonicity_cc(STEP, 70), sound.to_intensity(70, STEP))
    )
    rows = [figures(cents[note], harmonicity[note], level[note]) for note in notes(cents)]
    return np.array(np.median(rows, axis=0) if rows else np.full(5, np.nan))


def main() -> None:
    print(f"{'':20} vibrato Hz  ± cents  drift cents  HNR dB  level dB")
    for wav in map(Path, sys.argv[1:]):
        rate, depth, drift, harmonicity, level = measure(wav)
        row = f"{rate:10.1f} {depth:8.0f} {drift:12.0f} {harmonicity:7.0f} {level:9.1f}"
        print(f"{wav.name:20.20} {row}")


if __name__ == "__main__":
    main()
