# SPDX-License-Identifier: GPL-2.0-only

"""Every clause has a place in the code and a test, as the manual's clause page claims."""

import re
import shutil
import sys

import pytest

from user import ROOT

sys.path.insert(0, str(ROOT / "doc/extensions"))
import clause_index  # noqa: E402
import clause_tables  # noqa: E402

CLAUSES = clause_index.read_clauses(ROOT)


def test_every_clause_is_met_somewhere():
    assert [clause.id for clause in CLAUSES if not clause.met] == []


def test_every_clause_is_tested():
    assert [clause.id for clause in CLAUSES if not clause.tested] == []


def test_no_citation_is_misspelt():
    known = {row.id for row in [*CLAUSES, *clause_index.read_requirements(ROOT)]}
    cited = [*clause_index.model_citations(ROOT), *clause_index.suite_citations(ROOT)]
    # A single word in brackets may be a lambda's capture.
    assert [each for each in cited if "-" in each.id and each.id not in known] == []


def test_the_page_of_clauses_is_in_step_with_the_code():
    page = (ROOT / clause_tables.PAGE).read_text(encoding="utf-8")
    assert page == clause_tables.refreshed(ROOT), "run doc/extensions/clause_tables.py"


def test_the_readme_leads_from_each_section_to_files_that_cite_its_clauses():
    rows = re.findall(r"(?m)^\| (\d[\d.]*) \|.*\|(.*)\|(.*)\|$", (ROOT / "README.md").read_text())
    assert {row[0] for row in rows} == {"2", "3.1", "3.2", "4.1", "4.2", "4.3"}
    for section, code, tests in rows:
        own = [clause for clause in CLAUSES if section in clause.section.split(", ")]
        assert set(re.findall(r"\]\((.*?)\)", code)) <= {file for each in own for file in each.met}
        assert set(re.findall(r"\]\((.*?)\)", tests)) & {file for each in own
                                                         for file in each.tested}


@pytest.fixture
def tables_only(tmp_path):
    for name in (clause_index.TABLE, clause_index.VISIBILITY):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    for name in ("model/send", "test/scripts", "test/audit"):
        (tmp_path / name).mkdir(parents=True)
    return tmp_path


def test_only_citations_by_the_tcp_and_its_suites_count(tables_only):
    files = {
        "model/send/a.cc": (
            "// [send-limit]\nvoid\nA::Above()\n{\n}\n\n"
            "void\nA::Around()\n{\n"
            '    x = f("// [path-mtu]") + y[inflation]; // [loss-window]\n}\n'
        ),
        "model/audit/b.cc": "// [deflation]\n",
        "test/scripts/a-test.cc": 'suite.Add("[loss-window][ack-delay] both", Body);\n',
        "test/audit/a-test.cc": "// [deflation]\n",
    }
    for name, text in files.items():
        (tables_only / name).write_text(text)
    clauses = clause_index.read_clauses(tables_only)
    assert {clause.id: clause.met for clause in clauses if clause.met} == {
        "send-limit": ["model/send/a.cc"],
        "loss-window": ["model/send/a.cc"],
    }
    assert [clause.id for clause in clauses if clause.tested] == ["loss-window", "ack-delay"]


def test_a_row_that_cannot_be_read_is_an_error(tables_only):
    table = tables_only / clause_index.TABLE
    table.write_text(table.read_text().replace('"path-mtu",', "PathMtuId(),"))
    with pytest.raises(ValueError, match="one row for each Key"):
        clause_index.read_clauses(tables_only)
