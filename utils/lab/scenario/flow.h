// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_FLOW_H
#define TCP_RFC5681_LAB_FLOW_H

#include "dumbbell.h"
#include "meter.h"
#include "tcp-choice.h"
#include "timeline.h"

#include "ns3/node-container.h"
#include "ns3/random-variable-stream.h"

#include <deque>
#include <map>
#include <optional>

namespace ns3::rfc5681::lab
{

/**
 * A sender, a receiver and the workload between them:
 * - "bulk": one connection that always has data;
 * - "short": a new connection for each transfer, with exponential gaps between their starts;
 * - "request": one connection, where the receiver asks for each transfer a gap after the last;
 * - "script": like "request" without the asking, for the listed sizes alone.
 */
class Flow
{
  public:
    Flow(const Record& run, const Record& flow, std::size_t index, Dumbbell& dumbbell);

    NodeContainer Hosts() const;
    void PrintSettings();
    void PrintTotals();

  private:
    struct Connection
    {
        Ptr<Socket> sender;
        Ptr<Socket> receiver;
        uint64_t unwritten{0};
        uint64_t awaited{0};      //!< Bytes of the present transfer that have yet to arrive.
        std::size_t transfers{0}; //!< Begun so far.
        Time began;
    };

    void Open();
    void BeginTransfer(Connection* connection);
    void EndTransfer(Connection& connection);
    void Write(Connection& connection);
    void Chatter(Connection* connection, uint64_t left);

    void OnConnect(Ptr<Socket> sender);
    void OnAccept(Ptr<Socket> receiver, const Address& from);
    void OnRoom(Ptr<Socket> sender, uint32_t room);
    void OnRequest(Ptr<Socket> sender);
    void OnData(Ptr<Socket> receiver);
    void OnPeerClose(Ptr<Socket> receiver);
    void OnAbort(Ptr<Socket> sender);

    Record m_record;
    std::size_t m_index;
    std::string m_workload;
    std::vector<double> m_sizes;
    uint32_t m_segmentSize{0};
    Time m_warmup;
    Time m_halfway;
    TcpChoice m_tcp;
    Ptr<Node> m_sender;
    Ptr<Node> m_receiver;
    Address m_address;
    Ptr<Socket> m_listener;
    Ptr<UniformRandomVariable> m_arrivals;

    std::deque<Connection> m_connections;
    std::map<Ptr<Socket>, Connection*> m_bySocket;
    std::map<uint16_t, Connection*> m_byPort;
    std::deque<Meter> m_meters;
    std::optional<Timeline> m_timeline;

    SenderTotals m_totals;
    uint64_t m_delivered{0};
    uint64_t m_deliveredByHalfway{0};
    uint64_t m_begun{0};
    uint64_t m_aborted{0};
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_FLOW_H
