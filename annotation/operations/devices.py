"""What a worker trains on. It is found out in a process of its own, since torch is heavy."""

import ctypes
import logging
import os
import subprocess
import sys
from typing import NamedTuple

from refmine.errors import RefmineError

logger = logging.getLogger(__name__)

CHOICES = ("auto", "cpu", "cuda")
CPU = "CPU"
# A card that torch's build has no code for is "available", and fails only when it is used.
_TRIAL = "import torch; (torch.ones(2).cuda() * 2).cpu(); print(torch.cuda.get_device_name())"
_NO_DRIVER = "no NVIDIA driver is installed"


class Device(NamedTuple):
    name: str = CPU
    #: Why it has no GPU, where it might have been expected to.
    problem: str = ""


def choose_device(wanted: str, *, expects_gpu: bool = True) -> Device:
    """`wanted` is one of CHOICES. After it, this process's torch sees only what was chosen."""
    device = Device() if wanted == "cpu" else _find_gpu()
    if device.problem and wanted == "cuda":
        raise RefmineError(f"this worker needs a GPU, and found none that works: {device.problem}")
    if device.problem == _NO_DRIVER and not expects_gpu:
        device = Device()
    if device.problem:
        logger.warning(
            "This worker found NO GPU that works, and trains on the CPU: %s. "
            "Give --device cpu if that is meant, or --device cuda to refuse it.",
            device.problem,
        )
    if device.name == CPU:
        os.environ["CUDA_VISIBLE_DEVICES"] = ""
    return device


def _find_gpu() -> Device:
    try:
        ctypes.CDLL("libcuda.so.1")
    except OSError:
        return Device(problem=_NO_DRIVER)
    command = [sys.executable, "-P", "-c", _TRIAL]
    try:
        trial = subprocess.run(command, capture_output=True, text=True, timeout=120)
    except subprocess.TimeoutExpired:
        return Device(problem="the GPU did not answer")
    if trial.returncode:
        errors = [line for line in trial.stderr.splitlines() if "Error" in line]
        return Device(problem=(errors[-1] if errors else "torch crashed")[:300])
    return Device(trial.stdout.strip()[:100])
