"""Today's reports hold every field, row and exit status of release 1.0.0, corrections aside."""

import csv
import json
import re
from xml.etree import ElementTree

import pytest
from audit_packets import CAPTURES, ROOT, run

STORED = ROOT / "test" / "stored" / "1.0" / "audit"
FILES = [f"{name}.pcap.gz" for name in ("iw10", "idle-no-restart", "tail-timeout",
                                        "ack-late-receiver")]
LETTERS = {"P": "pass", "F": "fail", "-": "not-exercised", "?": "not-observable"}
with open(STORED / "verdicts.tsv", encoding="utf-8") as table:
    VERDICTS = list(csv.DictReader(table, delimiter="\t"))

# What CHANGELOG.md names as corrected: {capture: {clause or (sender, clause): today's verdict}}.
FROM_AFAR = {"initial-window": "pass", "slow-start-increase": "pass"}
NOT_IN_THE_GAP = ("initial-window-after-syn-loss", "path-mtu", "byte-counting", "repeat-timeout",
                  "duplicate-ack", "limited-transmit-sack", "reduce-twice", "restart-window")
CORRECTED = {
    "ack-late-receiver": FROM_AFAR,
    "acks-thinned-receiver": {**FROM_AFAR, "slow-start-increase": "fail"},
    "reorder-receiver": FROM_AFAR,
    "three-ack-faults-receiver": {**FROM_AFAR, ("192.0.2.21", "byte-counting"): "pass"},
    "three-drops-receiver": FROM_AFAR,
    "capture-gap": dict.fromkeys(NOT_IN_THE_GAP, "not-exercised"),
    "idle-no-restart": {"restart-window": "fail"},  # it now names RFC 7661
}


@pytest.fixture(autouse=True)
def name_the_captures_as_the_release_did(monkeypatch):
    monkeypatch.chdir(CAPTURES)


def is_corrected(file, clause):
    return clause in CORRECTED.get(file.split(".")[0], {})


@pytest.mark.parametrize("row", VERDICTS, ids=lambda row: row["capture"])
def test_each_capture_keeps_its_verdicts_and_exit_status(row):
    result = run("--format", "json", f"{row['capture']}.pcap.gz")
    flows, corrected = json.loads(result.stdout)["flows"], CORRECTED.get(row["capture"], {})
    assert [len(flow["clauses"]) for flow in flows] == list(map(len, row["verdicts"].split()))
    broke_must = row["status"] == "1"
    for flow, letters in zip(flows, row["verdicts"].split()):
        for clause, letter in zip(flow["clauses"], letters):
            expected = corrected.get(clause["id"], LETTERS[letter])
            expected = corrected.get((flow["sender"].split(":")[0], clause["id"]), expected)
            assert clause["verdict"] == expected, clause["id"]
            broke_must |= corrected.get(clause["id"]) == "fail" and clause["level"] == "MUST"
    assert result.returncode == broke_must


def assert_holds(today, stored, path):
    """Objects may have gained members. Explanations may be reworded, but not dropped."""
    if isinstance(stored, dict):
        assert set(stored) <= set(today), path
        if not is_corrected(path[0], stored.get("id")):
            for key, value in stored.items():
                assert_holds(today[key], value, (stored.get("file", path[0]), *path[1:], key))
    elif path[-1] in ("assumptions", "reason"):
        assert type(today) is type(stored) and bool(today) == bool(stored), path
    elif isinstance(stored, list):
        assert len(today) == len(stored), path
        for new, old in zip(today, stored):
            assert_holds(new, old, path)
    else:
        assert today == stored, path


def test_json_keeps_every_member():
    assert_holds(json.loads(run("--format", "json", *FILES).stdout),
                 json.loads((STORED / "report.json").read_text()), ("",))


def test_junit_keeps_every_suite_property_and_case():
    today = ElementTree.fromstring(run("--format", "junit", *FILES).stdout)
    stored = ElementTree.parse(STORED / "report.xml").getroot()
    assert stored.attrib.items() <= today.attrib.items() and len(today) == len(stored)
    for file, new, old in zip(FILES, today, stored):
        assert set(old.attrib) <= set(new.attrib)
        assert all(new.get(key) == old.get(key) for key in ("name", "tests", "failures", "errors"))
        properties = [(each.get("name"), each.get("value")) for each in new.iter("property")]
        for each in old.iter("property"):
            assert each.get("name") in dict(properties)
            assert each.get("name") == "assumed" or tuple(each.attrib.values()) in properties
        for case, old_case in zip(new.iter("testcase"), old.iter("testcase"), strict=True):
            assert case.attrib == old_case.attrib
            if not is_corrected(file, case.get("name")):
                assert ([(part.tag, part.get("type"), part.text) for part in case]
                        == [(part.tag, part.get("type"), part.text) for part in old_case])


def test_text_keeps_every_headline_clause_and_failure():
    def rows(text):
        file = ""
        for line in text.splitlines():
            if headline := re.match(r"(\S+) +(\S+): (\S+ > \S+): (\d+ fail), \d+ pass, ", line):
                file = headline[2]
                yield headline.groups()
            elif clause := re.match(r"  (pass|fail|not-\w+) ([\w-]+)", line):
                yield clause[2] if is_corrected(file, clause[2]) else clause.groups()
            elif re.match(r"    frame|\d+ flows", line):
                yield line.removesuffix("; RFC 7661 permits it")

    stored = list(rows((STORED / "report.txt").read_text()))
    assert len(stored) > 4 * 28
    assert list(rows(run("-v", *FILES).stdout.decode())) == stored


def test_the_series_keeps_every_row_and_column(tmp_path):
    run("--series", tmp_path / "series.csv", "tail-timeout.pcap.gz")
    today, stored = (list(csv.reader(path.read_text().splitlines()))
                     for path in (tmp_path / "series.csv", STORED / "series.csv"))
    assert [row[:len(stored[0])] for row in today] == stored
