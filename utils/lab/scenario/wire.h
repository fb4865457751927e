// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_WIRE_H
#define TCP_RFC5681_LAB_WIRE_H

#include "frame.h"
#include "records.h"
#include "streams.h"

#include <vector>

namespace ns3::rfc5681::lab
{

/**
 * What follows the queue in one direction of a link. Loss, varying delay and changes of rate
 * concern the forward direction; outages and steps of delay both. It never reorders: when its delay
 * falls, a frame waits for the one before it.
 *
 * A frame's fate depends only on the time at which it starts, and frames start in order. So a queue
 * may hand a frame over as soon as it knows that time, and changes need no events.
 */
class Wire
{
  public:
    /// `number` counts directions: twice the link's number, plus one for its return direction.
    Wire(const Record& link, std::size_t number);

    Ticks Start(Ticks ready) const
    {
        return m_transmitter.Start(ready);
    }

    /// Returns when the frame's last bit leaves.
    Ticks Carry(Frame& frame, Ticks start, Ticks now);

    /// Of the present and all later ones.
    Ticks LeastDelay() const;

    /// Whether the link was up when the latest frame started.
    bool IsUp() const
    {
        return m_up;
    }

  private:
    struct Change
    {
        enum Kind
        {
            RATE,
            DELAY,
            UP,
        };

        Ticks time;
        Kind kind;
        double value;
    };

    /// Gilbert and Elliott's bursts of loss, which ns-3 has no model for. The link is either good
    /// or bad, each state has its own chance of loss, and before each frame the state may change.
    struct State
    {
        double loss;
        double leave;
    };

    void ListChanges(const Record& link, bool forward);
    void Apply(const Change& change);
    bool Loses();

    Transmitter m_transmitter;
    Ticks m_delay;
    Ticks m_lastArrival{0};
    bool m_up{true};
    std::vector<Change> m_changes; //!< The next is the last.
    double m_variation{0};
    Ptr<UniformRandomVariable> m_variationStream;
    State m_state{};
    State m_otherState{};
    Ptr<UniformRandomVariable> m_lossStream;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_WIRE_H
