// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_HISTORY_H
#define TCP_RFC5681_LAB_HISTORY_H

#include "../scenario/meter.h"
#include "../scenario/watch.h"

namespace ns3::rfc5681::lab
{

/// When all the flows of a simulation are sampled, so that their samples can be added up.
struct Grid
{
    Ticks interval;
    Ticks end; //!< The last sample. It is longer than the others, or not much shorter.

    /// The first time of a sample after this time.
    Ticks After(Ticks time) const
    {
        const Ticks next = (time / interval + 1) * interval;
        return next + interval / 2 > end ? end : next;
    }
};

/**
 * The samples of one sender in a simulation of unknown length. A timer would keep alive a script
 * that has no Simulator::Stop(). So the first event of each interval records the state that the
 * last one left, and a history that grows too long doubles its interval.
 */
class History
{
  public:
    /// The run gives the interval, or zero for one that suits it, and the sources to watch.
    History(const Record& run, Ptr<Object> algorithm);

    /// The interval that gives a run of that length about 200 samples.
    static Ticks IntervalFor(Ticks length);

    /// Call this before each change. `arrived` counts all the bytes so far.
    void Advance(Ticks now, uint64_t arrived, SenderTotals& sender);

    /// Prints the samples from the last one before `begin`, to the first one that covers `end`.
    void Print(std::size_t flow, Ticks begin, Ticks end, const Grid& grid) const;

  private:
    struct Entry
    {
        Ticks time; //!< Of the last event in its interval.
        uint64_t arrived;
        SenderState state;
        std::vector<std::optional<double>> watched;
    };

    void Thin();

    bool m_fixed;
    Ticks m_interval;
    Ticks m_lastEvent;
    std::list<Watch> m_watches;
    std::vector<Entry> m_entries;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_HISTORY_H
