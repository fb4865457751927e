// SPDX-License-Identifier: GPL-2.0-only

// Puts a flow's packets into the order in which its sender handled them. A queue between TCP and
// the capture point, or the whole path if the capture was taken elsewhere, makes data appear after
// ACKs that the sender had not yet seen. A segment's timestamp echo names the last ACK that it had
// seen, so later ACKs are held back until the sender echoes them.
//
// Some old TCPs never echo a pure ACK. So the first segments that contradict the capture's order
// are held too, until the sender shows which kind it is.

#ifndef TCP_RFC5681_AUDIT_TRACK_SEQUENCER_H
#define TCP_RFC5681_AUDIT_TRACK_SEQUENCER_H

#include "sender-audit.h"

namespace ns3::rfc5681::audit
{

class Sequencer
{
  public:
    /// Takes the segments in their new order.
    struct Sink
    {
        SenderAudit& audit;
        Basis basis;
    };

    void OnSend(const Segment& segment, const Sink& sink);
    void OnAck(const Segment& segment, const Sink& sink);

    /// Hands on all that it holds.
    void Flush(const Sink& sink);

  private:
    enum Trust
    {
        UNTRIED,
        ECHOES, ///< The sender's echo follows the ACKs.
        NEVER,  ///< It has not done so thus far.
    };

    bool IsUnseen(const Segment& ack, const Segment& segment) const;
    void Place(const Segment& segment, const Sink& sink);
    void PassAck(const Sink& sink, bool placed);

    Queue<Segment> m_acks;
    Queue<Segment> m_sends; ///< Only while the sender is untried.
    Trust m_trust = UNTRIED;
    bool m_echoed = false;
    uint32_t m_echo = 0;   ///< The sender's last.
    uint32_t m_passed = 0; ///< The newest timestamp of the ACKs handed on.
    Seq m_acked = NO_SEQ;
    bool m_sure = true;     ///< The last new ACK has a timestamp that tells it from earlier ones.
    Seq m_ackSent = NO_SEQ; ///< The sender's last ACK number.
    Nanos m_now = LONG_AGO; ///< Of the last segment handed on.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_SEQUENCER_H
