// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_WINDOW_CONTROLLER_H
#define TCP_RFC5681_WINDOW_CONTROLLER_H

#include "ops-controller.h"

namespace ns3::rfc5681
{

/// The controller for an algorithm that grows cwnd in IncreaseWindow() and names ssthresh at a
/// loss, as Reno and CUBIC do. Its window is ssthresh during a recovery, and it never sees what the
/// recovery adds. The pacing rate follows from cwnd and the RTT.
class WindowController : public OpsController
{
  public:
    using OpsController::OpsController;

    bool OwnsRecoveryWindow() const override;
    Time OnSent(Range bytes, uint32_t used, const Time& now) override;
    void OnDrained() override;
    void OnAck(const AckEvent& ack) override;
    void Grow(const AckEvent& ack) override;
    void AfterAck(const AckEvent& ack, uint32_t lost) override;
    void StartRecovery(std::optional<uint32_t> flightSize) override;
    void SetRecoveryWindow(int64_t excess, const Cause& cause) override;
    void EndRecovery() override;
    bool Reduce(uint32_t flightSize, const Cause& cause) override;

  private:
    /// How much of cwnd the last round trip used, as Linux keeps it.
    struct Usage
    {
        Seq end{0};
        bool full{false};
        uint32_t flightSize{0};
    };

    /// \return whether cwnd was what limited the data that this ACK covers
    bool WasLimit(const AckEvent& ack) const;
    uint32_t BytesForGrowth(const AckEvent& ack) const;
    /// Publishes a change that the algorithm made on an ACK, if it made one.
    void PublishGrowth();
    Time PacingGap(uint32_t size);

    Seq m_fullUntil{0}; //!< ACKs up to here are of a window that was full.
    Usage m_usage;
    uint32_t m_segmentsAcked{0}; //!< Whole segments that the present ACK completes.
    uint32_t m_spareAcked{0};    //!< Bytes short of the next one.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_WINDOW_CONTROLLER_H
