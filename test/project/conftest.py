# SPDX-License-Identifier: GPL-2.0-only

import os
import shutil
from pathlib import Path

import pytest

from user import BUILD, ROOT, run


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """The build, installed and then moved, as a package manager would move it."""
    folder = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "a prefix")


@pytest.fixture
def clone(tmp_path):
    """A git repository that holds the working tree, uncommitted changes included."""
    copy = tmp_path / "tcp-rfc5681"
    # At the top only: the lab has a build.py. `git add` leaves out the rest of .gitignore.
    outputs = shutil.ignore_patterns(".git", "build*", "results")
    shutil.copytree(ROOT, copy,
                    ignore=lambda at, names: outputs(at, names) if Path(at) == ROOT else [])
    git = ["git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@localhost"]
    run(*git, "init", "--quiet", "--initial-branch=main")
    run(*git, "add", "--all")
    run(*git, "commit", "--quiet", "--no-gpg-sign", "--message=Snapshot")
    return copy


@pytest.fixture(scope="session")
def ns3_tree():
    """An ns-3 tree with MPI, in which .ci/in-tree has built this checkout."""
    if "TCP_RFC5681_NS3_TREE" not in os.environ:
        pytest.skip("needs TCP_RFC5681_NS3_TREE, a tree built by .ci/in-tree")
    return Path(os.environ["TCP_RFC5681_NS3_TREE"])
