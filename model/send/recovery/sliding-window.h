// SPDX-License-Identifier: GPL-2.0-only

// What Tahoe, Reno, NewReno and RFC 6675 share outside fast recovery. cwnd is a window that slides
// with SND.UNA, and after a timeout the sender goes back and sends everything again (go-back-N).
// The first two duplicate ACKs may each release a new segment beyond cwnd (RFC 3042), so that even
// a small window draws the third.

#ifndef TCP_RFC5681_SLIDING_WINDOW_H
#define TCP_RFC5681_SLIDING_WINDOW_H

#include "recovery.h"

namespace ns3::rfc5681
{

class SlidingWindowRecovery : public Recovery
{
  public:
    using Recovery::Recovery;

    bool SendsByPipe() const final;
    Progress OnAck(const AckEvent& ack, const Losses& losses) final;
    void OnGoBack() final;
    void OnUndo() final;
    bool HasBacklog() const final;
    bool IsUrgent() const final;
    void OnBlocked() final;
    Choice Next() final;
    void OnSent(const Choice& choice) final;
    uint32_t FlightSizeToCut() const final;

  protected:
    /// An ACK arrived during an episode, and did not end it.
    virtual Progress OnAckInEpisode(const AckEvent& ack, const Losses& losses) = 0;
    virtual Range NextInEpisode() = 0;

    /// \return the bytes from SND.NXT on that the peer may lack
    virtual Range Missing() const;
    /// \return how many segments a duplicate releases for limited transmit
    virtual uint32_t ReleasedByDuplicate() const;
    /// \return whether a segment that limited transmit has released may leave
    virtual bool AllowsLimitedTransmit() const;

    /// \return one past the highest byte sent when the sender last went back: RFC 6582's "recover"
    Seq GoBackEnd() const
    {
        return m_goBackEnd;
    }

  private:
    /// \return what limited transmit has sent since SND.UNA moved
    uint32_t LimitedBytes() const;

    Seq m_goBackEnd{0};
    uint32_t m_limitedDue{0}; //!< Segments that limited transmit has released.
    uint32_t m_limitedBytes{0};
    Seq m_limitedUna{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SLIDING_WINDOW_H
