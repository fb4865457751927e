// SPDX-License-Identifier: GPL-2.0-only

// One simulation for tcp-rfc5681-lab, which writes the input and reads the output. Standard input
// holds a "run" record, a "queue" record and a "flow" record for each flow.

#include "flow.h"
#include "verdicts.h"

#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/tcp-rfc5681-audit-helper.h"

namespace
{

using namespace ns3;
using namespace ns3::rfc5681::lab;

void
Simulate(const std::vector<Record>& records)
{
    const Record& run = records[0];
    RngSeedManager::SetSeed(1);
    RngSeedManager::SetRun(run.Count("seed"));

    Dumbbell dumbbell(run, records[1]);
    const bool describe = run.Count("settings") != 0;
    if (describe)
    {
        dumbbell.Forward().PrintSettings();
        std::cout.flush();
    }
    std::deque<Flow> flows;
    for (std::size_t i = 2; i < records.size(); ++i)
    {
        flows.emplace_back(run, records[i], i - 2, dumbbell);
    }
    if (describe)
    {
        flows.front().PrintSettings();
    }

    const bool audit = run.Count("audit") != 0;
    TcpRfc5681AuditHelper auditor;
    if (audit)
    {
        auditor.Install(flows.front().Hosts());
    }

    Simulator::Stop(run.Duration("duration"));
    Simulator::Run();

    dumbbell.Forward().PrintTotals();
    for (Flow& flow : flows)
    {
        flow.PrintTotals();
    }
    if (audit)
    {
        PrintVerdicts(auditor.GetReport());
    }
    // Tearing down takes time, and a stock socket that crashed there would spoil a finished run.
    std::cout << "end" << std::endl;
    std::_Exit(0);
}

} // namespace

int
main()
{
    std::vector<Record> records;
    for (std::string line; std::getline(std::cin, line);)
    {
        records.emplace_back(line);
    }
    if (records.size() < 3 || records[0].Kind() != "run" || records[1].Kind() != "queue")
    {
        Refuse("this program is a part of tcp-rfc5681-lab; run that instead");
    }
    std::cout.precision(12);
    Print("version", "ns-3", TCP_RFC5681_NS3_VERSION);
    Print("version", "tcp-rfc5681", TCP_RFC5681_VERSION);
    std::cout.flush();
    Simulate(records);
}
