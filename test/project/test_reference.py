# SPDX-License-Identifier: GPL-2.0-only

"""The manual's tables and the release's metadata say what the code does."""

import re

import pytest

from pages import README, page, rows, section
from user import BUILD, ROOT, run

SECONDS = {"ns": 1e-9, "ms": 1e-3, "s": 1, "h": 3600}


def value(text):
    """Makes "200 ms" equal to "+2e+08ns", and "0.7" equal to "0.700000"."""
    match = re.fullmatch(r"(\+?\d+(?:\.\d+)?(?:e\+\d+)?) ?(ns|ms|s|h)?", text)
    return float(f"{float(match[1]) * SECONDS.get(match[2], 1):.6g}") if match else text


def settings(preset, *options):
    """What PrintSettings() says, by each attribute's own name."""
    printed = run(BUILD / "bin/tcp-rfc5681-transfer", f"--set=Preset:{preset}", *options)
    return {name: value(text) for name, text in re.findall(r"(?m)(\w+) = (\S+)$", printed)}


@pytest.mark.parametrize("type_id", ["ns3::TcpRfc5681Socket", "ns3::TcpRfc5681", "ns3::TcpRfc9438",
                                     "ns3::TcpBbrV3", "ns3::TcpRfc8257"])
def test_each_attribute_is_listed_with_its_default_and_values(type_id):
    text = section(page("attributes"), type_id).split("``Standard`` decides each")[0]
    listed = {name: values.split(", ") for names, values, *_ in rows(text)
              for name in names.split(", ")}
    printed = run(BUILD / "bin/tcp-rfc5681-attributes", type_id)
    actual = [line.split("\t") for line in printed.splitlines()]

    assert {name: value(values[0]) for name, values in listed.items()} == {
        name: value(default) for name, default, _ in actual
    }
    enums = {name: set(values.split("|")) for name, _, values in actual if "|" in values}
    assert bool(enums) == (type_id not in ("ns3::TcpBbrV3", "ns3::TcpRfc8257"))
    assert enums == {name: set(listed[name]) for name in enums}


def test_the_linux_page_lists_each_difference_from_modern():
    listed = {name: value(text) for name, text, _ in rows(page("linux").read_text())}
    differences = {}
    for algorithm in ("Rfc9438", "Rfc5681", "BbrV3", "Rfc8257"):
        options = [f"--algorithm=ns3::Tcp{algorithm}"]
        modern = settings("Modern", *options)
        linux = settings("Linux", *options)
        differences |= {name: each for name, each in linux.items() if each != modern[name]}
        # With segments of 536 bytes, RFC 6928 allows ten as well.
        differences["InitialCwnd"] = linux["InitialCwnd"]
    del differences["Preset"]
    assert listed == differences


def test_modern_turns_on_the_later_rfcs_and_no_other_switch():
    text = page("attributes").read_text().split("\nLater RFCs\n")[1].split("\n~~~~")[0]
    default = settings("Rfc5681")
    turned_on = {name for name, each in settings("Modern").items()
                 if each == "true" and default.get(name) == "false"}
    assert turned_on == {row[0] for row in rows(text)}


def test_each_cause_is_listed_with_its_requirement():
    listed = {tuple(row[:2]) for row in rows(section(page("traces"), "The Decision trace source"))}
    table = "".join(path.read_text() for path in (ROOT / "model/base/cause.h",
                                                  *(ROOT / "model").glob("tcp-rfc5681-bbr-*.cc")))
    causes = set(re.findall(r'{"([a-z-]+)", "([a-z-]+)"}', table))
    for names, requirement in re.findall(r'(?s)reason = {([^;]*),\s+"([a-z-]+)"};',
                                         (ROOT / "model/tcp-rfc9438.cc").read_text()):
        causes |= {(name, requirement) for name in re.findall(r'"([a-z-]+)"', names)}
    assert listed == causes


def test_the_version_is_the_same_everywhere():
    version = settings("Rfc5681")["rfc5681"]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text()
    releases = re.findall(r"(?m)^## (\d\S*)", (ROOT / "CHANGELOG.md").read_text())
    assert releases[0] == version


def test_the_readme_links_to_every_page_and_to_nothing_missing():
    targets = {ROOT / name for name in re.findall(r"\]\((?!https?:)([^)#]+)", README.read_text())}
    assert [target for target in targets if not target.exists()] == []
    assert set((ROOT / "doc").glob("*.rst")) - targets == {page("index")}


def test_the_readmes_links_into_pages_lead_to_headings():
    links = re.findall(r"\]\((doc/\S+?)#(\S+?)\)", README.read_text())
    assert links
    for name, anchor in links:
        titles = re.findall(r"(?m)^(.+)\n-{4,}$", (ROOT / name).read_text())
        assert anchor in [title.lower().replace(" ", "-").replace(",", "") for title in titles]
