// SPDX-License-Identifier: GPL-2.0-only

// One simulation for tcp-rfc5681-lab, which writes the input and reads the output. Standard input
// holds a "run" record, then a "link" record for each link and a "flow" record for each flow. The
// arguments are a folder for packet captures or else --serve, and any shared libraries to load.

#include "server.h"
#include "tcp-flow.h"
#include "udp-flow.h"
#include "verdicts.h"
#include "watchdog.h"

#include "ns3/config.h"
#include "ns3/object-factory.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-rfc5681-audit-helper.h"

#include <algorithm>
#include <dlfcn.h>
#include <iostream>
#include <memory>

namespace
{

using namespace ns3;
using namespace ns3::rfc5681::lab;

/// Says what is about to be done, so that the lab can tell what a refusal or a crash is about.
void
Announce(const std::string& stage, std::size_t number)
{
    Print("stage", stage, number);
    Output().flush();
}

/// ns-3 reuses the buffers of packets, but only those as large as the largest that it has seen.
/// Without a stock of them, nearly every header would cause a buffer to be made and copied.
void
StockBuffers()
{
    const std::array<uint8_t, 64> header{};
    std::vector<Ptr<Packet>> packets(1000);
    for (Ptr<Packet>& packet : packets)
    {
        packet = Create<Packet>(header.data(), header.size());
    }
}

class Simulation
{
  public:
    Simulation(const Record& run, std::string captureFolder)
        : m_run(run),
          m_captureFolder(std::move(captureFolder)),
          m_describe(run.Count("settings") != 0),
          m_sample(run.Duration("sample")),
          m_duration(run.Duration("duration"))
    {
    }

    void Add(const Record& record)
    {
        const bool isLink = record.Kind() == "link";
        const std::size_t index = isLink ? m_network.Directions().size() / 2 : m_flows.size();
        if (m_describe)
        {
            Announce(record.Kind(), index);
        }
        if (isLink)
        {
            m_network.AddLink(record, m_run.Duration("warmup"));
        }
        else if (record.Text("workload") == "udp")
        {
            m_flows.push_back(std::make_unique<UdpFlow>(m_run, record, index, m_network));
        }
        else
        {
            m_flows.push_back(
                std::make_unique<TcpFlow>(m_run, record, index, m_network, BarrierOf(record)));
        }
    }

    void Run()
    {
        const bool audit = m_run.Count("audit") != 0;
        TcpRfc5681AuditHelper auditor;
        if (audit)
        {
            auditor.Install(m_flows.front()->ShowToIp());
        }
        for (const auto& flow : m_flows)
        {
            if (m_run.Count("pcap") != 0)
            {
                flow->CaptureTo(m_captureFolder);
            }
        }
        if (m_describe)
        {
            Announce("run", 0);
        }
        ScheduleSample();
        Simulator::Stop(m_duration);
        Simulator::Run();

        Finish();
        AwaitTransfers();
        if (audit)
        {
            PrintVerdicts(auditor.GetReport());
        }
    }

  private:
    Barrier* BarrierOf(const Record& flow)
    {
        if (flow.Text("barrier").empty())
        {
            return nullptr;
        }
        const Time warmup = m_run.Duration("warmup");
        const Barrier first(m_flows.size(), flow.Duration("gap"), warmup, m_duration);
        return &m_barriers.emplace(flow.Text("barrier"), first).first->second;
    }

    void ScheduleSample()
    {
        // The last sample is taken after the run. It is longer than the others, or not much
        // shorter.
        if (!m_sample.IsZero() && Simulator::Now() + m_sample + m_sample / 2 <= m_duration)
        {
            Simulator::Schedule(m_sample, &Simulation::OnSampleTime, this);
        }
    }

    void OnSampleTime()
    {
        PrintSamples();
        ScheduleSample();
    }

    void PrintSamples()
    {
        for (const auto& flow : m_flows)
        {
            flow->PrintSample();
        }
        for (const auto& direction : m_network.Directions())
        {
            direction->PrintSample();
        }
    }

    void Finish()
    {
        if (!m_sample.IsZero())
        {
            PrintSamples();
        }
        for (std::size_t i = 0; i < m_network.Directions().size(); ++i)
        {
            Link& direction = *m_network.Directions()[i];
            direction.PrintTotals();
            if (m_describe && i % 2 == 0)
            {
                direction.PrintSettings();
            }
        }
        for (const auto& flow : m_flows)
        {
            flow->Finish();
            if (m_describe)
            {
                flow->PrintSettings();
            }
        }
    }

    /// All traffic goes on meanwhile, or the slowest transfers would get an empty network.
    void AwaitTransfers()
    {
        constexpr int STEPS = 1000;
        const Time step = m_run.Duration("grace") / STEPS;
        const auto isAwaited = [](const auto& flow) { return flow->IsAwaited(); };
        for (int i = 0; i < STEPS && step.IsStrictlyPositive() &&
                        std::any_of(m_flows.begin(), m_flows.end(), isAwaited);
             ++i)
        {
            Simulator::Stop(step);
            Simulator::Run();
        }
        for (const auto& flow : m_flows)
        {
            flow->PrintUnfinished();
        }
    }

    const Record& m_run;
    std::string m_captureFolder;
    bool m_describe;
    Time m_sample;
    Time m_duration;
    Network m_network;
    std::map<std::string, Barrier> m_barriers;
    std::vector<std::unique_ptr<Flow>> m_flows;
};

} // namespace

int
main(int argc, char* argv[])
{
    std::string folder = argc > 1 ? argv[1] : "";
    if (folder == "--serve")
    {
        folder = Serve();
    }
    std::vector<Record> records;
    for (std::string line; std::getline(std::cin, line);)
    {
        records.emplace_back(line);
    }
    if (argc < 2 || records.size() < 3 || records[0].Kind() != "run" || records[1].Kind() != "link")
    {
        Refuse("this program is a part of tcp-rfc5681-lab; run that instead");
    }
    const Record& run = records[0];
    Output().precision(12);
    Print("version", "ns-3", TCP_RFC5681_NS3_VERSION);
    Print("version", "tcp-rfc5681", TCP_RFC5681_VERSION);
    Output().flush();
    // The default is a tree, which allocates for each event.
    Simulator::SetScheduler(ObjectFactory("ns3::PriorityQueueScheduler"));
    // Until its first run, ns-3 keeps a tree of every Time, in case the resolution changes.
    Simulator::Run();
    StockBuffers();
    // The name of a stock TCP means the stock socket, even with this module's algorithm.
    Config::SetDefault("ns3::Node::TcpRfc5681", StringValue("Off"));
    RngSeedManager::SetSeed(1);
    RngSeedManager::SetRun(run.Count("seed"));
    StartWatchdog(static_cast<int>(run.Count("patience")));
    for (int i = 2; i < argc; ++i)
    {
        if (dlopen(argv[i], RTLD_NOW | RTLD_GLOBAL) == nullptr)
        {
            Refuse(dlerror());
        }
    }

    Simulation simulation(run, folder);
    for (std::size_t i = 1; i < records.size(); ++i)
    {
        simulation.Add(records[i]);
    }
    simulation.Run();
    // Tearing down takes time, and a stock socket that crashed there would spoil a finished run.
    std::cout.flush();
    Output() << "end" << std::endl;
    std::_Exit(0);
}
