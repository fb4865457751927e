// SPDX-License-Identifier: GPL-2.0-only

// Seeded transfers over a link that drops, duplicates, reorders and marks.

#ifndef TCP_RFC5681_RANDOM_TRANSFER_H
#define TCP_RFC5681_RANDOM_TRANSFER_H

#include <cstdint>
#include <functional>

namespace ns3::rfc5681::test
{

/// The settings that a transfer draws from. Release 1.0's packets are pinned for the first two, so
/// their draws must not change.
enum class Draw
{
    CONFORMING, //!< Settings that keep every clause. The auditor judges the packets.
    DEPARTING,  //!< The other settings of release 1.0 too, with no auditor.
    MODERN,     //!< The preset Modern. The auditor judges it by its modern standard.
    ANYTHING,   //!< Any preset, recovery, undo, algorithm and pacing, with no auditor.
};

/// Runs a two-way transfer between two of this module's sockets. The case fails unless every byte
/// arrives once and in order, and both ends close.
/// \return a digest of the packets
uint64_t RandomTransfer(uint64_t seed, Draw draw);

/// Runs a one-way transfer between this module's socket and a stock one.
void RandomTransferWithStock(uint64_t seed, uint32_t ourNode, uint32_t sender);

/// Calls `run` for the seeds from 1 to `last`. The environment variable TCP_RFC5681_SEEDS, as
/// FIRST-LAST, chooses others, and has each one's digest printed.
void ForEachSeed(uint64_t last, const std::function<uint64_t(uint64_t)>& run);

} // namespace ns3::rfc5681::test

#endif // TCP_RFC5681_RANDOM_TRANSFER_H
