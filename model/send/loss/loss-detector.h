// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LOSS_DETECTOR_H
#define TCP_RFC5681_LOSS_DETECTOR_H

#include "../send-space.h"

namespace ns3::rfc5681
{

/// What a loss detector makes of an ACK, or of its deadline.
struct Losses
{
    bool found{false};      //!< Whether a loss calls for a recovery.
    bool duplicate{false};  //!< Whether the ACK is a duplicate, as this detector defines one.
    uint32_t duplicates{0}; //!< Since SND.UNA moved, outside a recovery.
    bool disorder{false};   //!< Whether there are signs of loss that are not yet enough.
    bool reorders{false};   //!< Whether the path has reordered by more than DupThresh segments.
    bool repairedByProbe{false}; //!< Whether a loss probe has repaired a loss.
    bool fin{false};             //!< Whether the FIN is lost.
    LossMarks marks;             //!< The sender adds these from the log.
};

/// What a loss detector asks for at a deadline of its own.
struct Expiry
{
    enum Action
    {
        NOT_MINE, //!< The retransmission timer has expired.
        LOOK,     //!< Respond to `losses`.
        PROBE,    //!< Send a loss probe, and start the retransmission timer afresh.
        WAIT,     //!< Only start the retransmission timer afresh.
    };

    Action action{NOT_MINE};
    Losses losses{};
};

/// Decides what is lost, and marks it in the log. It sends nothing and leaves the window alone.
class LossDetector
{
  public:
    /// \param log the same log as in `space`, to mark losses in
    LossDetector(const SendSpace& space, SentLog& log)
        : m_space(space),
          m_log(log)
    {
    }

    virtual ~LossDetector() = default;

    /// The ACK has already ended or undone any episode that it could.
    virtual Losses OnAck(const AckEvent& ack) = 0;

    /// The timestamps show that the bytes at the start of this ACK were late, and not lost.
    virtual void OnLateOriginal(const AckEvent& /* ack */)
    {
    }

    /// Data or a FIN has left.
    virtual void OnSent(bool /* isNew */, bool /* isProbe */, const Time& /* now */)
    {
    }

    /// A fast recovery starts.
    virtual void OnRecovery()
    {
    }

    /// Everything outstanding is to be sent again. RFC 2018 section 8: the peer may have reneged.
    virtual void OnGoBack()
    {
        m_log.MarkAllLost();
    }

    /// The retransmission timer has expired.
    virtual void OnTimeout(const Time& /* now */)
    {
        OnGoBack();
    }

    /// \return when the sender's timer expires, given when the retransmission timer would
    virtual Deadline NextDeadline(const Deadline& timeout) const
    {
        return timeout;
    }

    virtual Expiry OnDeadline(const Time& /* now */)
    {
        return {};
    }

  protected:
    const SendSpace& m_space;
    SentLog& m_log;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LOSS_DETECTOR_H
