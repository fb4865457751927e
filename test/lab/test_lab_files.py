# SPDX-License-Identifier: GPL-2.0-only
"""Traces, size distributions and TOML, as people save them."""

import pytest
from pytest import approx

from tcp_rfc5681_lab.errors import UsageError
from tcp_rfc5681_lab.settings import config
from tcp_rfc5681_lab.settings.catalogue import SCENARIO


@pytest.fixture
def read(tmp_path):
    def read(option, content):
        path = tmp_path / "file.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return config.read(path) if option == "toml" else SCENARIO[option].parse(str(path))
    return read


@pytest.mark.parametrize("content", [
    "1\n1\n5\n", "1\r\n1\r\n5", "\ufefftime_ms\n1\n\n1 # twice\n5\n\n",
    "# LTE\nms,\n1,\n1,\n5.0,\n", '"1"\r"1"\r"5"\r'])
def test_traces_read_alike(read, content):
    assert read("rate-trace", content).milliseconds == (1, 1, 5)


@pytest.mark.parametrize("content", [
    "100 0\n2000 0.5\n30000 1\n", "size,cdf\r\n100,0\r\n2000,0.5\r\n3e4,1.0\r\n",
    "# web\n\n100\t0\n2000\t50\n30000\t100\n", "Bytes;Share\n100;0%\n2000;50,0 %\n30000;100%\n",
    "100, 0\n2000, .5\n30000, 1, \n", "CDF,bytes\n0,100\n0.5,2000\n1,30000\n"])
def test_sizes_read_alike(read, content):
    sizes = read("sizes", content)
    assert (sizes.sizes, sizes.shares) == ((100, 2000, 30000), (0, 0.5, 1))
    assert sizes.mean == approx(1050 / 2 + 16000 / 2)


@pytest.mark.parametrize("content, unit, mean", [
    *((f"{head}\n1,0\n10,0.7\n500,1\n", "auto", factor * (0.7 * 5.5 + 0.3 * 255))
      for head, factor in (("Size KB,CDF", 1e3), ("size_kb,cdf", 1e3), ("sizeKiB,cdf", 1024),
                           ("Web search\n# size (kilobytes), share", 1e3), ("MB,cdf", 1e6),
                           ("size [pkts],cdf", 1000), ("Packet size (bytes),cdf", 1))),
    ("MB;Anteil\n0,5;0\n1,500;1\n", "auto", 1e6),
    # Homa's files begin with the mean. In the second, only the listed sizes occur.
    ("2085.0\n100 0\n1000 0.7\n4000 0.9\n20000 1\n", "auto", 2085),
    ("3500\n100 0\n1000 0.7\n4000 0.9\n20000 1\n", "auto", 3500),
    # pFabric's.
    ("cdf size_kb\n0 1\n1 3\n", "auto", 2000),
    ("# Web search\n2000 0\n4000 1\n", "auto", 3000),
    ("flow_size,cdf\n2000,0\n4000,1\n", "auto", 3000),
    *(("2 1 0\n2\t1 0.4\n9 1 0.8\n300 1 1\n", unit, size * (0.8 + 0.4 * 5.5 + 0.2 * 154.5))
      for unit, size in (("packets", 1000), ("1460B", 1460))),
])
def test_sizes_come_to_bytes(read, content, unit, mean):
    sizes = read("sizes", content).in_bytes(SCENARIO["size-unit"].parse(unit), mss=1000)
    assert sizes.mean == approx(mean)


@pytest.mark.parametrize("content, cause", [
    ("2 1 0\n3000 1 1\n", "pFabric"), ("1 0\n500 1\n", "little for bytes"),
    ("size (1000 bytes),cdf\n1,0\n5000,1\n", "line 1"), ("Kb,cdf\n1,0\n5000,1\n", "line 1"),
    *((f"{header}\n1,0\n5000,1\n", "line 1") for header in (
        "sizekb,cdf", "size (K),cdf", "npkts cdf", "# size (MTU) share", "Taille (ko),part")),
    ("# All sizes are in kB\nsize,cdf\n1,0\n5000,1\n", "line 1")])
def test_sizes_whose_unit_is_in_doubt_ask_for_it(read, content, cause):
    with pytest.raises(UsageError, match=f"{cause}.*--size-unit"):
        read("sizes", content).in_bytes(None, 1000)


def test_written_toml_reads_back(read):
    document = {"title": 'a "b"\x7f\\ 😀', "vary": {"ns3::T::A": "1"}, "flow": [{"name": "é"}]}
    assert read("toml", config.write(document)) == document


@pytest.mark.parametrize("option, content, message", [
    ("rate-trace", "5\n3\n", "line 2.*earlier"), ("rate-trace", "1\n2.5\n", "line 2"),
    ("rate-trace", "1\nlater\n", "line 2"), ("rate-trace", "1,5\n", "line 1"),
    ("rate-trace", "0\n0\n", "line 2.*period"), ("rate-trace", "-1\n4\n", "line 1"),
    ("rate-trace", "time (s)\n1\n", "line 1.*unit"), ("rate-trace", "# none\n", "no rows"),
    ("rate-trace", "ms\nNaN\n5\n", "line 2.*missing"), ("rate-trace", "1\n#N/A\n5\n", "line 2"),
    ("sizes", "1,0\n#DIV/0!,0.5\n9,1\n", "line 2.*missing"),
    ("sizes", "100 0.5\n50 1\n", "line 2.*fall"), ("sizes", "100 0.2\n200 0.9\n", "line 2.*last"),
    ("sizes", "100 1 1 1\n", "line 1"), ("sizes", "100 nan\n200 1\n", "line 1"),
    ("sizes", "1,000,0.5\n2,000,1\n", "line 1"), ("sizes", "1.500;0,5\n2.500;1\n", "line 1.*thou"),
    ("sizes", ",bytes,cdf\n0,100,0\n1,9000,1\n", "line 2"),
    ("sizes", "2000,\n1000,0\n3000,1\n", "line 1.*expected"),
    ("sizes", "900\n1000 0\n3000 1\n", "line 1.*mean of 2000"),
    ("rate-trace", "1\n1\n5\n".encode("utf-16"), "line 1 is not UTF-8"),
    ("sizes", "1 0\n# Größe\n9 1\n".encode("cp1252"), "line 2 is not UTF-8"),
    ("toml", "seeds = 3".encode("utf-16"), "not UTF-8"),
    pytest.param("sizes", "1 1\n" * 10_001, "10000 rows", id="many rows"),
    pytest.param("sizes", "#" * 1_000_001, "up to 1 MB", id="large"),
    pytest.param("toml", "a = " + "[" * 3000 + "]" * 3000, "too deeply", id="deep array"),
    pytest.param("toml", "a." * 2000 + "a = 1", "too deeply", id="deep key"),
    pytest.param("toml", "seeds = " + "9" * 5000, "too long", id="long number"),
    pytest.param("toml", f'rate = "{"9" * 50_000}"', "line 1 is too long", id="long text"),
])
def test_what_cannot_be_read_is_refused_with_its_line(read, option, content, message):
    with pytest.raises(UsageError, match=message):
        read(option, content)
