// SPDX-License-Identifier: GPL-2.0-only

// Seeded transfers over a link that drops, duplicates, reorders and marks.

#ifndef TCP_RFC5681_RANDOM_TRANSFER_H
#define TCP_RFC5681_RANDOM_TRANSFER_H

#include <cstdint>
#include <functional>

namespace ns3::rfc5681::test
{

/// The settings that a transfer draws from.
enum class Draw
{
    CONFORMING, //!< Settings that keep every clause. The auditor judges the packets.
    DEPARTING,  //!< The other settings of Reno too, with no auditor.
    MODERN,     //!< The preset Modern. The auditor judges it by its modern standard.
    ANYTHING,   //!< Any preset, recovery, undo, algorithm and pacing, with no auditor.
};

/// Runs a two-way transfer between two of this module's sockets. The case fails unless every byte
/// arrives once and in order, and both ends close.
/// \return a digest of the packets
uint64_t RandomTransfer(uint64_t seed, Draw draw);

/// The states that runs of RandomBottleneck() have come to.
struct Reach
{
    uint32_t largestFlight{0};        //!< In segments.
    uint32_t overflowsInSlowStart{0}; //!< Runs whose first slow start overflowed the queue.
    uint32_t avoidanceInGoBackN{0};   //!< Steps of avoidance with more than cwnd outstanding.
};

/// Runs a long one-way transfer through a drop-tail queue, with scattered bursts of loss. The case
/// fails unless it ends, and the auditor finds no fault.
uint64_t RandomBottleneck(uint64_t seed, Reach& reach);

/// Runs a one-way transfer between this module's socket and a stock one.
void RandomTransferWithStock(uint64_t seed, uint32_t ourNode, uint32_t sender);

/// Calls `run` for the seeds from 1 to `last`. The environment variable TCP_RFC5681_SEEDS, as
/// FIRST-LAST, chooses others, and has each one's digest printed.
void ForEachSeed(uint64_t last, const std::function<uint64_t(uint64_t)>& run);

} // namespace ns3::rfc5681::test

#endif // TCP_RFC5681_RANDOM_TRANSFER_H
