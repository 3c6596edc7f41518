"""A trained hedger as one file that loads without running code. docs/formats.md describes it."""

import hashlib
import json
from pathlib import Path

import safetensors
import safetensors.torch
import torch

from deep_kernel_hedging.compat.signatures import upgrade_spec
from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.hedgers.base import Hedger
from deep_kernel_hedging.recipes.recipe import PARTS
from deep_kernel_hedging.specs import from_spec, to_spec
from deep_kernel_hedging.storage import write_atomically

FILE_NAME = "hedger.safetensors"
FORMAT = "deep-kernel-hedging/hedger"
FORMAT_VERSION = 1
MAX_BYTES = 2 * 2**30


def save_hedger(hedger: Hedger, path: str | Path) -> None:
    """Write the hedger, with the problem and the recipe that it was trained for, to the file `path`."""
    path = Path(path) / FILE_NAME if Path(path).is_dir() else Path(path)
    tensors = {
        name: tensor.detach().cpu().clone().contiguous() for name, tensor in hedger.state_dict().items()
    }
    spec = json.dumps(to_spec(hedger))
    metadata = {
        "format": FORMAT,
        "version": str(FORMAT_VERSION),
        "spec": spec,
        "sha256": _checksum(spec, tensors),
    }
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, safetensors.torch.save(tensors, metadata))


def load_hedger(path: str | Path) -> Hedger:
    """Read a saved hedger from its file or from its run's folder."""
    path = Path(path) / FILE_NAME if Path(path).is_dir() else Path(path)
    if not path.is_file():
        cure = "a run that finished"
        if path.with_name("multirun.yaml").is_file():
            cure = f"one of this sweep's runs, such as {path.with_name('0')}"
        raise InputError(f"There is no saved hedger at {path}. Give the folder of {cure}.")
    if path.stat().st_size > MAX_BYTES:
        raise InputError(
            f"{path} is past the limit of {MAX_BYTES >> 30} GB for a saved hedger. Check the name."
        )
    path.open("rb").close()  # safetensors would call a file that it may not read missing
    damaged = InputError(
        f"{path} is damaged or is not a saved hedger. Restore it, or train the hedger again."
    )
    try:
        with safetensors.safe_open(path, framework="pt") as file:
            metadata = file.metadata() or {}
            tensors = {name: file.get_tensor(name).clone() for name in file.keys()}  # noqa: SIM118
        version = int(metadata["version"])
    except (safetensors.SafetensorError, KeyError, ValueError) as error:
        raise damaged from error
    if metadata.get("format") == FORMAT and version > FORMAT_VERSION:
        raise InputError(
            f"{path} has format version {version}, and this release reads up to {FORMAT_VERSION}. "
            "Upgrade deep-kernel-hedging."
        )
    if metadata.get("format") != FORMAT or metadata.get("sha256") != _checksum(
        metadata.get("spec", ""), tensors
    ):
        raise damaged
    try:
        hedger = from_spec(upgrade_spec(json.loads(metadata["spec"])), (Hedger, *PARTS))
        hedger.load_state_dict(tensors, assign=True)  # keeps the precision that it was trained in
    except (TypeError, KeyError, AttributeError, ImportError, RuntimeError, json.JSONDecodeError) as error:
        raise InputError(
            f"{path} does not fit the installed classes ({' '.join(str(error).split())[:200]}). "
            "Upgrade deep-kernel-hedging, or restore the classes of your own that it was saved with."
        ) from error
    return hedger.eval()


def _checksum(spec: str, tensors: dict[str, torch.Tensor]) -> str:
    state = hashlib.sha256(spec.encode())
    for name, tensor in sorted(tensors.items()):
        state.update(f"{name} {tensor.dtype} {list(tensor.shape)}".encode())
        if tensor.numel():
            state.update(tensor.reshape(-1).view(torch.uint8).numpy().tobytes())
    return state.hexdigest()
