// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_CONNECTION_LOG_H
#define TCP_RFC5681_CONNECTION_LOG_H

#include "ns3/tcp-header.h"
#include "ns3/tcp-rfc5681-decision.h"
#include "ns3/tcp-socket-base.h"

#include <deque>
#include <fstream>
#include <memory>
#include <optional>

namespace ns3::rfc5681
{

class ConnectionLog;

/// One CSV file, which many connections share.
struct TraceFile
{
    std::ofstream stream;
    Time interval; //!< Between samples, or zero for a row for each change.
    Time lastChange;
    std::deque<Ptr<ConnectionLog>> due; //!< Those whose sample is scheduled, in that order.
};

/// Records the connections of a node that has its TCP. Calls with the same path share the file.
void TraceInto(Ptr<Node> node, const std::string& path, const Time& interval);

/// Writes an address and its port, as in 192.0.2.1:80 or [2001:db8::1]:80.
void WriteAddress(std::ostream& os, const Address& address);

/// Writes the CSV rows of the socket that it is aggregated to, stock or not.
class ConnectionLog : public Object
{
  public:
    static TypeId GetTypeId();
    static void WriteHeader(std::ostream& os);

    /// Records a socket that is sending its SYN or SYN/ACK in `out`, from now on.
    static void Follow(Ptr<TcpSocketBase> socket, const std::shared_ptr<TraceFile>& out);

    /// Writes the samples of the interval that the end of the run has cut short.
    static void WriteLastSamples(TraceFile& file);

  private:
    struct Sink
    {
        std::shared_ptr<TraceFile> file;
        bool sampleDue{false};
    };

    void Connect(TcpSocketBase& socket);
    void OnState(TcpSocket::TcpStates_t old, TcpSocket::TcpStates_t state);
    void OnCwnd(uint32_t old, uint32_t cwnd);
    void OnSsThresh(uint32_t old, uint32_t ssthresh);
    void OnFlight(uint32_t old, uint32_t flight);
    void OnRtt(Time old, Time rtt);
    void OnDecision(const TcpRfc5681Decision& decision);
    void OnSend(Ptr<const Packet> payload, const TcpHeader& header, Ptr<const TcpSocketBase>);
    void OnReceive(Ptr<const Packet>, const TcpHeader& header, Ptr<const TcpSocketBase>);
    void Record(std::string_view event, std::string_view cause = {}, std::string_view clause = {});
    void ScheduleSample(std::size_t sink);
    void WriteSample(std::size_t sink);
    void Write(TraceFile& file,
               std::string_view event,
               std::string_view cause,
               std::string_view clause) const;

    std::vector<Sink> m_sinks;
    std::string m_connection; //!< The columns that name it.
    TcpSocket::TcpStates_t m_state{TcpSocket::CLOSED};
    uint32_t m_cwnd{0};
    uint32_t m_ssthresh{0};
    uint32_t m_flight{0};
    Time m_rtt;
    uint64_t m_delivered{0};
    std::optional<SequenceNumber32> m_unacknowledged; //!< Known once data has been sent.
    SequenceNumber32 m_endOfData;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_CONNECTION_LOG_H
