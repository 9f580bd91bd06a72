"""Renders a song with the program under test and reads the result as the models want it."""

import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
from numpy.typing import NDArray
from scipy.signal import resample_poly

MODEL_RATE = 16_000

Array = NDArray[Any]


def render(program: str, midi: Path, flags: list[str]) -> Path:
    wav = midi.with_suffix(".wav")
    command = [*shlex.split(program), "render", str(midi), "-o", str(wav), *flags]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{shlex.join(command)} failed:\n{done.stderr}")
    return wav


def load(wav: Path) -> Array:
    """Reads a file as mono at 16 kHz and one loudness, so that level alone moves no score."""
    samples, rate = soundfile.read(wav, always_2d=True)
    mono = resample_poly(samples.mean(axis=1), MODEL_RATE, rate)
    return np.asarray(0.05 * mono / max(np.sqrt(np.mean(mono**2)), 1e-9), dtype=np.float32)
