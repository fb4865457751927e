// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_CONNECTION_H
#define TCP_RFC5681_AUDIT_CONNECTION_H

#include "tcp-rfc5681-audit-clock.h"
#include "tcp-rfc5681-audit-options.h"
#include "tcp-rfc5681-audit-receiver.h"
#include "tcp-rfc5681-audit-repeats.h"
#include "tcp-rfc5681-audit-sender.h"
#include "tcp-rfc5681-audit-vantage.h"

namespace ns3::rfc5681::audit
{

/// Both directions of one connection. It puts each packet into the connection's terms and hands it
/// to the judges. Both ends of each flow are judged; the end that was not seen is dropped last.
class Connection
{
  public:
    /// With Options::TAP, `local` is the index of the end that is tapped.
    Connection(const std::array<Endpoint, 2>& ends, const Options& options, std::size_t local);

    /// `from` is the index of the packet's source, and `busy` says that it is sending data on other
    /// connections. `flows` counts the flows that have carried data.
    void Add(const Headers& headers, std::size_t from, bool busy, uint64_t& flows);

    /// Whether this SYN opens another connection between the same ports.
    bool IsReusedBy(const Headers& syn, std::size_t from) const;

    /// Whether it has closed, or has shown neither a SYN nor data.
    bool IsDormant() const;

    bool BreaksMust() const;

    /// Gives the last verdicts, on each direction that carried data. `end` is when the tap stopped.
    std::vector<TcpRfc5681AuditReport::Flow> Finish(const Stamp& end);

  private:
    /// One host, and the flow that it sends.
    struct Side
    {
        Endpoint endpoint;
        bool numbered = false;
        uint32_t origin = 0; ///< The sequence number that counts as zero.
        Seq latest = 0;      ///< The highest seen, for unwrapping.
        std::optional<Headers> syn;
        Nanos synTime = 0;
        bool fin = false;
        bool hasTsVal = false;
        uint32_t tsVal = 0;
        uint8_t plainOptions = 40; ///< The fewest bytes of options that it has sent.
        Repeats repeats;
        Nearness nearness;

        Ledger ledger;
        SenderJudge sender;
        ReceiverJudge receiver; ///< Of this host's data.
        uint64_t id = 0;
        Nanos start = 0;
        uint64_t packets = 0;
        uint64_t bytes = 0;

        Seq Unwrap(uint32_t number);
    };

    void TakeSyn(const Headers& headers, Side& side, Side& peer, Nanos now);
    static void TakeSize(Bytes length, Side& side, const Side& peer);
    Segment Translate(const Headers& headers, Side& side, Side& peer) const;
    static void ShareGaps(const Segment& segment, Side& side, Side& peer);
    bool IsScaleKnown() const;
    bool Judges(Clause::Role role, std::size_t sender) const;
    TcpRfc5681AuditReport::Flow Conclude(std::size_t sender, const Stamp& end);

    const Options* m_options;
    std::size_t m_local;
    std::array<Side, 2> m_sides;
    Clock m_clock;
    Stamp m_last;
    std::size_t m_lastFrom = 0;
    bool m_reset = false;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_CONNECTION_H
