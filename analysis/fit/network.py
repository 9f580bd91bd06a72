"""Fits the network that corrects the engine's gestures, as `dsp/src/model/` runs it."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

import tract
from examples import FEATURES
from spectra import GRID_HZ

HIDDEN = 96
BATCH = 512
# The outputs that differ from instant to instant by chance, and what that costs.
BY_CHANCE = torch.tensor([0, 1, 2, 3, 4, 5, 6, tract.TILT, tract.PRESSING, tract.LEVEL])
CHANCE_COSTS = torch.tensor([*[1.0] * 16, 1.0, 0.5, 30.0, *[0.0] * 29])
# The glottis and the formants of a middling singer.
CENTRES_KHZ = torch.tensor([0.25, 0.55, 1.5, 2.7, 3.4, 4.2, 6.3, 7.3, 8.5])
# The features that say which vowel it is: the three formants and the muffling.
VOWEL = slice(108, 112)
# Those that say who sings: the section and the key.
SINGER = slice(102, 107)
# What it costs to use each output to its bound, in the units of the error. Where the recordings say
# nothing, the gestures so stay as they are.
COSTS = torch.tensor([*[0.1] * 3, *[0.08] * 5, *[0.12] * 8, 0.02, 0.03, 0.8, 0.1, *[0.12] * 28])
# The error counts most where the ear hears most.
IMPORTANCE = torch.tensor(
    np.interp(GRID_HZ, [3500, 5500, 10_000], [1, 0.9, 0.7]), dtype=torch.float32
)


class Network(nn.Module):  # type: ignore[misc]
    def __init__(self, singers: int) -> None:
        super().__init__()
        sizes = [(FEATURES, HIDDEN), (HIDDEN, HIDDEN), (HIDDEN, len(tract.BOUNDS))]
        self.layers = nn.ModuleList(nn.Linear(*size) for size in sizes)
        nn.init.zeros_(self.layers[-1].weight)
        nn.init.zeros_(self.layers[-1].bias)
        # What is each singer's own, and their microphone's, by vowel. It is not written out, and
        # leaves the network with a singer in the middle, whose formants are as sharp as anyone's.
        self.own = nn.Parameter(torch.zeros(singers, 5 * len(tract.BOUNDS)))
        # What is the instant's own, as read from its spectrum: mostly where its formants happen to
        # lie.
        # Without this, formants that move at random would be fitted as broad ones that stand still.
        self.chance = nn.Sequential(
            nn.Linear(len(GRID_HZ) + 22, 128), nn.SiLU(), nn.Linear(128, len(BY_CHANCE))
        )
        nn.init.zeros_(self.chance[-1].weight)

    def of_instant(self, batch: dict[str, Tensor], outputs: Tensor) -> Tensor:
        with torch.no_grad():
            errors = errors_db(batch, tract.bounded(outputs)) * (batch["importance"] > 0)
            centres = tract.poles(batch["rows"], tract.bounded(outputs))[0]
            heard = [
                (errors / 8).clamp(-3, 3),
                (centres / CENTRES_KHZ).log() * 3,
                batch["features"][:, 104:],
            ]
        chance = self.chance(torch.cat(heard, 1))
        return torch.zeros_like(outputs).index_copy(1, BY_CHANCE, chance)

    def forward(self, features: Tensor) -> Tensor:
        values = features
        for layer in self.layers[:-1]:
            values = layer(values)
            values = 0.5 * (values + (values * values + 0.25).sqrt())
        return self.layers[-1](values)

    def of_singer(self, features: Tensor, singers: Tensor) -> Tensor:
        by = torch.cat([torch.ones(len(features), 1), 0.4 * features[:, VOWEL]], 1)
        own = nn.functional.embedding(singers, self.own).view(len(features), 5, -1)
        return (own * by[:, :, None]).sum(1)

    def write(self, path: Path) -> None:
        rows = [torch.cat([layer.weight.T, layer.bias[None]]).flatten() for layer in self.layers]
        path.write_bytes(torch.cat(rows).detach().numpy().astype("<f4").tobytes())


def told(batch: dict[str, Tensor]) -> Tensor:
    """The features, with speech given to any section and key by chance.

    What speech teaches of a sound that no singer sang so holds for all of them.
    """
    features, count = batch["features"].clone(), len(batch["features"])
    section = nn.functional.one_hot(torch.randint(4, [count]), 4)
    anyone = torch.cat([section, 2.6 * torch.rand(count, 1) - 1.3], 1)
    features[:, SINGER] = torch.where(batch["is_speech"][:, None] > 0, anyone, features[:, SINGER])
    return features


def voice_db(batch: dict[str, Tensor], correction: Tensor) -> Tensor:
    """The level of each harmonic of the corrected voice."""
    db = tract.spectrum_db(batch["rows"], correction, batch["khz"], batch["place"])
    total = 4.343 * torch.logsumexp(db / 4.343 + batch["log_shares"], 1)
    return db + (batch["rows"][:, tract.LEVEL_DB] + correction[:, tract.LEVEL] - total)[:, None]


def with_the_rest(db: Tensor, other_db: Tensor) -> Tensor:
    return 4.343 * torch.logaddexp(db / 4.343, other_db / 4.343)


def errors_db(batch: dict[str, Tensor], correction: Tensor) -> Tensor:
    """How far the corrected voice, with what else the microphone heard, lies over the recording."""
    return with_the_rest(voice_db(batch, correction), batch["other_db"]) - batch["db"]


def misfit(batch: dict[str, Tensor], correction: Tensor) -> Tensor:
    """Each example's error, which large errors swell only in proportion."""
    errors = errors_db(batch, correction)
    return ((errors * errors + 9).sqrt() * batch["importance"]).sum(1) - 3


def prepared(examples: dict[str, Tensor]) -> dict[str, Tensor]:
    bands = np.arange(len(tract.FILTER_BANDS_HZ))
    place = np.interp(1000 * examples["khz"].numpy(), tract.FILTER_BANDS_HZ, bands)
    importance = IMPORTANCE * examples["is_recorded"] * (examples["shares"] > 0)
    # The strongest harmonics carry the loudness and the vowel.
    importance *= 1 + (1 + (examples["db"] - examples["db"].amax(1, keepdim=True)) / 20).clamp(
        min=0
    )
    return examples | {
        "place": torch.tensor(place, dtype=torch.float32).clamp(max=len(bands) - 1.001),
        "log_shares": (examples["shares"] + 1e-12).log(),
        "importance": importance / importance.sum(1, keepdim=True),
    }


def fit(examples: dict[str, Tensor], counts: Tensor, steps: int) -> Network:
    """`counts` says how much each singer counts toward the middle of each section."""
    torch.manual_seed(0)
    network = Network(counts.shape[1])
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.03, betas=(0.9, 0.99))
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 5e-3, steps, pct_start=0.1)
    chances = examples["weight"] * (1 - examples["is_held_out"])
    for chosen in torch.multinomial(chances, steps * BATCH, replacement=True).view(steps, -1):
        batch = {name: column[chosen] for name, column in examples.items()}
        noise = 0.03 * torch.randn_like(batch["features"])
        outputs = network(told(batch) + noise)
        own = network.of_singer(batch["features"], batch["singer"])
        chance = network.of_instant(batch, outputs + own)
        correction = tract.bounded(outputs + own + chance)
        each = misfit(batch, correction)
        # A frame that fits far worse than the rest was probably aligned with the wrong sound.
        loss = (8 * torch.log1p(each / 8)).mean() * 1.5
        bend = (correction[:, tract.BEND] - batch["bend"]) * batch["has_bend"]
        loss = loss + (bend * bend + 0.04).sqrt().mean()
        loss = loss + ((outputs * outputs + 0.5 * own * own) @ COSTS).mean()
        loss = loss + (chance * chance @ CHANCE_COSTS).mean()
        loss = loss + 20 * (counts @ network.own).square().mean(0).sum() / 5
        loss = loss + 0.3 * outputs[:, tract.FILTER].diff(2).square().sum(1).mean()
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        schedule.step()
    return network
