// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_TRACE_MIRROR_H
#define TCP_RFC5681_TRACE_MIRROR_H

#include "../connection/host.h"
#include "../tcp-rfc5681-decision.h"

#include "ns3/tcp-socket-base.h"

namespace ns3::rfc5681
{

using DecisionTrace = TracedCallback<const TcpRfc5681Decision&>;

/// Keeps the fields behind TcpSocketBase's trace sources in step with a connection, and fires the
/// Decision source. Only ns-3's algorithms read those fields.
class TraceMirror : public Observer
{
  public:
    /// The protected parts of the socket.
    struct Fields
    {
        TcpSocketBase& socket;
        TcpSocketState& tcb;
        TcpTxBuffer& txBuffer;
        const DecisionTrace& decisions;
        TracedValue<Time>& rto;
        TracedValue<uint32_t>& rwnd;
        TracedValue<uint32_t>& advertised;
        TracedValue<SequenceNumber32>& highestRx;
        TracedValue<SequenceNumber32>& highestAck;
        TracedValue<SequenceNumber32>& ecnEcho;
        TracedValue<SequenceNumber32>& ecnCe;
        TracedValue<SequenceNumber32>& ecnCwr;
    };

    TraceMirror(const Fields& fields, const Settings& settings);

    void OnSynchronized(const Segment& syn, const Options& options) override;
    void OnAdmitted(const Segment& segment, const Receiver& receiver) override;
    void OnAcked(const Segment& segment, const SendSpace& space) override;
    void OnStored(const Receiver& receiver) override;
    void OnSending(const Segment& segment, const Receiver& receiver) override;
    void OnTimeoutValue(const Time& timeout) override;
    void OnAckDecision(const AckPolicy::Verdict& verdict, const Receiver& receiver) override;
    void OnQueued(uint32_t bytes) override;
    void OnPosition(const SendSpace& space) override;
    void OnAck(const SendSpace& space, const AckEvent& ack) override;
    void OnRtt(const Time& smoothed, const Time& sample) override;
    void OnPhase(Phase phase) override;
    void OnDecision(const SendSpace& space, const Cause& cause) override;
    void OnPacingRate(const DataRate& rate) override;

  private:
    /// \return a sequence number of the peer as the traces show it
    SequenceNumber32 Shown(Seq seq) const
    {
        return Wrap(seq - m_peerOrigin);
    }

    void Fire(TcpRfc5681Decision::Kind kind, const Cause& cause, SequenceNumber32 sequence) const;

    Fields m_fields;
    const Settings& m_settings;
    uint32_t m_peerOrigin{0};
    uint32_t m_flightSize{0};
    Seq m_una{0};
    bool m_ecn{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_TRACE_MIRROR_H
