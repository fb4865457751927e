// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_STREAMS_H
#define TCP_RFC5681_LAB_STREAMS_H

#include "ns3/random-variable-stream.h"

namespace ns3::rfc5681::lab
{

/// What a random stream decides. Fixed numbers give every TCP the same luck under one seed.
enum Purpose
{
    // Of a flow.
    START_TIME,
    LOSS,
    REORDERING,
    ARRIVALS,
    ACK_LOSS,
    SIZES,
    // Of a link.
    LINK_LOSS,
    LINK_DELAY,
};

constexpr int64_t QUEUE_STREAM = 100; //!< Plus the number of the link's direction.

/// The stream of a flow or a link.
inline Ptr<UniformRandomVariable>
CreateStream(std::size_t owner, Purpose purpose)
{
    const auto number = static_cast<int64_t>(owner);
    auto stream = CreateObject<UniformRandomVariable>();
    stream->SetStream(purpose < ACK_LOSS ? 1000 + number * ACK_LOSS + purpose
                                         : purpose * int64_t{1000000} + number);
    return stream;
}

/// Something that happens to each packet with the same probability.
class Chance
{
  public:
    Chance(double probability, std::size_t owner, Purpose purpose)
        : m_probability(probability),
          m_stream(probability > 0 ? CreateStream(owner, purpose) : nullptr)
    {
    }

    bool IsPossible() const
    {
        return m_probability > 0;
    }

    bool Happens()
    {
        return IsPossible() && m_stream->GetValue() < m_probability;
    }

  private:
    double m_probability;
    Ptr<UniformRandomVariable> m_stream;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_STREAMS_H
