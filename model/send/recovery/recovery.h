// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_RECOVERY_H
#define TCP_RFC5681_RECOVERY_H

#include "../loss/loss-detector.h"

namespace ns3::rfc5681
{

/// The window that a recovery asks for. The controller is the one that sets it.
struct RecoveryWindow
{
    int64_t excess; //!< Over the algorithm's cwnd, which is ssthresh during a recovery.
    Cause cause;
};

/// What a recovery makes of an ACK.
struct Progress
{
    std::optional<RecoveryWindow> window{};
    bool keepsTimer{false}; //!< Whether the retransmission timer runs on, though SND.UNA moved.
};

/// A segment that may leave, or an empty range.
struct Choice
{
    Range bytes{};
    bool limitedTransmit{false};
};

/// How much may leave and which bytes, during loss recovery and between such episodes. It reads
/// the send space and changes nothing in it.
class Recovery
{
  public:
    explicit Recovery(const SendSpace& space)
        : m_space(space)
    {
    }

    virtual ~Recovery() = default;

    /// \return whether cwnd bounds the bytes in flight and only lost data is resent. Otherwise it
    /// bounds the distance from SND.UNA, and a timeout is followed by go-back-N.
    virtual bool SendsByPipe() const = 0;

    /// \return whether a loss leads to slow start, and not to fast recovery
    virtual bool SlowStartsAfterLoss() const
    {
        return false;
    }

    /// \return whether these losses start an episode, each of which lowers ssthresh
    virtual bool ShouldStart(const Losses& losses) const = 0;

    /// Starts an episode. ssthresh has its new value.
    /// \param ack what revealed the loss; it delivers nothing if a timer did
    /// \param priorCwnd cwnd before the reduction
    /// \return the excess of the first window
    virtual int64_t Start(const AckEvent& ack, const Losses& losses, uint32_t priorCwnd) = 0;

    /// \return whether an ACK of new data ends the episode
    /// \param recoveryPoint one past the highest byte sent when it started
    virtual bool IsOver(Seq recoveryPoint) const
    {
        return m_space.Una() >= recoveryPoint;
    }

    /// An ACK arrived that starts no episode.
    virtual Progress OnAck(const AckEvent& ack, const Losses& losses) = 0;

    /// The sender starts again from SND.UNA, mostly after a timeout. Any episode is over.
    virtual void OnGoBack() = 0;

    /// The last reduction was undone, and the sender goes on from where it was.
    virtual void OnUndo() = 0;

    /// \return whether any data waits to be sent
    virtual bool HasBacklog() const = 0;

    /// \return whether the next segment leaves at once, whatever the pacing
    virtual bool IsUrgent() const
    {
        return false;
    }

    /// The sender has no chance to send.
    virtual void OnBlocked()
    {
    }

    /// \return where SND.NXT goes on from, outside an episode
    virtual Seq ResumeAt() const
    {
        return m_space.nxt;
    }

    /// \return the segment to send next, which the sender then sends
    virtual Choice Next() = 0;

    /// Data has left, whoever chose it.
    virtual void OnSent(const Choice& choice) = 0;

    /// \return the FlightSize that a reduction starts from
    virtual uint32_t FlightSizeToCut() const
    {
        return m_space.log.FlightSize();
    }

  protected:
    const SendSpace& m_space;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_RECOVERY_H
