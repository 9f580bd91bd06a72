"""The network and the tables of clarity, and their two files."""

import tomllib
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

import tract

FEATURES, HIDDEN, OUTPUTS = 117, 96, 48
NOISES = 16
NOISE_HZ = [0, 600, 1200, 1800, 2500, 3300, 4300, 5600, 7200, 10_000]
# How far a step of the fit moves each output, against the others: formants, widths, tilt,
# pressing, level, aspiration and the filter's bands.
PACES = torch.tensor([*[1.0] * 3, *[0.3] * 5, *[1.0] * 8, 0.5, 0.5, 0.3, 1.0, *[0.6] * 28])


class Clarity(nn.Module):  # type: ignore[misc]
    def __init__(self, sounds: list[str]) -> None:
        """It starts out changing nothing."""
        super().__init__()
        self.sounds = sounds
        self.first = nn.Parameter(0.35 * torch.randn(FEATURES + 1, HIDDEN))
        self.last = nn.Parameter(torch.zeros(HIDDEN + 1, OUTPUTS))
        self.levels = nn.Parameter(torch.zeros(len(sounds), 2))
        self.spectra = nn.Parameter(torch.zeros(NOISES, len(NOISE_HZ)))
        # Neighbouring bands move together.
        self.mixing = torch.diag(PACES)
        near = torch.exp(-0.5 * (torch.arange(28.0) - torch.arange(28.0)[:, None]) ** 2)
        self.mixing[tract.FILTER, tract.FILTER] @= near / 2
        self.centre = torch.zeros(HIDDEN)

    def hidden(self, told: Tensor) -> Tensor:
        values = told @ self.first[:-1] + self.first[-1]
        return 0.5 * (values + (values * values + 0.25).sqrt())

    def forward(self, told: Tensor) -> Tensor:
        return ((self.hidden(told) - self.centre) @ self.last[:-1] + self.last[-1]) @ self.mixing

    def centre_on(self, told: Tensor) -> None:
        """Changes no output, but keeps a step of the fit from moving every instant alike."""
        with torch.no_grad():
            centre = self.hidden(told).mean(0)
            self.last[-1] += (centre - self.centre) @ self.last[:-1]
            self.centre = centre

    def weights(self) -> bytes:
        bias = self.last[-1] - self.centre @ self.last[:-1]
        last = torch.cat([self.last[:-1], bias[None]]) @ self.mixing
        numbers = torch.cat([self.first.flatten(), last.flatten()])
        return bytes(numbers.detach().numpy().astype("<f4").tobytes())

    def write(self, folder: Path) -> None:
        def listed(values: Tensor) -> str:
            return "[" + ", ".join(f"{value:.1f}" for value in values) + "]"

        text = "# Written by analysis/fit/clarity.py; docs/fitting.md explains the fields.\n\n"
        text += f"hz = {NOISE_HZ}\nspectra_db = [\n"
        text += "".join(f"    {listed(row)},\n" for row in self.spectra) + "]\n\n[levels_db]\n"
        for sound, row in zip(self.sounds, self.levels, strict=True):
            text += f'"{sound}" = {listed(row)}\n' if row.abs().max() > 0.05 else ""
        (folder / "clarity.toml").write_text(text, encoding="utf-8")
        (folder / "clarity.bin").write_bytes(self.weights())

    def read(self, folder: Path) -> None:
        table = tomllib.loads((folder / "clarity.toml").read_text(encoding="utf-8"))
        numbers = torch.tensor(np.fromfile(folder / "clarity.bin", "<f4"))
        first, last = numbers.split([self.first.numel(), self.last.numel()])
        with torch.no_grad():
            self.first.copy_(first.view_as(self.first))
            self.last.copy_(last.view_as(self.last) @ self.mixing.inverse())
            for index, sound in enumerate(self.sounds):
                self.levels[index] = torch.tensor(table["levels_db"].get(sound, [0.0, 0.0]))
            for index, row in enumerate(table["spectra_db"]):
                self.spectra[index] = torch.tensor(row)
