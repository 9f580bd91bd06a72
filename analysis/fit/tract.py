"""The spectrum that the engine's singers make, in a form that can be differentiated.

It follows `dsp/src/singers/tract.rs` and `dsp/src/model/correction.rs`.
"""

import torch
from torch import Tensor

FILTER_BANDS_HZ = [*range(0, 4001, 250), 4350, 4700, 5100, 5500, 6000, 6500, 7100, 7700]
FILTER_BANDS_HZ += [8500, 9400, 10_500]
FORMANTS, WIDTHS, FILTER = slice(0, 8), slice(8, 16), slice(20, 48)
TILT, PRESSING, LEVEL, BEND = 16, 17, 18, 19
BOUNDS = torch.tensor(
    [0.25, 0.2, 0.15, 0.2, 0.2, 0.25, 0.2, 0.08, *[1.0] * 8, 1.5, 0.8, 50, 2, *[20] * 28]
)
NASAL_WIDTHS_HZ = torch.tensor([10.0, 260, 220, 300, 300, 300, 300, 300])
# The columns of an uncorrected row: the engine's seven, the pitch in kilohertz, and the voice
# type's
# scale, upper formants and widths.
SHAPE, MUFFLING, LEVEL_DB, TILT_KHZ, EFFORT, PITCH, SCALE = slice(0, 3), 3, 4, 5, 6, 7, 8
UPPER_HZ, WIDTHS_HZ = slice(9, 14), slice(14, 22)


def bounded(outputs: Tensor) -> Tensor:
    return BOUNDS * outputs * torch.rsqrt(1 + outputs * outputs)


def poles(rows: Tensor, correction: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """The frequencies and widths of the glottis and the formants, and the tilt, in kilohertz."""
    pitch, scale, muffling = rows[:, PITCH], rows[:, SCALE], rows[:, MUFFLING]
    hz = torch.cat([rows[:, SHAPE], rows[:, UPPER_HZ]], 1) * correction[:, FORMANTS].exp()
    nasal, sealed = muffling.clamp(max=1), (muffling - 1).clamp(min=0)
    height = (hz[:, 0] - 300).clamp(min=0)
    rise = (pitch - 0.14 - 0.55 * (scale - 1)).clamp(min=0) * (height / 150).clamp(max=1)
    khz = (hz * scale[:, None] * 1e-3).unbind(1)
    centres = [pitch, torch.maximum(khz[0] + 0.4 * rise, 1.05 * pitch)]
    for own in khz[1:]:
        centres.append(torch.maximum(own, centres[-1] + 0.2))
    damping = torch.cat([(0.5 * nasal * height)[:, None], 500 * sealed[:, None].expand(-1, 7)], 1)
    widths = rows[:, WIDTHS_HZ] + nasal[:, None] * NASAL_WIDTHS_HZ + damping + 150 * pitch[:, None]
    glottis = 1.6 * pitch * rows[:, EFFORT].clamp(0.4, 1.7) * correction[:, PRESSING].exp()
    widths = torch.cat([glottis[:, None], 1e-3 * widths * correction[:, WIDTHS].exp()], 1)
    tilt = ((1 - nasal) * rows[:, TILT_KHZ].clamp(0.15, 3.4) + 0.3 * nasal) * (1 - 0.5 * sealed)
    return torch.stack(centres, 1), widths, (tilt * correction[:, TILT].exp()).clamp(max=3.4)


def spectrum_db(rows: Tensor, correction: Tensor, khz: Tensor, place: Tensor) -> Tensor:
    """The level at each frequency, less a constant. `place` counts the filter's bands up to it."""
    centres, widths, tilt = poles(rows, correction)
    square, damping = khz * khz, (widths * widths)[:, :, None]
    distance = (centres * centres)[:, :, None] + 0.25 * damping - square[:, None]
    below = torch.addcmul(distance * distance, damping, square[:, None]).log().sum(1)
    lift = 12 * torch.log1p(1.95 * square / centres[:, -1:] ** 2)
    formants = 4.343 * (lift - below - torch.log1p(tilt[:, None] ** 2 / square))
    bands, lower = correction[:, FILTER], place.long()
    return formants + torch.lerp(bands.gather(1, lower), bands.gather(1, lower + 1), place - lower)
