# SPDX-License-Identifier: GPL-2.0-only
"""The preset Linux against the experiments that were recorded on a kernel. See README.md."""

import bisect
import csv
import gzip
import os

import agreement
import pytest
from agreement import HERE
from tcp_rfc5681_lab.analysis import series

SAMPLE = {"paths": ["buffer-bbr-0.24bdp", "codel-cubic-ecn", "dctcp-2-flows", "short-bbr-1000kB",
                    "request-cubic-long-pause", "request-bbr", "vegas", "htcp", "illinois",
                    "scalable", "bic", "highspeed", "yeah",
                    "westwood-loss", "veno-loss", "hybla-loss"],
          "bbr3": ["buffer-0.24bdp", "buffer-1bdp", "codel", "request", "short-1000kB"],
          "fresh": ["bbr-3kB-loss"], "fresh/bbr3": ["deep-5mbps"]}
LEAST_AGREEING = {"paths": 59, "bbr3": 16}


@pytest.fixture(scope="module")
def pool():
    return agreement.start_runner()


def rows(folder):
    return {row["name"]: row for row in agreement.read(HERE / folder / "scenarios.tsv")}


def misses(pool, folder, row):
    return [each for each in agreement.compare(pool, HERE / folder, row) if not each["agrees"]]


@pytest.mark.parametrize("folder, name", [(folder, name) for folder in SAMPLE
                                          for name in SAMPLE[folder]])
def test_an_experiment_comes_out_as_on_linux(pool, folder, name):
    assert misses(pool, folder, rows(folder)[name]) == []


@pytest.mark.skipif(not os.environ.get("TCP_RFC5681_SLOW"), reason="slow; set TCP_RFC5681_SLOW=1")
@pytest.mark.parametrize("folder", SAMPLE)
def test_no_experiment_differs_but_those_that_the_readme_explains(pool, folder):
    explained = (HERE / "README.md").read_text()
    differing = {name: row for name, row in rows(folder).items() if misses(pool, folder, row)}
    assert len(rows(folder)) - len(differing) >= LEAST_AGREEING.get(folder, 0)
    # Any change of the packets draws other results from a few seeds. More tell that from a fault.
    assert [name for name, row in differing.items() if f"`{folder}/{name}`" not in explained
            and misses(pool, folder, row | {"seeds": "24"})] == []


# DCTCP's second window meets a queue right at the threshold, and only the simulated one is marked.
# So that flow is followed through its first cut, and again once both have reached the threshold.
@pytest.mark.parametrize("name, since, seconds", [
    ("buffer-bbr-4bdp", 0, 2), ("request-bbr", 0, 3), ("request-cubic-long-pause", 0, 5),
    ("dctcp-1-flow", 0, 0.014), ("dctcp-1-flow", 0.6, 2)])
def test_cwnd_follows_the_kernels_from_ack_to_ack(pool, name, since, seconds):
    with gzip.open(HERE / "paths/traces" / f"{name}.acks.tsv.gz", "rt") as file:
        # While PRR spreads the cut for a mark, the lab shows where it will end.
        acks = [(float(row["s"]), int(row["ssthresh" if row["state"] == "cwr" else "cwnd"]))
                for row in csv.DictReader(file, delimiter="\t") if int(row["acked"]) > 0]
    results = agreement.simulate(pool, agreement.settings_of(
        HERE / "paths", rows("paths")[name], duration=f"{seconds + 1}s", warmup="0s", jitter="0s",
        seeds=1, sample="1ms"))
    own = [(each.time_s, each.cwnd_bytes / 1448)
           for each in series.of_flow(next(results.outputs())[1], 0)]
    shift = next(time for time, cwnd in own if cwnd > 10) - acks[0][0]

    def is_near(time, cwnd):
        """Within a tenth or two segments, at some moment less than 5 ms away."""
        at = bisect.bisect(own, (time + shift,))
        return any(abs(each - cwnd) <= max(0.1 * cwnd, 2) for _, each in own[at - 5:at + 5])

    near = [is_near(*ack) for ack in acks if since <= ack[0] - acks[0][0] < seconds]
    assert len(near) > 20 and sum(near) / len(near) >= 0.9
