// SPDX-License-Identifier: GPL-2.0-only

// Shows that the scripts can fail: some are played to ns-3's own NewReno, and some are made wrong.

#include "../harness/script.h"

namespace ns3::rfc5681::test::script
{
namespace
{

bool
Has(const std::string& text, const char* part)
{
    return text.find(part) != std::string::npos;
}

void
KnownDepartures()
{
    int played = 0;
    for (const Script& script : AllScripts())
    {
        if (Has(script.text, STOCK_DEPARTS))
        {
            ++played;
            const Outcome outcome = PlayToStock(script.text);
            CHECK_MSG(
                outcome.verdict == Outcome::MISMATCH && Has(outcome.line, STOCK_DEPARTS),
                script.name << ": "
                            << (outcome.verdict == Outcome::PASSED ? "passed" : outcome.message));
        }
    }
    CHECK(played >= 20);
}

void
KnownAgreements()
{
    int played = 0;
    for (const Script& script : AllScripts())
    {
        if (Has(script.text, STOCK_AGREES))
        {
            ++played;
            const Outcome outcome = PlayToStock(script.text);
            CHECK_MSG(outcome.verdict == Outcome::PASSED, script.name << ": " << outcome.message);
        }
    }
    CHECK(played >= 10);
}

void
WrongExpectations()
{
    const std::string start = "open; write 1000; ";
    CHECK_EQ(Play(start + "> 0:1000; +1000 > 0:1000").verdict, Outcome::PASSED);
    for (const char* rest : {"",
                             "> 0:999",
                             "> 0:2000",
                             "> 0:1000 fin",
                             "> 0:1000 ack 1",
                             "> 0:1000 no ack",
                             "> 0:1000 sack 1:2",
                             "> maybe 0:999",
                             "+1 > 0:1000",
                             "> 0:1000; +999 > 0:1000",
                             "> 0:1000; +1001 > 0:1000",
                             "> 0:1000; cwnd <= 3999",
                             "> 0:1000; cwnd >= 4001",
                             "> 0:1000; state CLOSED",
                             "> 0:1000; +1000 > 0:1000; undecided",
                             "> 0:1000; decided window handshake initial-window",
                             "> 0:1000; either cwnd 4000 | cwnd 1"})
    {
        CHECK_MSG(Play(start + rest).verdict == Outcome::MISMATCH, rest);
    }
    const std::string tenSegments = "set InitialWindow=Rfc6928; open; write 10000; > 0:10000";
    CHECK_EQ(Play("unaudited; " + tenSegments).verdict, Outcome::PASSED);
    CHECK(Has(Play(tenSegments).message, "the auditor fails initial-window"));
    for (const char* rest : {"> 0:1000 akc 0", "cwdn 4000", "cwnd 4000 1", "cwnd N"})
    {
        CHECK_MSG(Play(start + rest).verdict == Outcome::BAD_SCRIPT, rest);
    }
}

Suite g_suite("stock", [](Suite& s) {
    s.Add("NewReno fails each known departure, at the marked line", KnownDepartures);
    s.Add("NewReno passes where it keeps the RFC", KnownAgreements);
    s.Add("a wrong expectation fails", WrongExpectations);
});

} // namespace
} // namespace ns3::rfc5681::test::script
