"""Moves each join to where a fitted network best explains it, and finds those that it cannot."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

import numpy as np
import torch
from torch import Tensor

import network
import tract
from corpus import VOWELS
from examples import Take

# The frames on either side of a join that are compared, and the most by which it moves.
REACH, FURTHEST = 7, 10
MOVE_COST = 0.02
# This share of each consonant's joins fits worst, and is taken to be wrongly aligned.
DOUBTFUL_SHARE = 0.25


def realigned(take: Take, rows: dict[str, Tensor], fitted: network.Network) -> Take:
    """`rows` has an example for every frame of the take."""
    count = len(rows["db"])
    joins = torch.tensor([sound.first for sound in take.sounds[1:]])
    frames = (joins[:, None] + torch.arange(-REACH, REACH + 1)).clamp(0, count - 1).flatten()
    near = {name: column[frames] for name, column in rows.items()}
    with torch.no_grad():
        outputs = fitted(near["features"])
        outputs += fitted.of_singer(near["features"], near["singer"])
        voice_db = network.voice_db(near, tract.bounded(outputs)).nan_to_num(-99, -99, -99)
    moves = torch.arange(-FURTHEST, FURTHEST + 1)
    costs = []
    for move in moves:
        heard = (frames + move).clamp(0, count - 1)
        errors = network.with_the_rest(voice_db, rows["other_db"][heard]) - rows["db"][heard]
        errors -= 0.5 * (errors * near["importance"]).sum(1, keepdim=True).nan_to_num().clamp(-4, 4)
        each = (errors.abs().clamp(max=25) * near["importance"]).sum(1).nan_to_num()
        costs.append(each.view(len(joins), -1).mean(1) + MOVE_COST * move.abs())
    cost, best = torch.stack(costs).min(0)

    edges = [0]
    for (before, after), move in zip(pairwise(take.sounds), moves[best].tolist(), strict=True):
        wanted = after.first + (move if before.symbol != after.symbol else 0)
        edges.append(min(max(wanted, edges[-1] + 3), count - 1))
    ends = pairwise([*edges, count])
    sounds = [replace(s, first=a, last=b) for s, (a, b) in zip(take.sounds, ends, strict=True)]

    by_consonant = defaultdict(list)
    for index, (before, after) in enumerate(pairwise(take.sounds)):
        by_consonant[after.symbol if before.symbol in VOWELS else before.symbol].append(index)
    doubtful = []
    for indexes in by_consonant.values():
        worst = np.argsort(-cost[indexes].numpy())[: int(DOUBTFUL_SHARE * len(indexes))]
        doubtful += [edges[indexes[place] + 1] for place in worst]
    return replace(take, sounds=sounds, doubtful=doubtful)
