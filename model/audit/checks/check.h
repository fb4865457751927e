// SPDX-License-Identifier: GPL-2.0-only

// A check reads the events and the view of one end of a flow, and writes only findings. No check
// sees another's state. To add one, write a file with its Make function, declare that here, and
// list it in standard.cc.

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
    virtual std::unique_ptr<SenderCheck> Clone() const = 0;

    virtual void OnSent(const Sent&, const SenderView&, const Ledger&) = 0;
    virtual void OnAcked(const Acked&, const SenderView&, const Ledger&) = 0;

    /// The sender's state can no longer be followed. `gap`: because packets are missing.
    virtual void OnBlind(const char* reason, bool gap, const Ledger&) = 0;

    /// A segment has shown that SMSS is larger than it seemed.
    virtual void OnSmssRaised(Bytes /* oldSmss */, const SenderView&, const Ledger&)
    {
    }

    /// Gives the verdicts that were waiting for more packets.
    virtual void Finish(const Stamp& /* last */, Nanos /* now */, const SenderView&, const Ledger&)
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
    virtual std::unique_ptr<ReceiverCheck> Clone() const = 0;

    virtual void OnArrived(const Arrived&, const ReceiverView&, const Ledger&) = 0;

    /// Adds breaches to `suspects`. They are reported once no gap in the capture can explain them.
    virtual void OnAnswered(const Answered&,
                            const ReceiverView&,
                            const Ledger&,
                            std::vector<Breach>& suspects) = 0;

    virtual void Finish(const Stamp& /* last */,
                        Nanos /* now */,
                        const ReceiverView&,
                        const Ledger&)
    {
    }
};

/// Gives a check its Clone(). A report during a run concludes a copy of each check.
template <typename Check, typename Base>
class Copyable : public Base
{
  public:
    std::unique_ptr<Base> Clone() const override
    {
        return std::make_unique<Check>(static_cast<const Check&>(*this));
    }
};

/// The checks of one end. Copying the list copies them.
template <typename Base>
class Checks : public std::vector<std::unique_ptr<Base>>
{
  public:
    explicit Checks(const std::vector<std::unique_ptr<Base> (*)()>& makers)
    {
        for (const auto make : makers)
        {
            this->push_back(make());
        }
    }

    Checks(const Checks& other)
        : std::vector<std::unique_ptr<Base>>()
    {
        for (const auto& check : other)
        {
            this->push_back(check->Clone());
        }
    }

    Checks& operator=(const Checks&) = delete;
};

std::unique_ptr<SenderCheck> MakeWindowCheck();
std::unique_ptr<SenderCheck> MakeFirstFlightCheck();
std::unique_ptr<SenderCheck> MakeOfferCheck();
std::unique_ptr<SenderCheck> MakeFastRetransmitCheck();
std::unique_ptr<SenderCheck> MakeTimerCheck();
std::unique_ptr<SenderCheck> MakeLossProbeCheck();
std::unique_ptr<SenderCheck> MakeEcnResponseCheck();
std::unique_ptr<ReceiverCheck> MakeAckTimingCheck();
std::unique_ptr<ReceiverCheck> MakeAckCountCheck();
std::unique_ptr<ReceiverCheck> MakeSackCheck();
std::unique_ptr<ReceiverCheck> MakeEcnEchoCheck();

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CHECKS_CHECK_H
