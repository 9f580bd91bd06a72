"""Fetches Whisper small and stores it in CTranslate2's format, without needing PyTorch."""

import json
import shutil
from pathlib import Path

import numpy as np
from ctranslate2.specs import LayerSpec, WhisperSpec
from huggingface_hub import hf_hub_download
from safetensors.numpy import load_file
from tokenizers import Tokenizer

from audio import Array

NAME = "openai/whisper-small"
FOLDER = Path.home() / ".cache/cantoria-ear/whisper-small"
LAYERS = HEADS = 12


def filled_spec(weights: dict[str, Array]) -> WhisperSpec:
    def linear(target: LayerSpec, *names: str) -> None:
        matrices = [weights[f"{name}.weight"] for name in names]
        biases = [
            weights.get(f"{name}.bias", np.zeros(len(matrix), np.float32))
            for name, matrix in zip(names, matrices, strict=True)
        ]
        target.weight, target.bias = np.concatenate(matrices), np.concatenate(biases)

    def norm(target: LayerSpec, name: str) -> None:
        target.gamma, target.beta = weights[f"{name}.weight"], weights[f"{name}.bias"]

    def attention(target: LayerSpec, name: str, *groups: str) -> None:
        for projection, group in zip(target.linear, (*groups, "out"), strict=True):
            linear(projection, *(f"{name}.{part}_proj" for part in group.split()))
        norm(target.layer_norm, f"{name}_layer_norm")

    spec = WhisperSpec(LAYERS, HEADS, LAYERS, HEADS)
    for side, root in ((spec.encoder, "model.encoder"), (spec.decoder, "model.decoder")):
        side.position_encodings.encodings = weights[f"{root}.embed_positions.weight"]
        norm(side.layer_norm, f"{root}.layer_norm")
        for index, layer in enumerate(side.layer):
            name = f"{root}.layers.{index}"
            attention(layer.self_attention, f"{name}.self_attn", "q k v")
            if side is spec.decoder:
                attention(layer.attention, f"{name}.encoder_attn", "q", "k v")
            linear(layer.ffn.linear_0, f"{name}.fc1")
            linear(layer.ffn.linear_1, f"{name}.fc2")
            norm(layer.ffn.layer_norm, f"{name}.final_layer_norm")
    linear(spec.encoder.conv1, "model.encoder.conv1")
    linear(spec.encoder.conv2, "model.encoder.conv2")
    spec.decoder.embeddings.weight = weights["model.decoder.embed_tokens.weight"]
    spec.decoder.projection.weight = weights["model.decoder.embed_tokens.weight"]
    return spec


def folder() -> Path:
    if (FOLDER / "tokenizer.json").exists():
        return FOLDER
    spec = filled_spec(load_file(hf_hub_download(NAME, "model.safetensors")))
    tokenizer = hf_hub_download(NAME, "tokenizer.json")
    vocabulary = Tokenizer.from_file(tokenizer).get_vocab()
    tokens = sorted(vocabulary, key=vocabulary.__getitem__)
    timestamps = range(spec.get_vocabulary_size() - len(tokens))
    spec.register_vocabulary(tokens + [f"<|{0.02 * step:.2f}|>" for step in timestamps])
    generation = json.loads(Path(hf_hub_download(NAME, "generation_config.json")).read_text())
    spec.config.suppress_ids = generation["suppress_tokens"]
    spec.config.suppress_ids_begin = generation["begin_suppress_tokens"]
    spec.config.alignment_heads = generation["alignment_heads"]
    spec.config.lang_ids = sorted(generation["lang_to_id"].values())
    spec.validate()
    spec.optimize(quantization="int8")
    FOLDER.mkdir(parents=True, exist_ok=True)
    spec.save(str(FOLDER))
    shutil.copy(tokenizer, FOLDER / "tokenizer.json")
    return FOLDER
