// SPDX-License-Identifier: GPL-2.0-only

// Whether the next ACK carries ECE. RFC 3168 repeats the echo of one mark until the sender answers
// with CWR, which survives lost ACKs but tells only of one mark in a round trip. DCTCP needs the
// share of marked bytes, so RFC 8257 lets ECE follow the mark of each segment.

#ifndef TCP_RFC5681_ECN_ECHO_H
#define TCP_RFC5681_ECN_ECHO_H

namespace ns3::rfc5681
{

class EcnEcho
{
  public:
    explicit EcnEcho(bool eachMark)
        : m_eachMark(eachMark)
    {
    }

    bool IsOn() const
    {
        return m_on;
    }

    /// [echo-each-mark] \return whether data with this mark must be acknowledged at once
    bool IsChange(bool marked) const
    {
        return m_eachMark && marked != m_on;
    }

    /// \param marked whether the segment has data in the window and is marked CE
    void OnSegment(bool hasData, bool marked, bool cwr)
    {
        if (!m_eachMark)
        {
            m_on = marked || (m_on && !cwr); // [ecn-echo]
        }
        else if (hasData)
        {
            m_on = marked;
        }
    }

  private:
    bool m_eachMark;
    bool m_on{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_ECN_ECHO_H
