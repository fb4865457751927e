// SPDX-License-Identifier: GPL-2.0-only

#include "suite.h"

#include "../../model/send/invariants.h"

#include "ns3/config.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::rfc5681::test
{
namespace
{

std::vector<Failure> g_failures;

std::vector<const Suite*>&
Registry()
{
    static std::vector<const Suite*> suites;
    return suites;
}

class FunctionCase : public TestCase
{
  public:
    FunctionCase(const std::string& name, Body body)
        : TestCase(name),
          m_body(std::move(body))
    {
    }

  private:
    void DoRun() override
    {
        for (const Failure& failure : RunIsolated(m_body))
        {
            ReportTestFailure("", "", "", failure.message, failure.file, failure.line);
        }
    }

    Body m_body;
};

/// The durations moved into a scoped enumeration in ns-3.42.
template <typename Case>
constexpr auto
Extensive(int /* preferred */) -> decltype(Case::Duration::EXTENSIVE)
{
    return Case::Duration::EXTENSIVE;
}

template <typename Case>
constexpr auto
Extensive(long /* fallback */)
{
    return Case::EXTENSIVE;
}

} // namespace

Suite::Suite(const std::string& name, void (*fill)(Suite&))
    : TestSuite("tcp-rfc5681-" + name, TestSuite::Type::UNIT)
{
    Registry().push_back(this);
    fill(*this);
}

void
Suite::Add(const std::string& name, Body body)
{
    AddTestCase(new FunctionCase(name, body));
    m_cases.push_back({name, std::move(body)});
}

void
Suite::AddLong(const std::string& name, Body body)
{
    AddTestCase(new FunctionCase(name, body), Extensive<TestCase>(0));
    m_cases.push_back({name, std::move(body)});
}

const std::vector<Suite::Case>&
Suite::Cases() const
{
    return m_cases;
}

const std::vector<const Suite*>&
Suite::All()
{
    return Registry();
}

std::vector<Failure>
RunIsolated(const Body& body)
{
    std::vector<Failure> outer = std::exchange(g_failures, {});
    const bool checked = std::exchange(g_checkInvariants, true);
    try
    {
        body();
    }
    catch (const std::exception& error)
    {
        Fail(std::string("exception: ") + error.what(), __FILE__, __LINE__);
    }
    g_checkInvariants = checked;
    Simulator::Destroy();
    Config::Reset();
    return std::exchange(g_failures, std::move(outer));
}

void
Fail(const std::string& message, const char* file, int line)
{
    g_failures.push_back({message, file, line});
}

std::string
DataPath(const std::string& name)
{
    return std::string(TCP_RFC5681_TEST_DIR) + "/" + name;
}

} // namespace ns3::rfc5681::test
