// SPDX-License-Identifier: GPL-2.0-only

// Runs the suites outside an ns-3 tree, where there is no test.py. Unlike ns-3's runner it goes on
// after a failed case. Usage: tcp-rfc5681-test [--list] [TEXT], to run the cases that hold TEXT.

#include "../harness/suite.h"

#include <iostream>

int
main(int argc, char* argv[])
{
    using namespace ns3::rfc5681::test;

    const bool list = argc > 1 && std::string(argv[1]) == "--list";
    const std::string wanted = argc > (list ? 2 : 1) ? argv[argc - 1] : "";
    int passed = 0;
    int failed = 0;
    for (const Suite* suite : Suite::All())
    {
        for (const Suite::Case& testCase : suite->Cases())
        {
            const std::string name = suite->GetName() + ": " + testCase.name;
            if (name.find(wanted) == std::string::npos)
            {
                continue;
            }
            if (list)
            {
                std::cout << name << '\n';
                continue;
            }
            const std::vector<Failure> failures = RunIsolated(testCase.body);
            ++(failures.empty() ? passed : failed);
            std::cout << (failures.empty() ? "PASS " : "FAIL ") << name << std::endl;
            for (const Failure& failure : failures)
            {
                std::cout << "  " << failure.file << ':' << failure.line << ": " << failure.message
                          << std::endl;
            }
        }
    }
    if (list)
    {
        return 0;
    }
    std::cout << passed << " passed, " << failed << " failed\n";
    return failed == 0 && passed > 0 ? 0 : 1;
}
