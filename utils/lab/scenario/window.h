// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_WINDOW_H
#define TCP_RFC5681_LAB_WINDOW_H

#include "ns3/boolean.h"
#include "ns3/socket.h"
#include "ns3/string.h"
#include "ns3/tcp-socket-state.h"

namespace ns3::rfc5681::lab
{

/// A sender's window, as its trace sources last gave it.
struct Window
{
    explicit Window(Ptr<Socket> socket)
    {
        // A stock socket has no such attribute, and traces cwnd without inflation.
        StringValue recovery;
        BooleanValue sack;
        socket->GetAttribute("Sack", sack);
        inflates = socket->GetAttributeFailSafe("Recovery", recovery) &&
                   (recovery.Get() == "Reno" || recovery.Get() == "NewReno" || !sack.Get());
    }

    /// What fast recovery adds to cwnd stands for segments that have left the network.
    uint32_t WithoutInflation() const
    {
        return inflates && state == TcpSocketState::CA_RECOVERY ? ssthresh : cwnd;
    }

    bool inflates;
    uint32_t cwnd{0};
    uint32_t ssthresh{UINT32_MAX};
    TcpSocketState::TcpCongState_t state{TcpSocketState::CA_OPEN};
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_WINDOW_H
