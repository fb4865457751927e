// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_REPORT_SERIES_H
#define TCP_RFC5681_AUDIT_REPORT_SERIES_H

#include "../checks/window/window-check.h"

#include <iosfwd>

namespace ns3::rfc5681::audit
{

constexpr const char* SERIES_HEADER =
    "schema,flow,frame,time,event,seq,length,ack,flight,allowed,rwnd\n";

/// Writes one flow's rows of the series. They stand in the capture's order, which the audit does
/// not always keep, so the series follows the sender with a view and a window of its own.
class Series
{
  public:
    Series(std::ostream& os, const Standard& standard);

    /// `flow` is zero before the first data.
    void OnSend(const Segment& segment, uint64_t flow, const Terms& terms, bool scaleKnown);
    void OnAck(const Segment& segment, uint64_t flow, const Terms& terms, bool scaleKnown);
    void OnSmssRaised(Bytes oldSmss, const Terms& terms);
    void OnTooLarge(Bytes smss, const Stamp& at, const Terms& terms);

  private:
    void OnGap(const std::optional<Gap>& gap, const Segment& segment, const Ledger& ledger);
    void Write(const char* event,
               bool data,
               const Segment& segment,
               uint64_t flow,
               const Ledger& ledger,
               bool scaleKnown);

    std::ostream* m_os;
    const Standard* m_standard;
    SenderView m_view;
    WindowCheck m_window;
    Findings m_unused;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_REPORT_SERIES_H
