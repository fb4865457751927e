// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_WINDOW_H
#define TCP_RFC5681_WINDOW_H

#include "../base/settings.h"
#include "../tcp-rfc5681-clauses.h"
#include "../tcp-rfc5681-decision.h"

#include "ns3/traced-callback.h"

namespace ns3::rfc5681
{

using DecisionTrace = TracedCallback<const TcpRfc5681Decision&>;

/// cwnd and ssthresh. Every change to them passes through here and is reported with its cause.
/// The congestion algorithm does the arithmetic, and never sees the inflation.
class Window
{
  public:
    Window(const Settings& settings, Ptr<TcpSocketState> tcb, const DecisionTrace& trace);

    /// \return the RFC's cwnd, inflation included
    uint32_t Cwnd() const
    {
        return m_tcb->m_cWndInfl;
    }

    int64_t Inflation() const
    {
        return m_inflation;
    }

    uint32_t Smss() const
    {
        return m_tcb->m_segmentSize;
    }

    /// \return whether IW, RW or LW, counted in segments, has room for another
    bool AllowsSegment() const
    {
        return !m_segmentLimit || m_segmentsSent < *m_segmentLimit;
    }

    void CountSegment()
    {
        ++m_segmentsSent;
    }

    void Open(bool synWasLost);

    /// Tells the algorithm of an ACK of new data, whether or not cwnd may grow.
    void OnAcked(uint32_t bytes, const Time& smoothedRtt);

    /// Slow start or congestion avoidance, for the ACK that OnAcked() told of.
    /// \param repairing whether the ACK covers data that was outstanding at a timeout
    void Grow(bool wasLimit, bool repairing);

    /// Section 3.2 steps 2 and 3.
    /// \param flightSize nothing if this window of data has had its reduction
    void EnterRecovery(std::optional<uint32_t> flightSize, uint32_t inflation);
    void Inflate();
    void OnPartialAck(uint32_t acked);
    void Deflate();

    void OnTimeout(uint32_t flightSize, bool repeated);
    void OnEcnEcho(uint32_t flightSize);
    /// \param outstanding whether data is in flight, which rules out raising cwnd
    void Restart(bool outstanding);
    void LowerSmss(uint32_t smss);

    void SetState(TcpSocketState::TcpCongState_t state);
    void Signal(TcpSocketState::TcpCAEvent_t event);

    /// Fires the trace source.
    void Report(std::string_view cause, TcpRfc5681Clause::Key clause) const;

  private:
    uint32_t InitialWindow() const;
    void LowerSsThresh(uint32_t flightSize);
    void NoteLoss();
    /// Counts segments against cwnd until the next ACK of new data.
    void LimitSegments();
    /// Makes cwnd follow the algorithm's window and the inflation, and reports that.
    void Publish(std::string_view cause, TcpRfc5681Clause::Key clause);
    /// Publishes a change that the algorithm made on an ACK, if it made one.
    void PublishGrowth(uint32_t oldCwnd, uint32_t oldSsThresh);

    const Settings& m_settings;
    Ptr<TcpSocketState> m_tcb;
    const DecisionTrace& m_trace;
    int64_t m_inflation{0}; //!< Partial ACKs can take it below zero.
    bool m_synWasLost{false};
    uint32_t m_burst{0}; //!< The size of the last initial or restart window.
    uint64_t m_ackedSinceBurst{0};
    bool m_burstHadLoss{false};
    std::optional<uint32_t> m_segmentLimit;
    uint32_t m_segmentsSent{0};
    uint32_t m_segmentsAcked{0}; //!< Whole segments that the present ACK completes.
    uint32_t m_spareAcked{0};    //!< Bytes short of the next one.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_WINDOW_H
