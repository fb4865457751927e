# SPDX-License-Identifier: GPL-2.0-only
"""Options, and tables of them. The command line, TOML files and manifests all use these."""

from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any, Mapping

from ..errors import UsageError

Settings = Mapping[str, Any]
HERE = Path()


def quote(value: object) -> str:
    """A user's text for a message, cut short if it is very long."""
    text = str(value)
    return repr(text if len(text) <= 120 else text[:120] + "...")


def as_text(value: Any, separator: str = ",") -> str:
    """A value from TOML, as the command line would have it."""
    if isinstance(value, dict):
        return ";".join(f"{name}={as_text(items)}" for name, items in value.items())
    if isinstance(value, list):
        return separator.join(map(as_text, value))
    return str(value)


@dataclass(frozen=True)
class Option:
    """Its kind has `parse(text)`; or `read(text, folder)` if the text may name files; or
    `build(value, source, folder)` if the value is made of tables."""

    name: str
    kind: Any
    default: str
    help: str

    def parse(self, value: Any, source: str = "", folder: Path = HERE) -> Any:
        source = source or f"--{self.name}"
        if hasattr(self.kind, "build"):
            return self.kind.build(value, source, folder)
        text = as_text(value, ";" if self.name == "vary" else ",")
        try:
            if hasattr(self.kind, "read"):
                return self.kind.read(text, folder)
            return self.kind.parse(text)
        except ValueError as error:
            entry, hint = getattr(error, "entry", text.strip()), getattr(error, "hint", "")
            whole = entry == text.strip() or (not entry and "," not in text)
            what = quote(text) if whole else f"{quote(entry)} in {quote(text)}"
            raise UsageError(f"{source}: cannot use {what}. {hint}{' ' * bool(hint)}"
                             f"Accepted: {self.kind.accepted}") from None


Options = Mapping[str, Option]


def table(*options: Option) -> dict[str, Option]:
    return {option.name: option for option in options}


def with_defaults(options: Options, defaults: Mapping[str, str]) -> dict[str, Option]:
    """Those options that `defaults` names, with other defaults."""
    return {name: replace(options[name], default=text) for name, text in defaults.items()}


def normal(name: str) -> str:
    return name.strip().lower().replace("_", "-")


def find(options: Options, name: str, source: str) -> Option:
    key = normal(name)
    if key not in options:
        guess = "".join(f" Did you mean {close}?"
                        for close in get_close_matches(key[:100], options, 1))
        raise UsageError(f"{source}: there is no option {quote(name)}.{guess} "
                         f"Accepted: {', '.join(options)}")
    return options[key]


def parse_all(options: Options, document: Mapping[str, Any], source: str,
              folder: Path = HERE) -> dict[str, Any]:
    """The values that a file sets. The files that it names are looked for in `folder`."""
    values = {}
    for name, value in document.items():
        option = find(options, name, source)
        if option.name in values:
            raise UsageError(f"{source}: {option.name} is set twice")
        values[option.name] = option.parse(value, f"{source}: {name}", folder)
    return values


def defaults(options: Options) -> dict[str, Any]:
    return {name: option.parse(option.default) for name, option in options.items()}


def show_all(options: Options, settings: Settings) -> dict[str, Any]:
    """Those of the options that are set, so that `parse_all` reads them back."""
    return {name: option.kind.show(settings[name]) for name, option in options.items()
            if name in settings}


@dataclass(frozen=True)
class Tables:
    """An array of tables in TOML. Each keeps only the keys that it sets."""

    keys: Options
    most: int

    def build(self, value: Any, source: str, folder: Path) -> tuple[dict[str, Any], ...]:
        if value == "":
            return ()
        if isinstance(value, dict) and all(isinstance(item, dict) for item in value.values()):
            value = [{"name": name, **item} for name, item in value.items()]
        if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
            raise UsageError(f"{source}: expected tables, each under a heading in double brackets, "
                             "such as [[link]]")
        if len(value) > self.most:
            raise UsageError(f"{source}: there are {len(value)}. Accepted: up to {self.most}")
        return tuple(parse_all(self.keys, item, f"{source} {number}", folder)
                     for number, item in enumerate(value, 1))

    def show(self, value: tuple[dict[str, Any], ...]) -> list[dict[str, Any]]:
        return [show_all(self.keys, item) for item in value]
