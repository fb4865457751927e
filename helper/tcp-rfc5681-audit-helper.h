// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_HELPER_H
#define TCP_RFC5681_AUDIT_HELPER_H

#include "ns3/node-container.h"
#include "ns3/tcp-rfc5681-audit-report.h"

#include <iosfwd>
#include <memory>
#include <string>

namespace ns3
{

/**
 * \ingroup tcp-rfc5681
 * Judges any TCP against RFC 5681 from the packets that it sends and receives, over IPv4 and IPv6.
 * A flow's sender clauses need the helper on the sending node, and its receiver clauses on the
 * receiving node. Copies of a helper share one report.
 */
class TcpRfc5681AuditHelper
{
  public:
    TcpRfc5681AuditHelper();

    /**
     * Chooses the standard. Call it before Install().
     * \param standard "Rfc5681", the default; "Rfc2581"; or "Modern", which accepts what later RFCs
     *        permit and adds their requirements. The case of the letters does not matter.
     */
    void SetStandard(const std::string& standard);

    /**
     * \param stop whether to call Simulator::Stop() when a MUST is first seen broken
     */
    void SetStopOnFailure(bool stop);

    /**
     * Taps a node, which must have its Internet stack. A second call for it does nothing.
     * \param node the node
     */
    void Install(Ptr<Node> node);

    /**
     * Taps each node.
     * \param nodes the nodes
     */
    void Install(const NodeContainer& nodes);

    /// Taps every node that has an Internet stack now.
    void InstallAll();

    /**
     * May be called during the run or after it. Frames are the TCP packets that the helper's nodes
     * sent and received, counted together from 1. Times are the simulation's.
     * \return the verdicts so far
     */
    TcpRfc5681AuditReport GetReport() const;

    /**
     * Prints GetReport() for people.
     * \param os where to print
     */
    void Print(std::ostream& os) const;

  private:
    class Auditor;
    std::shared_ptr<Auditor> m_auditor; //!< The nodes' traces hold it too.
};

} // namespace ns3

#endif // TCP_RFC5681_AUDIT_HELPER_H
