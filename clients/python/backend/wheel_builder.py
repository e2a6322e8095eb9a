"""Builds the wheel for pip. It needs nothing from the network, which clusters and rigs may lack."""

from __future__ import annotations

import base64
import hashlib
import json
import zipfile
from pathlib import Path

WHEEL = "Wheel-Version: 1.0\nGenerator: spikeinfo\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
METADATA = """Metadata-Version: 2.1
Name: spikeinfo
Version: {version}
Summary: Measure how much a recorded population of neurons says about a stimulus
License: MIT
Requires-Python: >=3.8
Provides-Extra: tables
Requires-Dist: pandas; extra == "tables"
"""


def _version() -> str:
    """The program's, if this folder is still within it."""
    manifest = Path("../../package.json")
    found = json.loads(manifest.read_text(encoding="utf-8")) if manifest.is_file() else {}
    return str(found["version"]) if found.get("name") == "spikeinfo" else "0"


def _write(folder: str, files: dict[str, bytes]) -> str:
    version = _version()
    name, info = f"spikeinfo-{version}-py3-none-any.whl", f"spikeinfo-{version}.dist-info"
    files = {**files, f"{info}/METADATA": METADATA.format(version=version).encode(), f"{info}/WHEEL": WHEEL.encode()}
    record = ""
    with zipfile.ZipFile(Path(folder, name), "w", zipfile.ZIP_DEFLATED) as wheel:
        for path, content in files.items():
            wheel.writestr(path, content)
            digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
            record += f"{path},sha256={digest},{len(content)}\n"
        wheel.writestr(f"{info}/RECORD", f"{record}{info}/RECORD,,\n")
    return name


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    sources = sorted(path for path in Path("spikeinfo").iterdir() if path.is_file())
    return _write(wheel_directory, {path.as_posix(): path.read_bytes() for path in sources})


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    return _write(wheel_directory, {"spikeinfo.pth": bytes(Path.cwd())})
