// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SCRIPT_HOST_H
#define TCP_RFC5681_SCRIPT_HOST_H

#include "script-wire.h"

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace ns3::rfc5681::test::script
{

/// Attribute values by name.
using Settings = std::map<std::string, std::string>;

/// Which TCP a host runs.
enum class Tcp
{
    RFC5681,
    STOCK, //!< ns-3's NewReno, as near to RFC 5681 as its attributes go.
};

/// One report of the Decision trace source.
struct Decided
{
    double ms;
    std::string kind; //!< "window", "now" or "later".
    std::string cause;
    std::string clause;
    int64_t sequence;
    int64_t cwnd;
    int64_t ssthresh;
    int64_t flight;
};

/// What the trace sources and the application's callbacks have shown so far.
struct Observed
{
    int64_t cwnd = -1;
    int64_t ssthresh = -1;
    int64_t flight = 0;
    int64_t rtoMs = -1;
    int64_t sent = 0;     //!< The sum of the DataSent callbacks.
    int64_t received = 0; //!< Bytes that the application has read.
    bool garbled = false; //!< Some of them were not Content().
    std::string state = "CLOSED";
    std::vector<Decided> decisions;
    /// How often each callback came: "connected", "refused", "closed", "error".
    std::map<std::string, int64_t> told;
};

/**
 * A node with one connection and an application that writes and checks Content(). The test is its
 * network. Unless the settings differ, SMSS is 1000 and the send buffer is 4 MB.
 */
class Host
{
  public:
    /// `transmit` gets each IP packet at the instant that the node sends it.
    Host(End end, Tcp tcp, Settings settings, std::function<void(const Bytes&)> transmit);
    ~Host();

    void Connect();
    void Listen();
    /// Writes as much as the socket takes, and the rest as room appears.
    void Write(int64_t bytes);
    /// The application reads whatever arrives, unless this is turned off.
    void KeepReading(bool on);
    void Read(int64_t bytes);
    void Close();
    void ShutdownSend();

    /// Hands the node an IP packet after `ms`.
    void Deliver(const Bytes& packet, double ms);

    /// Has the auditor watch this host, as it does `other` if that is given.
    void Audit(const Host* other = nullptr);
    /// The clauses that the auditor says this host broke, but for those that its settings give up.
    std::string Faults() const;

    const Observed& Seen() const;
    /// The sockets that the node's TCP still holds, a listener aside.
    int64_t Sockets() const;
    bool HasErrno() const;

  private:
    class Impl; // keeps ns-3's headers out of the suites
    std::unique_ptr<Impl> m_impl;
};

/// The simulated time.
double NowMs();

/// Runs the simulation for `ms`.
void RunFor(double ms);

} // namespace ns3::rfc5681::test::script

#endif // TCP_RFC5681_SCRIPT_HOST_H
