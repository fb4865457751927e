// SPDX-License-Identifier: GPL-2.0-only

// What must hold for every seed of a transfer over a faulty link.

#include "../harness/random-transfer.h"
#include "../harness/suite.h"

#include <fstream>
#include <map>

namespace ns3::rfc5681::test
{

namespace
{

/// The digests prove nothing. They are an alarm, so that packets change only on purpose, and are
/// the same on every release of ns-3. The manual's page on contributing says how to renew them.
void
RunPinnedSeeds()
{
    std::map<uint64_t, uint64_t> stored;
    std::ifstream file(DataPath("network/digests.txt"));
    std::string label;
    for (uint64_t seed = 0, digest = 0; file >> label >> seed >> label >> digest;)
    {
        stored[seed] = digest;
    }
    CHECK_EQ(stored.size(), 1000);
    ForEachSeed(1000, [&](uint64_t seed) {
        const uint64_t digest = RandomTransfer(seed, Draw::CONFORMING);
        CHECK_MSG(stored.count(seed) == 0 || stored[seed] == digest,
                  "seed " << seed << ": the packets have changed");
        return digest;
    });
}

void
AddCases(Suite& suite)
{
    suite.Add("conforming settings deliver every byte, break no clause and send the usual packets",
              RunPinnedSeeds);
    suite.AddLong("departing settings deliver every byte", [] {
        ForEachSeed(1000, [](uint64_t seed) { return RandomTransfer(seed, Draw::DEPARTING); });
    });
    suite.Add("large windows, full queues and bursts of loss never stall the sender", [] {
        Reach reach;
        ForEachSeed(40, [&](uint64_t seed) { return RandomBottleneck(seed, reach); });
        CHECK_MSG(reach.largestFlight >= 500 && reach.overflowsInSlowStart > 0 &&
                      reach.avoidanceInGoBackN > 0,
                  "the seeds no longer reach these states");
    });
    suite.Add("any preset, recovery, undo, algorithm and pacing delivers every byte", [] {
        ForEachSeed(500, [](uint64_t seed) { return RandomTransfer(seed, Draw::ANYTHING); });
    });
    suite.AddLong(
        "the preset Modern delivers every byte and breaks nothing in the modern standard",
        [] { ForEachSeed(500, [](uint64_t seed) { return RandomTransfer(seed, Draw::MODERN); }); });
    for (const uint32_t ourNode : {0, 1})
    {
        for (const uint32_t sender : {0, 1})
        {
            suite.Add(std::string(ourNode == 0 ? "client " : "server ") +
                          (sender == ourNode ? "sends to" : "receives from") + " a stock peer",
                      [=] {
                          for (uint64_t seed = 1; seed <= 40; ++seed)
                          {
                              RandomTransferWithStock(seed, ourNode, sender);
                          }
                      });
        }
    }
}

const Suite PROPERTY("property", AddCases);

} // namespace
} // namespace ns3::rfc5681::test
