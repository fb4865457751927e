// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_INSIDES_H
#define TCP_RFC5681_LAB_INSIDES_H

#include "ns3/tcp-congestion-ops.h"
#include "ns3/tcp-socket-base.h"

namespace ns3::rfc5681::lab
{

/// Reads what a socket has no getter for.
struct Insides : TcpSocketBase
{
    static Ptr<TcpSocketState> StateOf(const Ptr<Socket>& socket)
    {
        return dynamic_cast<TcpSocketBase&>(*socket).*&Insides::m_tcb;
    }

    static Ptr<TcpCongestionOps> AlgorithmOf(const Ptr<Socket>& socket)
    {
        return dynamic_cast<TcpSocketBase&>(*socket).*&Insides::m_congestionControl;
    }
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_INSIDES_H
