# SPDX-License-Identifier: GPL-2.0-only

"""The build as contrib/tcp-rfc5681 in ns-3.35, the last release that uses waf."""

import re

import wutils

NAME = "tcp-rfc5681"

# Examples and suites need these too. waf enables only what the module itself depends on.
SCENARIO_MODULES = ["applications", "point-to-point", "csma", "flow-monitor"]


def build(bld):
    def find(patterns):
        return [node.path_from(bld.path) for node in bld.path.ant_glob(patterns)]

    def read(name):
        return bld.path.find_node(name).read()

    version = re.search(r"set\(TCP_RFC5681_VERSION (\S+)\)", read("CMakeLists.txt")).group(1)
    defines = [
        'TCP_RFC5681_VERSION="%s"' % version,
        'TCP_RFC5681_NS3_VERSION="%s"' % wutils.VERSION,
    ]
    scenarios = bld.env.ENABLE_TESTS or bld.env.ENABLE_EXAMPLES

    module = bld.create_ns3_module(NAME, ["internet"] + (SCENARIO_MODULES if scenarios else []))
    module.source = find(["model/**/*.cc", "helper/**/*.cc"])
    module.defines = defines

    suites = bld.create_ns3_module_test_library(NAME)
    suites.source = [name for name in find(["test/harness/**/*.cc", "test/**/*-test.cc"])
                     if not name.startswith("test/programs/")]
    suites.defines = defines + ['TCP_RFC5681_TEST_DIR="%s/test"' % bld.path.abspath()]

    # The debug profile makes warnings errors, and a newer compiler may warn of something new.
    for library in (module, suites):
        library.env.append_value("CXXFLAGS", "-Wno-error")

    headers = bld(features="ns3header")
    headers.module = NAME
    headers.source = find(re.findall(r"(?m)^[^#\n].*", read("utils/cmake/public-headers.txt")))

    if bld.env.DEST_OS == "linux" and not bld.env.ENABLE_STATIC_NS3:
        library = "lib%s.so" % module.target.rpartition("/")[2]
        bld.program(
            name="tcp-rfc5681-run",
            source=find(["utils/run/*.cc"]),
            target=bld.srcnode.path_from(bld.path) + "/bin/tcp-rfc5681-run",
            defines=defines + ['TCP_RFC5681_BUILT_LIBRARY="%s/lib/%s"' % (bld.bldnode, library),
                               'TCP_RFC5681_INSTALLED_LIBRARY="../lib/%s"' % library])

    if bld.env.ENABLE_EXAMPLES:
        bld.recurse("examples")
