"""How much listeners would enjoy a recording, from 1 to 10, as Audiobox Aesthetics predicts it."""

import argparse
import warnings
from pathlib import Path

import numpy as np
import torch
from audiobox_aesthetics.model.aes import AesMultiOutput

import audio
from audio import Array

WINDOW = int(9.5 * audio.MODEL_RATE)


class Judge:
    def __init__(self) -> None:
        warnings.filterwarnings("ignore")
        self.model = AesMultiOutput.from_pretrained("facebook/audiobox-aesthetics").eval()

    def window(self, samples: Array) -> float:
        levelled = torch.tensor(0.05 * samples / samples.std(), dtype=torch.float32)
        with torch.inference_mode():
            score = float(self.model({"wav": levelled[None, None]})["CE"])
        scale = self.model.target_transform["CE"]
        return float(score * scale["std"] + scale["mean"])

    def at(self, samples: Array, starts: tuple[float, ...]) -> float:
        """The mean over windows that begin at these seconds."""
        firsts = [int(start * audio.MODEL_RATE) for start in starts]
        return float(np.mean([self.window(samples[first : first + WINDOW]) for first in firsts]))

    def whole(self, samples: Array, most: int = 6) -> float:
        """The mean over windows spread evenly through the parts that are not near silence."""
        windows = [
            samples[i : i + WINDOW] for i in range(0, max(len(samples) - WINDOW, 0) + 1, WINDOW)
        ]
        loudest = max(window.std() for window in windows)
        windows = [window for window in windows if window.std() > 0.3 * loudest]
        chosen = np.unique(np.linspace(0, len(windows) - 1, most).round().astype(int))
        return float(np.mean([self.window(windows[i]) for i in chosen]))


def main() -> None:
    parser = argparse.ArgumentParser(prog="ear judge", description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    judge, files = Judge(), parser.parse_args().files
    scores = [judge.whole(audio.load(file)) for file in files]
    for file, score in zip(files, scores, strict=True):
        print(f"{score:.2f} {file.name}")
    print(f"enjoyment, mean: {np.mean(scores):.2f}")


if __name__ == "__main__":
    main()
