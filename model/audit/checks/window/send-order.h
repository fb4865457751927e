// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_CHECKS_WINDOW_SEND_ORDER_H
#define TCP_RFC5681_AUDIT_CHECKS_WINDOW_SEND_ORDER_H

#include "growth.h"

namespace ns3::rfc5681::audit
{

/// Keeps the window check from passing data that a queue may have moved behind later ACKs.
class SendOrder
{
  public:
    /// Takes a segment that is within the bound, in the order in which the capture shows it.
    void Check(const Segment& segment,
               const SenderView& view,
               const Growth& growth,
               const Ledger& ledger);

    /// The bound has been set anew.
    void Forget()
    {
        m_lastSend = {};
    }

  private:
    /// The link's current run of back-to-back packets, and the bound as it began.
    struct Train
    {
        Nanos start = LONG_AGO;
        Seq edge = NO_SEQ;
        Rule rule = Clause::SEND_LIMIT;
    };

    Train m_train;
    Train m_looseTrain; ///< The same, if short pauses do not end a run.
    Train m_lastSend;   ///< The bound at the last new data.
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_WINDOW_SEND_ORDER_H
