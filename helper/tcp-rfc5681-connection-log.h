// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_CONNECTION_LOG_H
#define TCP_RFC5681_CONNECTION_LOG_H

#include "ns3/tcp-rfc5681-decision.h"
#include "ns3/tcp-socket-base.h"

#include <memory>
#include <ostream>

namespace ns3::rfc5681
{

/// Writes a CSV row for each change in the socket that it is aggregated to, stock or not.
class ConnectionLog : public Object
{
  public:
    static TypeId GetTypeId();
    static void WriteHeader(std::ostream& os);

    /// Records a socket that is sending its SYN or SYN/ACK in `out`, from now on.
    static void Follow(Ptr<TcpSocketBase> socket, const std::shared_ptr<std::ostream>& out);

  private:
    void Connect(TcpSocketBase& socket);
    void OnState(TcpSocket::TcpStates_t old, TcpSocket::TcpStates_t state);
    void OnCwnd(uint32_t old, uint32_t cwnd);
    void OnSsThresh(uint32_t old, uint32_t ssthresh);
    void OnFlight(uint32_t old, uint32_t flight);
    void OnRtt(Time old, Time rtt);
    void OnDecision(const TcpRfc5681Decision& decision);
    void Write(std::string_view event, std::string_view cause = {}, std::string_view clause = {});

    std::vector<std::shared_ptr<std::ostream>> m_files;
    std::string m_connection; //!< The columns that name it.
    TcpSocket::TcpStates_t m_state{TcpSocket::CLOSED};
    uint32_t m_cwnd{0};
    uint32_t m_ssthresh{0};
    uint32_t m_flight{0};
    Time m_rtt;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_CONNECTION_LOG_H
