// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_FORCED_TCP_H
#define TCP_RFC5681_LAB_FORCED_TCP_H

#include "../scenario/tcp-choice.h"

#include "ns3/tcp-socket-base.h"

#include <typeindex>

namespace ns3::rfc5681::lab
{

/// Makes every socket that a script asks a node for, and checks that its connections run that TCP.
class ForcedTcp
{
  public:
    /// Refuses a TCP or an attribute that this program does not have.
    explicit ForcedTcp(const Record& flow);

    void Install(Node& node);

    /// Ends the run if a socket that sends its SYN or SYN/ACK is another TCP's.
    void CheckSocket(const TcpSocketBase& socket);

    /// Ends the run if a socket that sends data has another algorithm.
    void CheckAlgorithm(const TcpSocketBase& socket) const;

  private:
    /// What the first socket was when it was handed to the script.
    struct Model
    {
        TypeId socket;
        TypeId algorithm;
        std::type_index algorithmClass;
        std::map<std::string, std::string> attributes;
    };

    Ptr<Socket> CreateSocket(Node& node);

    /// The present values of the attributes that the lab sets.
    std::map<std::string, std::string> ReadAttributes(const TcpSocketBase& socket) const;

    bool m_stock;
    std::set<std::string> m_given; //!< Those attributes' names.
    std::optional<TcpChoice> m_choice;
    std::optional<Model> m_model;
    std::set<std::string> m_changed; //!< Attributes that the script set again on some socket.
    std::set<uint32_t> m_nodes;      //!< Those that have had a socket.
};

/// Ends the run, and tells the lab that its request is the cause and not the script.
[[noreturn]] void RefuseRequest(const std::string& message);

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_FORCED_TCP_H
