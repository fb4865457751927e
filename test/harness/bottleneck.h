// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_BOTTLENECK_H
#define TCP_RFC5681_BOTTLENECK_H

#include "talker.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::rfc5681::test
{

/// One bulk flow through a drop-tail queue, with like settings on this socket and on ns-3's own.
class Bottleneck
{
  public:
    static constexpr uint32_t SMSS = 1000;

    struct Path
    {
        double segmentsPerSecond{500};
        double rtt{0.04};  //!< In seconds, with an empty queue.
        double limit{40};  //!< Of the queue, in segments.
        double loss{0};    //!< Of new segments. Every run loses the same ones.
        double markAt{-1}; //!< The queue from which on segments get CE, if not negative.
    };

    /// What a data segment met.
    struct Arrival
    {
        double time;
        double queue;
        uint32_t flight; //!< Segments outstanding, itself included.
    };

    /// Both nodes start with stock sockets, whose SocketType is `algorithm`.
    Bottleneck(const std::string& algorithm, const Path& first);

    /// Gives a node this TCP with that algorithm. Node 0 sends.
    /// \param setting an attribute of the helper and its value
    void Install(uint32_t node,
                 const std::pair<std::string, std::string>& setting = {"Preset", "Modern"}) const;

    /// \return the goodput after `warmUp`, as a share of the link's rate
    double Run(double seconds, double warmUp = 0);

    /// \return the mean of the queues that segments met after the warm-up
    double MeanQueue() const;

    std::function<bool()> loses; //!< Asked for each data segment, if it is set.
    Path path;                   //!< Its rate may change during a run.
    Link link;
    Talker client;
    Talker server;
    std::vector<Arrival> arrivals; //!< After the warm-up.
    uint32_t overflows{0};         //!< Drops by the queue, after the warm-up.

  private:
    void Carry(Crossing& crossing);

    double m_warmUp{0};
    double m_idleAt{0};
    SequenceNumber32 m_acked;
    std::optional<SequenceNumber32> m_highest;
    std::mt19937 m_random{1}; // NOLINT(cert-msc32-c,cert-msc51-cpp)
};

} // namespace ns3::rfc5681::test

#endif // TCP_RFC5681_BOTTLENECK_H
