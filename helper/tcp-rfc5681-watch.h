// SPDX-License-Identifier: GPL-2.0-only

// Finds the simulations, nodes and connections of a script that announces none of them. Nothing
// here schedules an event or draws a random number, so the script's results stay its own.

#ifndef TCP_RFC5681_WATCH_H
#define TCP_RFC5681_WATCH_H

#include "../model/base/segment.h"

#include "ns3/node.h"
#include "ns3/tcp-socket-base.h"

#include <functional>
#include <memory>

namespace ns3::rfc5681
{

/// Follows one simulation, from its first Internet stack on.
class SimulationWatcher
{
  public:
    virtual ~SimulationWatcher() = default;

    /// The node has just got its TCP, and has no socket yet.
    virtual void OnStack(Ptr<Node> node) = 0;

    /// Called in Simulator::Destroy(), when the nodes are gone, or else as the program exits.
    virtual void OnEnd() = 0;
};

/// Gives each simulation of this program a watcher. Call it while the library loads.
void WatchSimulations(std::function<std::unique_ptr<SimulationWatcher>()> make);

using SynListener = std::function<void(Ptr<TcpSocketBase> socket, const Segment& syn)>;

/// Calls `listener` for each SYN or SYN/ACK that a socket of the node sends, stock or not.
void WatchSyns(Ptr<Node> node, SynListener listener);

/// Reads the protected members of a stock socket. An accepted one gets its first values before a
/// trace sink can be connected, and has no getters for them.
struct Protected : TcpSocketBase
{
    static constexpr auto TCB = &Protected::m_tcb;
    static constexpr auto STATE = &Protected::m_state;
    static constexpr auto ALGORITHM = &Protected::m_congestionControl;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_WATCH_H
