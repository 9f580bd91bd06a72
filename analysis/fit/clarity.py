"""Fits what makes the built-in voice's words clear, with a speech recogniser as the listener.

The engine sings random words, and the recogniser says which way each band of each instant should
move. Every change has a cost, so the voice stays near that of the recordings.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

import tract
from clarity_tables import NOISE_HZ, Clarity
from listener import RATE_HZ, Listener
from singing import (
    BANDS,
    HOP,
    NOISE,
    OF_LEVEL,
    RATIOS,
    SOUND,
    SPEED,
    TOLD,
    TRACT,
    VOICED,
    Take,
    sung,
)

ROOT = Path(__file__).resolve().parents[2]
# The window of the short spectra, and their bins up to 8 kHz.
WINDOW, BINS = 256, 88
# What it costs to use each output to its bound, in nats a token: formants, widths, tilt,
# pressing, level, aspiration and the filter's bands. Then the same for a decibel of a noise.
COSTS = torch.tensor([0.4, 0.4, 0.3, *[2.0] * 5, *[0.25] * 8, 1.0, 1.0, 15.0, 0.2, *[0.22] * 28])
NOISE_COST = 3e-5
MOST_GRADIENT = 30.0


def bins_of(samples: Tensor) -> Tensor:
    return torch.stft(samples, WINDOW, HOP, window=torch.hann_window(WINDOW), return_complex=True).T


def voice_change_db(rows: Tensor, outputs: Tensor, power: Tensor) -> Tensor:
    """All zeros, with the derivatives of each bin's level by the network's outputs."""
    correction = tract.bounded(outputs)
    correction = correction - correction.detach()
    level = correction[:, tract.LEVEL] * rows[:, OF_LEVEL]
    aspiration = 10 * correction[:, tract.BEND]
    held = [torch.zeros(len(rows), 3), rows[:, RATIOS].log(), torch.zeros(len(rows), 2)]
    correction = correction + torch.cat([*held, rows[:, BANDS]], 1)
    khz = (torch.arange(BINS).clamp(min=0.5) * RATE_HZ / WINDOW / 1000).expand(len(rows), -1)
    place = np.interp(1000 * khz[0].numpy(), tract.FILTER_BANDS_HZ, range(28))
    db = tract.spectrum_db(
        rows[:, TRACT], correction, khz, torch.tensor(place).float().expand_as(khz)
    )
    db = db - db.detach()
    # The engine keeps the loudness, whatever the spectrum does.
    db = db - (db * power).sum(1, keepdim=True) / (power.sum(1, keepdim=True) + 1e-12)
    voiced = rows[:, VOICED, None]
    return voiced * (db + level[:, None]) + (1 - voiced) * aspiration[:, None]


def noise_change_db(rows: Tensor, fitted: Clarity, before: Clarity) -> Tensor:
    """How far the noises' tables have moved from those that the engine was built with."""
    is_noise = rows[:, SOUND] >= 0
    # A noise goes on a little into the next sound.
    latest = torch.cummax(torch.where(rows[:, SOUND] != -1, torch.arange(len(rows)), 0), 0).values
    rows, is_noise = rows[latest], is_noise[latest]
    sound, tail, noise = rows[:, SOUND : NOISE + 1].long().clamp(min=0).T
    hz = torch.arange(BINS) * RATE_HZ / WINDOW / rows[:, SPEED, None].clamp(min=0.5)
    place = torch.tensor(np.interp(hz.numpy(), NOISE_HZ, np.arange(len(NOISE_HZ)))).float()
    lower = place.long().clamp(max=len(NOISE_HZ) - 2)
    spectra = fitted.spectra - before.spectra
    own = spectra[noise]
    db = torch.lerp(own.gather(1, lower), own.gather(1, lower + 1), place - lower)
    return (db + (fitted.levels - before.levels)[sound, tail, None]) * is_noise[:, None]


def in_hall(samples: Tensor) -> Tensor:
    """Roughly the default hall: 5 dB under the dry sound, darker, and dying in 1.6 seconds."""
    seconds = torch.arange(RATE_HZ) / RATE_HZ
    response = torch.randn(RATE_HZ) * 1e-3 ** (seconds / 1.4) * (seconds > 0.013)
    size = 1 << (len(samples) + RATE_HZ).bit_length()
    shelf = 0.4 + 0.65 / (1 + (torch.fft.rfftfreq(size, 1 / RATE_HZ) / 1300) ** 2)
    hall = 1 + 0.56 * shelf * torch.fft.rfft(response / response.norm(), size)
    return torch.fft.irfft(torch.fft.rfft(samples, size) * hall)[: len(samples)]


def heard(take: Take, fitted: Clarity, built_in: Clarity) -> tuple[Tensor, Tensor]:
    """The take's sound, as it depends on what is being fitted, and what the changes cost."""
    mix, costs = torch.zeros(()), []
    for voice, noise, rows in take.parts:
        voice, noise = (bins_of(samples)[1:] for samples in (voice, noise))
        power = voice[:, :BINS].abs() ** 2
        sounds = (power.sum(1) > 1e-6) & (rows[:, TRACT.start] > 0)
        outputs = fitted(rows[sounds, TOLD])
        costs.append((outputs * outputs @ COSTS).mean())
        voice_db = torch.zeros_like(power)
        voice_db[sounds] = voice_change_db(rows[sounds], outputs, power[sounds])
        for bins, db in (voice, voice_db), (noise, noise_change_db(rows, fitted, built_in)):
            mix = mix + bins * torch.nn.functional.pad(db * 0.1151, (0, bins.shape[1] - BINS)).exp()
    samples = torch.istft(mix.T, WINDOW, HOP, window=torch.hann_window(WINDOW))
    noises = fitted.levels.square().sum() + fitted.spectra.square().sum()
    cost = torch.stack(costs).mean() + NOISE_COST * noises
    return in_hall(samples) if take.is_choir else samples, cost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=1000, help="each is one short song")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--pace", type=float, default=1, help="multiplies the size of the steps")
    parser.add_argument("--afresh", action="store_true", help="start from no change at all")
    parser.add_argument("--program", type=Path, help="a training_song with today's tables")
    args = parser.parse_args()

    folder, program = ROOT / "assets/voice", args.program
    if not program:
        build = [
            "cargo",
            "build",
            "--release",
            "-p",
            "cantoria-analysis",
            "--example",
            "training_song",
        ]
        subprocess.run(build, cwd=ROOT, check=True)
        program = ROOT / "target/release/examples/training_song"
    torch.manual_seed(args.seed)
    sounds = subprocess.run(program, capture_output=True, check=True).stdout.decode().split()
    listener, fitted, built_in = Listener(), Clarity(sounds), Clarity(sounds).requires_grad_(False)
    built_in.read(folder)
    if not args.afresh:
        fitted.read(folder)
    rates = [args.pace * rate for rate in (3e-3, 4e-4, 0.1, 0.07)]
    optimiser = torch.optim.Adam(
        [{"params": [one]} for one in fitted.parameters()], betas=(0.9, 0.995)
    )
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, rates, args.steps, pct_start=0.05, cycle_momentum=False
    )
    with tempfile.TemporaryDirectory() as scratch:
        weights, seen = Path(scratch) / "weights", []
        weights.write_bytes(fitted.weights())
        told = torch.cat(
            [sung(program, weights, seed).parts[0][2][:, TOLD] for seed in range(1, 9)]
        )
        fitted.centre_on(told[told.any(1)])
        for step in range(args.steps):
            weights.write_bytes(fitted.weights())
            take = sung(program, weights, args.seed * 1_000_000 + step)
            samples, cost = heard(take, fitted, built_in)
            surprise = listener.surprise(samples, take.language, take.text).mean()
            optimiser.zero_grad()
            (surprise + cost).backward()
            # A few songs would otherwise outweigh all the rest.
            torch.nn.utils.clip_grad_norm_(fitted.parameters(), MOST_GRADIENT)
            optimiser.step()
            schedule.step()
            seen.append((surprise.item(), cost.item()))
            if len(seen) % 50 == 0:
                print(
                    "{}: surprise {:.2f}, cost {:.2f}".format(len(seen), *np.mean(seen[-50:], 0)),
                    flush=True,
                )
    fitted.write(folder)


if __name__ == "__main__":
    main()
