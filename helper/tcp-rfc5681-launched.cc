// SPDX-License-Identifier: GPL-2.0-only

// The --trace and --audit of tcp-rfc5681-run, which asks for them through the environment.

#include "../model/base/messages.h"
#include "tcp-rfc5681-audit-helper.h"
#include "tcp-rfc5681-connection-log.h"
#include "tcp-rfc5681-rank.h"
#include "tcp-rfc5681-watch.h"

#include <cstdio>
#include <cstdlib>
#include <iostream>

namespace ns3::rfc5681
{
namespace
{

/// Counts in a file, a byte for each simulation, since a wrapper may start several programs.
/// \return the number of this simulation, from 1
long
CountSimulation(const char* path)
{
    std::FILE* file = std::fopen(path, "a");
    if (file == nullptr || std::fputc('.', file) == EOF || std::fflush(file) != 0)
    {
        Refuse("cannot write \"" + std::string(path) + "\" for tcp-rfc5681-run.");
    }
    const long number = std::ftell(file);
    static_cast<void>(std::fclose(file));
    return number;
}

/// \return the path with `suffix` before its extension
std::string
WithSuffix(std::string path, const std::string& suffix)
{
    const std::size_t last = path.find_last_of("./");
    return path.insert(path.at(last) == '.' ? last : path.size(), suffix);
}

class Launched : public SimulationWatcher
{
  public:
    explicit Launched(long number)
    {
        if (const char* path = std::getenv("TCP_RFC5681_RUN_TRACE"))
        {
            m_trace =
                WithSuffix(path, (number > 1 ? "-" + std::to_string(number) : "") + RankSuffix());
            if (number > 1)
            {
                std::cerr << "tcp-rfc5681: simulation " << number << " is traced in " << m_trace
                          << std::endl;
            }
        }
        if (const char* standard = std::getenv("TCP_RFC5681_RUN_AUDIT"))
        {
            m_auditor.emplace().SetStandard(m_standard = standard);
        }
    }

    void OnStack(Ptr<Node> node) override
    {
        if (!m_trace.empty())
        {
            TraceInto(node, m_trace, Time(0));
        }
        if (m_auditor)
        {
            m_auditor->Install(node);
        }
    }

    void OnEnd() override
    {
        if (m_auditor)
        {
            std::cerr << "tcp-rfc5681: audit by the standard " << m_standard << '\n';
            m_auditor->Print(std::cerr);
        }
    }

  private:
    std::string m_trace;
    std::string m_standard;
    std::optional<TcpRfc5681AuditHelper> m_auditor;
};

const struct Registration
{
    Registration()
    {
        if (const char* counter = std::getenv("TCP_RFC5681_RUN_COUNTER"))
        {
            WatchSimulations(
                [counter] { return std::make_unique<Launched>(CountSimulation(counter)); });
        }
    }
} REGISTRATION;

} // namespace
} // namespace ns3::rfc5681
