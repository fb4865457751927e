// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_TCP_FLOW_H
#define TCP_RFC5681_LAB_TCP_FLOW_H

#include "barrier.h"
#include "faults.h"
#include "flow.h"
#include "meter.h"
#include "tcp-choice.h"
#include "timeline.h"
#include "watch.h"

#include <optional>

namespace ns3::rfc5681::lab
{

/// A flow of one TCP, and its workload. It keeps nothing of a connection that has closed.
class TcpFlow : public Flow
{
  public:
    /// Only incast has a barrier.
    TcpFlow(const Record& run,
            const Record& flow,
            std::size_t index,
            Network& network,
            Barrier* barrier);

    void PrintSettings() override;
    void PrintSample() override;
    void Finish() override;
    bool IsAwaited() const override;
    void PrintUnfinished() const override;

  private:
    enum Workload
    {
        BULK,  //!< One connection that always has data.
        SHORT, //!< A new connection for each transfer, with exponential gaps between their starts.
        REQUEST, //!< One connection, on which the receiver asks for each transfer.
        SCRIPT,  //!< One connection that sends the listed sizes, a gap after each has arrived.
    };

    struct Ends;

    /// Owned by the callbacks of its two sockets.
    struct Connection : SimpleRefCount<Connection>
    {
        TcpFlow* flow{nullptr};
        Ends* ends{nullptr};
        const Meter* meter{nullptr}; //!< It lives as long as the sender.
        uint16_t port{0};
        uint64_t unwritten{0};
        uint64_t awaited{0}; //!< Bytes of the present transfer that have yet to arrive.
        Time began;
        bool counts{false}; //!< Whether that transfer began before the end of the run.

        void OnConnect(Ptr<Socket> sender);
        void OnRoom(Ptr<Socket> sender, uint32_t room);
        void OnRequest(Ptr<Socket> sender);
        void OnData(Ptr<Socket> receiver);
        void OnPeerClose(Ptr<Socket> receiver);
        void OnAbort(Ptr<Socket> sender);
    };

    /// A pair of hosts, and the connections between them that the receiver has yet to accept.
    struct Ends
    {
        TcpFlow* flow;
        Hosts* hosts;
        Ptr<Socket> listener;
        std::map<uint16_t, Ptr<Connection>> connecting; //!< By the sender's port.

        void OnAccept(Ptr<Socket> receiver, const Address& from);
    };

    void AddEnds();
    Ends& EndsWithRoom();
    void Open();
    void OnAccepted(Ptr<Socket> receiver);
    void BeginTransfer(Connection& connection);
    void BeginNext();
    void Request();
    void EndTransfer(const Connection& connection);
    uint64_t DrawSize();
    void Write(Connection& connection, Ptr<Socket> sender) const;
    void Chatter(uint64_t left);

    Workload m_workload;
    Barrier* m_barrier;
    Time m_gap;
    Time m_turn; //!< From the start of an incast round until its request leaves.
    std::vector<double> m_sizes;
    std::vector<double> m_shares; //!< If not empty, the sizes are a distribution.
    const SocketKind* m_kind{nullptr};
    TcpChoice& m_tcp;
    std::optional<Faults> m_faults;
    std::list<Ends> m_ends; //!< New connections go to the first.
    Ptr<UniformRandomVariable> m_arrivals;
    Ptr<UniformRandomVariable> m_sizeStream;

    // The one connection of any workload but SHORT.
    Ptr<Connection> m_lasting;
    Ptr<Socket> m_lastingSender;
    Ptr<Socket> m_lastingReceiver;
    std::optional<Timeline> m_timeline;

    std::list<Watch> m_watches;

    SenderTotals m_totals;
    uint64_t m_transfers{0}; //!< Begun at any time.
    uint64_t m_pending{0};   //!< Of those that count.
    uint64_t m_begun{0};     //!< After the warm-up.
    uint64_t m_aborted{0};
    bool m_finished{false};
    bool m_neverAsked{false};
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_TCP_FLOW_H
