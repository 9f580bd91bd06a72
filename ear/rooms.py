"""Gives our sound and a recording the same room and noise, which the judge likes for themselves."""

from pathlib import Path

import numpy as np
from scipy.signal import fftconvolve

import audio
from audio import Array


def in_room(samples: Array, response: Array, decibels: float) -> Array:
    wet = fftconvolve(samples, response)[: len(samples)]
    return np.asarray(samples + wet * samples.std() / wet.std() * 10 ** (decibels / 20))


def with_floor(samples: Array, decibels: float = -50) -> Array:
    """Adds faint noise, so that digital silence is neither rewarded nor punished."""
    noise = np.random.default_rng(1).standard_normal(len(samples))
    return np.asarray(samples + noise * samples.std() * 10 ** (decibels / 20))


def in_studio(samples: Array) -> Array:
    """Adds a small room, like that which the recordings cannot be freed of."""
    response = np.random.default_rng(0).standard_normal(4000) * np.exp(-np.arange(4000) / 600)
    response[:40] = 0
    return in_room(samples, response, -12)


def in_church(samples: Array, impulse: Path) -> Array:
    response = audio.load(impulse)
    return in_room(samples, response[np.abs(response).argmax() + 80 :], -6)
