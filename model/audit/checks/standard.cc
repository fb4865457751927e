// SPDX-License-Identifier: GPL-2.0-only

#include "standard.h"

namespace ns3::rfc5681::audit
{

const std::vector<Standard>&
Standard::All()
{
    const auto bits = [](auto... rules) { return ((uint64_t{1} << rules) | ...); };
    const uint64_t clauses = bits(Clause::COUNT) - 1;
    const uint64_t since2581 = bits(Clause::INITIAL_WINDOW_AFTER_SYN_LOSS,
                                    Clause::PATH_MTU,
                                    Clause::BYTE_COUNTING,
                                    Clause::REPEAT_TIMEOUT,
                                    Clause::LIMITED_TRANSMIT,
                                    Clause::LIMITED_TRANSMIT_SACK);
    static const std::vector<Standard> table{{"rfc5681", clauses, false, false},
                                             {"rfc2581", clauses & ~since2581, true, false},
                                             {"modern", bits(RULES) - 1, false, true}};
    return table;
}

const Standard*
Standard::Find(std::string_view name)
{
    const auto found = std::find_if(All().begin(), All().end(), [name](const Standard& standard) {
        return standard.name == name;
    });
    return found == All().end() ? nullptr : &*found;
}

} // namespace ns3::rfc5681::audit
