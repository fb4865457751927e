// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_TCP_CHOICE_H
#define TCP_RFC5681_LAB_TCP_CHOICE_H

#include "defaults.h"
#include "meter.h"
#include "records.h"

#include "ns3/node-container.h"
#include "ns3/socket.h"
#include "ns3/tcp-rfc5681-helper.h"

#include <optional>

namespace ns3::rfc5681::lab
{

/// The TCP of one flow: a stock socket or this module's, an algorithm, and their attributes.
class TcpChoice
{
  public:
    /// Flows that ask for the same TCP share one of these.
    static TcpChoice& Of(const Record& flow);

    explicit TcpChoice(const Record& flow);

    const std::string& GetAlgorithm() const
    {
        return m_algorithm;
    }

    /// While this lives, a new TcpL4Protocol has this TCP's attributes.
    Defaults::Scope Choose();

    /// Call this while Choose() holds.
    void Install(const NodeContainer& hosts) const;

    Ptr<Socket> CreateSocket(Ptr<Node> host);

    /// `socket` is one that this has made.
    const SocketKind& KindOf(Ptr<Socket> socket);

    void PrintSettings(const std::string& owner);

  private:
    TcpRfc5681Helper MakeHelper() const;

    bool m_stock;
    std::string m_algorithm;
    Defaults m_defaults;
    std::optional<SocketKind> m_kind;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_TCP_CHOICE_H
