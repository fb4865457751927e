// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_CLAUSES_H
#define TCP_RFC5681_CLAUSES_H

#include "ns3/tcp-rfc5681-requirement.h"

#include <array>
#include <cstddef>

namespace ns3
{

/**
 * \ingroup tcp-rfc5681
 * A requirement of RFC 5681 itself: a view of the first rows of TcpRfc5681Requirement's table.
 */
struct TcpRfc5681Clause : TcpRfc5681Requirement
{
    static constexpr std::size_t COUNT = ONE_ACK_PER_SEGMENT + 1; //!< Number of clauses.

    /// \return every clause, in the order of Key
    static const std::array<TcpRfc5681Clause, COUNT>& All()
    {
        static const auto clauses = [] {
            std::array<TcpRfc5681Clause, COUNT> rows{};
            for (std::size_t key = 0; key < COUNT; ++key)
            {
                rows[key] = {TcpRfc5681Requirement::All()[key]};
            }
            return rows;
        }();
        return clauses;
    }

    /**
     * \param key a clause of RFC 5681
     * \return its row
     */
    static const TcpRfc5681Clause& Get(Key key)
    {
        return All().at(key);
    }
};

} // namespace ns3

#endif // TCP_RFC5681_CLAUSES_H
