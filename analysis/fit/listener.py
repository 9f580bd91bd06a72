"""A small speech recogniser, Whisper base, in a form that can be differentiated.

The ear measures with another, so that its figures are not those of the fit.
"""

import json
from pathlib import Path

import numpy as np
import torch
from huggingface_hub import hf_hub_download
from safetensors.torch import load_file
from tokenizers import Tokenizer
from torch import Tensor
from torch.nn import functional

NAME = "openai/whisper-base"
RATE_HZ = 24_000
# Its own window and hop, of 25 and 10 ms, and its bins up to 8 kHz.
WINDOW, HOP, BINS = 600, 240, 201
HEAD = 64


class Listener:
    def __init__(self) -> None:
        weights = load_file(hf_hub_download(NAME, "model.safetensors"))
        self.weights = {name.removeprefix("model."): w.float() for name, w in weights.items()}
        self.tokenizer = Tokenizer.from_file(hf_hub_download(NAME, "tokenizer.json"))
        settings = json.loads(Path(hf_hub_download(NAME, "config.json")).read_text())
        self.layers = range(settings["encoder_layers"])
        self.filters = mel_filters()

    def linear(self, name: str, values: Tensor) -> Tensor:
        weight, bias = self.weights[f"{name}.weight"], self.weights.get(f"{name}.bias")
        return functional.linear(values, weight, bias)

    def norm(self, name: str, values: Tensor) -> Tensor:
        weight, bias = self.weights[f"{name}.weight"], self.weights[f"{name}.bias"]
        return functional.layer_norm(values, weight.shape, weight, bias)

    def attention(self, name: str, values: Tensor, heard: Tensor | None, causal: bool) -> Tensor:
        own = self.norm(f"{name}_layer_norm", values)
        others = own if heard is None else heard
        query, key, value = (
            self.linear(f"{name}.{part}_proj", source)
            .unflatten(1, (-1, HEAD))
            .transpose(0, 1)[None]
            for part, source in zip("qkv", (own, others, others), strict=True)
        )
        mixed = functional.scaled_dot_product_attention(query, key, value, is_causal=causal)
        return values + self.linear(f"{name}.out_proj", mixed[0].transpose(0, 1).flatten(1))

    def stack(self, side: str, values: Tensor, heard: Tensor | None = None) -> Tensor:
        values = values + self.weights[f"{side}.embed_positions.weight"][: len(values)]
        for name in (f"{side}.layers.{index}" for index in self.layers):
            values = self.attention(f"{name}.self_attn", values, None, heard is not None)
            if heard is not None:
                values = self.attention(f"{name}.encoder_attn", values, heard, False)
            hidden = self.linear(f"{name}.fc1", self.norm(f"{name}.final_layer_norm", values))
            values = values + self.linear(f"{name}.fc2", functional.gelu(hidden))
        return self.norm(f"{side}.layer_norm", values)

    def surprise(self, samples: Tensor, language: str, text: str) -> Tensor:
        """Each token's, in nats. To save work, the sound is not padded to half a minute."""
        samples = samples * (0.05 * RATE_HZ**-1 * 16_000 / samples.std())
        window = torch.hann_window(WINDOW)
        bins = torch.stft(samples, WINDOW, HOP, window=window, return_complex=True)[:BINS]
        mel = (self.filters @ (bins.real**2 + bins.imag**2)).clamp(min=1e-10).log10()
        values = (torch.maximum(mel, mel.max().detach() - 8)[None] + 4) / 4
        for name, stride in ("encoder.conv1", 1), ("encoder.conv2", 2):
            weight, bias = self.weights[f"{name}.weight"], self.weights[f"{name}.bias"]
            values = functional.gelu(functional.conv1d(values, weight, bias, stride, 1))
        heard = self.stack("encoder", values[0].T)

        marks = ("startoftranscript", language[:2], "transcribe", "notimestamps")
        prompt = [self.tokenizer.token_to_id(f"<|{mark}|>") for mark in marks]
        words = self.tokenizer.encode(" " + text, add_special_tokens=False).ids
        tokens, table = torch.tensor(prompt + words), self.weights["decoder.embed_tokens.weight"]
        guesses = self.stack("decoder", table[tokens[:-1]], heard)[len(prompt) - 1 :] @ table.T
        return functional.cross_entropy(guesses, tokens[len(prompt) :], reduction="none")


def mel_filters() -> Tensor:
    """Eighty triangles of equal area on Slaney's scale, which is straight up to 1 kHz."""
    step = np.log(6.4) / 27
    mels = np.linspace(0, 15 + np.log(8) / step, 82)
    edges = np.where(mels < 15, mels * 200 / 3, 1000 * np.exp(step * (mels - 15)))
    hz = np.linspace(0, 8000, BINS)
    corners = zip(edges, edges[1:], edges[2:], strict=False)
    rows = [np.interp(hz, three, (0, 2 / (three[2] - three[0]), 0)) for three in corners]
    return torch.tensor(np.array(rows), dtype=torch.float32)
