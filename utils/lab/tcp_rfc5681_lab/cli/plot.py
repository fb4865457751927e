# SPDX-License-Identifier: GPL-2.0-only
"""`plot`: draws the trace helper's file."""

from pathlib import Path

from ..analysis import connections
from ..errors import UsageError
from ..settings import options
from ..settings.catalogue import LOOKS
from ..settings.options import Settings
from ..storage.manifest import FORMAT
from ..storage.store import Store

_MOST_DRAWN = 8


def plot(file: Path, looks: Settings, out: Path, overwrite: bool) -> int:
    senders, warnings = connections.read(file)
    largest = sorted(senders, key=lambda each: (each.delivered, len(each.points)))[-_MOST_DRAWN:]
    drawn = [each for each in senders if any(each is other for other in largest)]
    if len(drawn) < len(senders):
        warnings.append(f"The figure has the {len(drawn)} largest of {len(senders)} senders.")
    labels = looks["labels"] or [f"{number}: {each.local} to {each.remote}"
                                 for number, each in enumerate(senders, 1)
                                 if any(each is other for other in drawn)]
    if not len(labels) == len(set(labels)) == len(drawn):
        raise UsageError(f"--labels: cannot use {','.join(labels)!r}. Accepted: a different one "
                         f"for each of the {len(drawn)} senders, in the order in which they opened")
    manifest = {"format": FORMAT, "command": "plot", "versions": {},
                "settings": {"file": file.name, **options.show_all(LOOKS, looks)}}
    store = Store(out)
    if file.resolve().parent == out.resolve():
        raise UsageError(f"--out: {out} holds the file itself. Choose another folder")
    store.claim(manifest, overwrite)

    from ..reports.plot import write
    print(write(senders, dict(zip(labels, drawn)), bool(looks["labels"]), warnings, manifest,
                store))
    print(f"\nReport: {store.report}\nFigures: {store.figures}")
    return 0
