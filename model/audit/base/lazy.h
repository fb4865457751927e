// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_BASE_LAZY_H
#define TCP_RFC5681_AUDIT_BASE_LAZY_H

#include <memory>

namespace ns3::rfc5681::audit
{

/// Like std::optional, but takes no room while it is empty.
template <typename T>
class Lazy : public std::unique_ptr<T>
{
  public:
    Lazy() = default;

    Lazy(const Lazy& other)
        : std::unique_ptr<T>(other ? std::make_unique<T>(*other) : nullptr)
    {
    }

    /// Makes the value from these, unless there is one.
    template <typename... Arguments>
    T& Get(Arguments&&... arguments)
    {
        if (!*this)
        {
            this->reset(new T{std::forward<Arguments>(arguments)...});
        }
        return **this;
    }
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_BASE_LAZY_H
