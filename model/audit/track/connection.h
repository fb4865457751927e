// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_TRACK_CONNECTION_H
#define TCP_RFC5681_AUDIT_TRACK_CONNECTION_H

#include "clock.h"
#include "flow.h"
#include "host.h"

namespace ns3::rfc5681::audit
{

/// Both directions of one connection. It hands each packet to the audits of the two flows. Both
/// ends of each flow are judged; what the place of the capture cannot prove is dropped last.
class Connection
{
  public:
    /// With Options::TAP, `local` is the index of the end that is tapped.
    Connection(const std::array<Endpoint, 2>& ends, const Options& options, std::size_t local);

    /// Whether the capture has the packet already, from another interface or hop. `from` is the
    /// index of its source.
    bool IsRepeat(const Headers& headers, std::size_t from)
    {
        return m_options->at != Options::TAP && headers.mtu == 0 &&
               m_hosts[from].legs.IsRepeat(headers);
    }

    /// `flows` counts the flows that have carried data. Returns false if the capture recorded the
    /// packet twice, and this is the second time.
    bool Add(const Headers& headers,
             std::size_t from,
             const HostLinks::Wait& wait,
             uint64_t& flows);

    /// Whether this SYN opens another connection between the same ports.
    bool IsReusedBy(const Headers& syn, std::size_t from) const;

    /// Whether it has closed, or has shown neither a SYN nor data.
    bool IsDormant() const;

    bool BreaksMust();

    /// Gives the last verdicts, on each direction that carried data. `end` is when the tap stopped,
    /// and `drops` how many packets the capturing program admits to have dropped.
    std::vector<Report::Flow> Finish(const Stamp& end, uint64_t drops);

  private:
    void TakeSyn(const Headers& headers, std::size_t from, Nanos now);
    void TakeData(const Headers& headers, std::size_t from, uint64_t& flows);
    void Dispatch(const Segment& segment, std::size_t sender, bool fromSender);
    void Wake(std::size_t sender);
    void Settle();
    void FindGaps(Segment& segment, const Headers& headers, std::size_t from);
    bool IsAt(Clause::Role role, std::size_t sender) const;
    Report::Flow Conclude(std::size_t sender, const Stamp& end, uint64_t drops);
    Report::Flow Describe(std::size_t sender) const;

    const Options* m_options;
    std::array<Host, 2> m_hosts;
    std::array<Flow, 2> m_flows;
    Clock m_clock;
    Stamp m_last;
    std::size_t m_lastFrom = 0;
    std::array<std::optional<uint64_t>, 2> m_drops; ///< As of each host's last packet.
    std::optional<std::size_t> m_near;              ///< The host at the capture point, once sure.
    bool m_reset = false;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_TRACK_CONNECTION_H
