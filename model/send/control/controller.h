// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_CONTROLLER_H
#define TCP_RFC5681_CONTROLLER_H

#include "../../base/cause.h"
#include "../sent-log.h"

namespace ns3::rfc5681
{

struct Windows
{
    uint32_t cwnd;
    uint32_t ssthresh;
};

/// What the receiving half of the connection did. Some algorithms listen.
enum class ReceiverEvent
{
    MARKED,
    UNMARKED,
    ACK_DELAYED,
    ACK_IMMEDIATE,
};

/// Owns cwnd, ssthresh and the pacing rate. The sender tells it what happened, and obeys.
class Controller
{
  public:
    /// No window can be larger (RFC 7323), so cwnd stops here and never wraps.
    static constexpr uint32_t MAX_WINDOW = 1U << 30U;

    virtual ~Controller() = default;

    uint32_t Smss() const
    {
        return m_smss;
    }

    /// \return the window that the sender obeys: the algorithm's, with what a recovery adds
    uint32_t Cwnd() const
    {
        return m_cwnd;
    }

    virtual uint32_t AlgorithmCwnd() const = 0;
    virtual uint32_t SsThresh() const = 0;
    /// \return IW, in bytes
    virtual uint32_t InitialWindow() const = 0;
    /// \return whether the algorithm sets cwnd during a recovery too
    virtual bool OwnsRecoveryWindow() const = 0;

    /// Sets the first window.
    /// \param log lives as long as the controller is used
    /// \param rtt the handshake's round trip, or nothing if a SYN was sent twice
    virtual void Open(const SentLog& log, uint32_t smss, const std::optional<Time>& rtt) = 0;

    /// SND.UNA, SND.NXT or the bytes in flight have changed.
    virtual void OnPosition(Seq nxt) = 0;

    virtual void OnRtt(const Time& smoothed, const Time& sample) = 0;

    /// Data is about to leave, and none is in flight. Some that is lost may be outstanding.
    virtual void OnFlightStart(const Time& now) = 0;

    /// Data has left, and is in the log.
    /// \param used how much of cwnd is now in use
    /// \return how long pacing holds the next segment back
    virtual Time OnSent(Range bytes, uint32_t used, const Time& now) = 0;

    /// The sender has nothing to send.
    virtual void OnDrained() = 0;

    /// Tells the algorithm of an ACK, whether or not cwnd may grow.
    virtual void OnAck(const AckEvent& ack) = 0;

    /// Slow start or congestion avoidance, for the ACK that OnAck() told of.
    virtual void Grow(const AckEvent& ack) = 0;

    /// The sender has done with an ACK. \param lost the bytes that were marked lost for it
    virtual void AfterAck(const AckEvent& ack, uint32_t lost) = 0;

    virtual void SetPhase(Phase phase) = 0;

    /// Lowers ssthresh for a fast recovery. SetRecoveryWindow() follows.
    /// \param flightSize nothing if this window of data has had its reduction
    virtual void StartRecovery(std::optional<uint32_t> flightSize) = 0;
    virtual void SetRecoveryWindow(int64_t excess, const Cause& cause) = 0;
    virtual void EndRecovery() = 0;

    /// Lowers ssthresh, enters the phase LOSS, and falls back to the loss window.
    /// \param flightSize nothing if ssthresh is held
    virtual void StartFromLossWindow(std::optional<uint32_t> flightSize, const Cause& cause) = 0;

    /// Lowers ssthresh and cwnd at once, with nothing to resend.
    /// \return whether cwnd was too small to shrink, so that the sender must pause instead
    virtual bool Reduce(uint32_t flightSize, const Cause& cause) = 0;

    /// Takes the last reduction back.
    virtual void Undo(Windows windows, const Cause& cause) = 0;

    /// Lowers cwnd to `most`, if it is larger.
    virtual void Limit(uint32_t most, const Cause& cause) = 0;

    /// No data has left for more than an RTO.
    /// \param timeouts how many RTOs would fit into the pause
    virtual void Restart(int64_t timeouts) = 0;

    virtual void LowerSmss(uint32_t smss) = 0;

    virtual void OnReceiverEvent(ReceiverEvent event) = 0;

    /// Reports a decision that leaves the window as it is.
    virtual void Report(const Cause& cause) const = 0;

  protected:
    uint32_t m_smss{1};
    uint32_t m_cwnd{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_CONTROLLER_H
