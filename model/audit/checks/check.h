// SPDX-License-Identifier: GPL-2.0-only

// A check reads the events and the view of one end of a flow, and writes only findings. No check
// sees another's state. A report during a run concludes a copy of each. list.h has them all.

#ifndef TCP_RFC5681_AUDIT_CHECKS_CHECK_H
#define TCP_RFC5681_AUDIT_CHECKS_CHECK_H

#include "../observe/receiver-view.h"
#include "../observe/sender-view.h"
#include "standard.h"

namespace ns3::rfc5681::audit
{

class SenderCheck
{
  public:
    virtual ~SenderCheck() = default;

    virtual void OnSent(const Sent&, const SenderView&, const Ledger&) = 0;
    virtual void OnAcked(const Acked&, const SenderView&, const Ledger&) = 0;

    /// The sender's state can no longer be followed. `gap`: because packets are missing.
    virtual void OnBlind(const char* reason, bool gap, const Ledger&) = 0;

    /// A segment has shown that SMSS is larger than it seemed.
    virtual void OnSmssRaised(Bytes /* oldSmss */, const SenderView&, const Ledger&)
    {
    }

    /// Gives the verdicts that were waiting for more packets.
    virtual void Finish(const Moment& /* end */, const SenderView&, const Ledger&)
    {
    }

    /// Whether a MUST is broken that the check has yet to report.
    virtual bool IsBreakingMust(const Ledger&) const
    {
        return false;
    }
};

class ReceiverCheck
{
  public:
    virtual ~ReceiverCheck() = default;

    virtual void OnArrival(const Arrived&, const ReceiverView&, const Ledger&)
    {
    }

    virtual void OnAck(const Answered&, const ReceiverView&, const Ledger&) = 0;

    virtual void Finish(const Moment& /* end */, const ReceiverView&, const Ledger&)
    {
    }
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_CHECK_H
