# SPDX-License-Identifier: GPL-2.0-only
"""`plot`: draws the trace helper's files."""

from pathlib import Path
from typing import Sequence

from ..analysis import connections
from ..analysis.connections import Connection
from ..errors import UsageError
from ..settings import options
from ..settings.catalogue import LOOKS
from ..settings.options import Settings
from ..storage.manifest import FORMAT
from ..storage.store import Store

_MOST_DRAWN = 8


def _largest(senders: Sequence[Connection], most: int) -> dict[int, Connection]:
    """By their number in the order of opening."""
    ranked = sorted(enumerate(senders, 1),
                    key=lambda each: (each[1].delivered, len(each[1].points)))
    return dict(sorted(ranked[-most:]))


def _labels(files: Sequence[Path], drawn: Sequence[dict[int, Connection]],
            given: Sequence[str]) -> list[str]:
    count = sum(map(len, drawn))
    if len(set(given)) != len(given) or len(given) not in (0, count, len(files)):
        raise UsageError(f"--labels: cannot use {','.join(given)!r}. Accepted: a different one "
                         f"for each file, or for each of the {count} senders in the order in "
                         "which they opened")
    if len(given) == count:
        return list(given)
    stems = [file.stem for file in files]
    if names := given or len(files) > 1 and (
            stems if len(set(stems)) == len(files) else list(map(str, files))):
        return [name if len(senders) == 1 else f"{name}, sender {number}"
                for name, senders in zip(names, drawn) for number in senders]
    return [f"{number}: {each.local} to {each.remote}" for number, each in drawn[0].items()]


def plot(files: Sequence[Path], looks: Settings, out: Path, overwrite: bool) -> int:
    if not len(set(files)) == len(files) <= _MOST_DRAWN:
        raise UsageError(f"plot overlays up to {_MOST_DRAWN} files, each named once")
    if any(file.resolve().parent == out.resolve() for file in files):
        raise UsageError(f"--out: {out} holds the file itself. Choose another folder")
    read = [connections.read(file) for file in files]
    senders = [found for found, _ in read]
    warnings = [text for _, texts in read for text in texts]
    # The files take turns for the places in the figure.
    turns = sorted((turn, file) for file, found in enumerate(senders)
                   for turn in range(min(len(found), _MOST_DRAWN)))[:_MOST_DRAWN]
    largest = [_largest(found, [file for _, file in turns].count(number))
               for number, found in enumerate(senders)]
    for file, found, some in zip(files, senders, largest):
        if len(some) < len(found):
            warnings.append(f"The figure has the {len(some)} largest of {len(found)} senders in "
                            f"{file}.")
    drawn = dict(zip(_labels(files, largest, looks["labels"]),
                     (each for some in largest for each in some.values())))
    manifest = {"format": FORMAT, "command": "plot", "versions": {},
                "settings": {"file": ", ".join(file.name for file in files),
                             **options.show_all(LOOKS, looks)}}
    store = Store(out)
    store.claim(manifest, overwrite)

    from ..figures import fonts, style
    from ..reports.plot import write
    fonts.lighten()
    with style.applied(looks):
        print(write(senders, drawn, bool(looks["labels"]) or len(files) > 1, warnings, manifest,
                    store))
    print(f"\nReport: {store.report}\nFigures: {store.figures}")
    return 0
