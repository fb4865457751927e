# SPDX-License-Identifier: GPL-2.0-only
"""The manifest: what was run, with which versions and files."""

import hashlib
import json
from pathlib import Path
from typing import Any, Mapping

from ..errors import UsageError
from ..settings import former, renamed
from ..settings.config import check_depth
from ..settings.files import MEGABYTE, check_format, decode, read_bytes

FORMAT = 2
NAME = "manifest.json"
Manifest = dict[str, Any]


def read(path: Path) -> Manifest:
    path = path / NAME if path.is_dir() else path
    try:
        manifest = json.loads(decode(read_bytes(path, 1000 * MEGABYTE), path))
    except (ValueError, RecursionError) as error:
        raise UsageError(f"{path} is not a manifest: {error}") from None
    if not isinstance(manifest, dict) or "format" not in manifest:
        raise UsageError(f"{path} is not a manifest: it has no format")
    check_depth(manifest, path, 10)
    check_format(manifest["format"], FORMAT, path)
    manifest["format"] = int(manifest["format"])
    for key, kind in {"command": str, "versions": dict, "settings": dict}.items():
        if not isinstance(manifest.get(key), kind):
            raise UsageError(f"{path} is not a manifest: it has no {key}")
    manifest["settings"] = former.settings(manifest["settings"], manifest)
    return renamed.document(manifest)


def hashes(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}


def check_files(manifest: Manifest, folder: Path) -> None:
    """Refuses a folder whose kept files are not the ones that its results came from."""
    kept = manifest.get("sha256")
    for name, digest in kept.items() if isinstance(kept, dict) else ():
        if hashlib.sha256(read_bytes(folder / name, 100 * MEGABYTE)).hexdigest() != digest:
            raise UsageError(f"{folder / name} has changed: its SHA-256 is not the manifest's. "
                             "Restore it, or start a new experiment with the changed file")


def changed_program(former: Manifest, manifest: Manifest) -> str:
    """A file of the user's own program that the two experiments have with different contents."""
    if not former["command"] == manifest["command"] == "script" or not former.get("effective"):
        return ""
    before, now = (each["effective"][0]["program"] for each in (former, manifest))
    return next((name for name in now if before.get(name, now[name]) != now[name]), "")


def name_versions(versions: Mapping[str, str]) -> str:
    return " with ".join(f"{name} {version}" for name, version in versions.items())
