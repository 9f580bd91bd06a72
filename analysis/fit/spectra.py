"""What is measured in a recording, every 5 ms: its pitch, its harmonics and its noise."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import parselmouth
import soundfile
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import ndimage, signal

Floats = NDArray[np.floating]

FRAME_SECONDS = 0.005
RATE_HZ = 48_000
# Each recording's harmonics are read at those nearest to these frequencies.
GRID_HZ = np.concatenate(
    [np.arange(90, 1500, 90), np.arange(1560, 4500, 130), np.arange(4600, 10_500, 250)]
)
PITCH_RANGES_HZ = {
    "soprano": (200, 950),
    "alto": (130, 700),
    "tenor": (100, 480),
    "bass": (70, 360),
}


@dataclass
class Spectra:
    pitch_hz: Floats
    # How like itself the sound is a period later, and 0 where it has no pitch.
    periodicity: Floats
    # The frequency and the power of the harmonic at each point of the grid.
    harmonic_hz: Floats
    power: Floats
    # The share of that power which changes from one period to the next.
    noise: Floats
    # Above this the recording has nothing.
    top_hz: float


def read(path: Path) -> tuple[Floats, float]:
    """The samples at RATE_HZ, and the highest frequency that they hold."""
    samples, rate = soundfile.read(path, always_2d=True)
    mono = signal.resample_poly(samples[:, 0], RATE_HZ, rate)
    mono = signal.sosfiltfilt(signal.butter(2, 50, "high", fs=RATE_HZ, output="sos"), mono)
    return mono / mono.std(), 0.46 * rate


def short_spectra(samples: Floats, seconds: float) -> tuple[Floats, Floats]:
    """Frequencies, and each frame's power at them under a window of this length."""
    size, hop = round(seconds * RATE_HZ), round(FRAME_SECONDS * RATE_HZ)
    frames = sliding_window_view(np.pad(samples.astype(np.float32), size // 2), size)[::hop]
    window = signal.get_window("hann", size).astype(np.float32)
    power = np.abs(np.fft.rfft(frames * window)) ** 2 * 2 / (size * (window**2).sum())
    return np.fft.rfftfreq(size, 1 / RATE_HZ), power


def measure(samples: Floats, top_hz: float, section: str) -> Spectra:
    times = np.arange(len(samples) // round(FRAME_SECONDS * RATE_HZ)) * FRAME_SECONDS
    low, high = PITCH_RANGES_HZ[section]
    sound = parselmouth.Sound(signal.resample_poly(samples, 1, 4), RATE_HZ // 4)
    track = sound.to_pitch_ac(
        FRAME_SECONDS, low, silence_threshold=0.01, octave_jump_cost=0.8, pitch_ceiling=high
    )
    found = track.selected_array
    voiced = found["frequency"] > 0
    pitch_hz = np.exp(np.interp(times, track.xs()[voiced], np.log(found["frequency"][voiced])))
    periodicity = np.interp(times, track.xs(), found["strength"] * voiced)

    # Read at an even pace through each period, the harmonics stand still under vibrato.
    size = 2 * int(13_000 / low + 1)
    turns = np.concatenate([[0], np.cumsum(pitch_hz[1:] + pitch_hz[:-1]) * FRAME_SECONDS / 2])
    fine = 2 * size
    at = np.interp(np.arange(int(turns[-1]) * fine) / fine, turns, times) * RATE_HZ
    even = ndimage.map_coordinates(samples, [at], order=3).astype(np.float32)
    window = signal.get_window("hann", 2 * fine).astype(np.float32)
    periods = sliding_window_view(even, 2 * fine)[::fine]
    lines = np.fft.rfft(periods * window)[:, : size + 1 : 2] * (np.sqrt(2) / fine)
    change = np.abs(np.roll(lines, 1, axis=0) - np.roll(lines, -1, axis=0)) ** 2 / 2

    numbers = np.clip(np.round(GRID_HZ / pitch_hz[:, None]), 1, size // 2).astype(int)
    span = max(0.003 * float(np.median(pitch_hz)), 0.3)
    place = np.clip(turns - 1, 0, len(lines) - 1.001)[:, None]
    whole, share = place.astype(int), place % 1

    def on_grid(powers: Floats) -> Floats:
        smooth = ndimage.gaussian_filter1d(powers, span, axis=0)
        mixed: Floats = (1 - share) * smooth[whole, numbers] + share * smooth[whole + 1, numbers]
        return mixed.astype(np.float32) + 1e-14

    power = on_grid(np.abs(lines) ** 2)
    noise = ndimage.gaussian_filter1d(np.minimum(on_grid(change) / power, 1), 1.5, axis=1)
    harmonic_hz = (numbers * pitch_hz[:, None]).astype(np.float32)
    return Spectra(pitch_hz, periodicity, harmonic_hz, power, noise, top_hz)
