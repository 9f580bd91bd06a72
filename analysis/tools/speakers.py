"""Stand-in speakers that read a script aloud, and a room for them to read it in."""

import io
import subprocess
from collections.abc import Callable

import numpy as np
import onnxruntime
import soundfile
from huggingface_hub import hf_hub_download
from numpy.typing import NDArray
from piper import PiperVoice, SynthesisConfig
from scipy import signal

Sound = NDArray[np.float64]
Speaker = Callable[[str], Sound]

# Of both Piper voices and of espeak-ng.
RATE = 22050


def piper(name: str, seed: int = 1, slowness: float = 1.0) -> Speaker:
    onnxruntime.set_seed(seed)
    model = f"en/en_US/{name}/medium/en_US-{name}-medium.onnx"
    paths = [hf_hub_download("rhasspy/piper-voices", model + end) for end in ("", ".json")]
    voice, config = PiperVoice.load(*paths), SynthesisConfig(length_scale=slowness)

    def say(line: str) -> Sound:
        chunks = [chunk.audio_float_array for chunk in voice.synthesize(line, config)]
        return 0.7 * np.concatenate(chunks).astype(np.float64)

    return say


def espeak(voice: str, words_a_minute: int = 150) -> Speaker:
    def say(line: str) -> Sound:
        call = ["espeak-ng", "-v", voice, "-s", str(words_a_minute), "-a", "70", "--stdout", line]
        wav = subprocess.run(call, check=True, capture_output=True, timeout=60).stdout
        return np.asarray(soundfile.read(io.BytesIO(wav))[0])

    return say


def joined(takes: list[Sound], pause_seconds: float = 0.7) -> Sound:
    pause = np.zeros(round(pause_seconds * RATE))
    return np.concatenate([pause, *(part for take in takes for part in (take, pause))])


def in_a_room(
    sound: Sound, seed: int, echo_db: float = -6.0, seconds: float = 0.3, noise_db: float = -30.0
) -> Sound:
    """With an echo that falls 60 dB in `seconds`, and white noise under the level of the speech."""
    random = np.random.default_rng(seed)
    time = np.arange(round(seconds * RATE)) / RATE
    room = random.standard_normal(len(time)) * 10 ** (-3 * time / seconds) * (time > 0.003)
    room *= 10 ** (echo_db / 20) / np.linalg.norm(room)
    room[0] = 1
    heard = signal.fftconvolve(sound, room)[: len(sound)]
    powers = np.mean(heard[: len(heard) // 441 * 441].reshape(-1, 441) ** 2, axis=1)
    speech = np.mean(powers[powers > 1e-3 * powers.max()])
    heard += random.standard_normal(len(heard)) * np.sqrt(speech) * 10 ** (noise_db / 20)
    return np.asarray(0.8 * heard / np.abs(heard).max())
