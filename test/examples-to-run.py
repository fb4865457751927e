# SPDX-License-Identifier: GPL-2.0-only

# The examples that test.py runs: the command, whether to run it, and whether under valgrind too.
# test.py passes over one that was not built.
cpp_examples = [
    ("tcp-rfc5681-minimal", "True", "True"),
    ("tcp-rfc5681-mpi --duration=2s", "True", "False"),
]

python_examples = []
