// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_BASE_QUEUE_H
#define TCP_RFC5681_AUDIT_BASE_QUEUE_H

#include <cstddef>
#include <vector>

namespace ns3::rfc5681::audit
{

/// First in, first out. Unlike std::deque it takes no memory while it has never been used, which
/// counts with many connections open.
template <typename T>
class Queue
{
  public:
    bool Empty() const
    {
        return m_head == m_items.size();
    }

    std::size_t Size() const
    {
        return m_items.size() - m_head;
    }

    const T& Front() const
    {
        return m_items[m_head];
    }

    T& At(std::size_t index)
    {
        return m_items[m_head + index];
    }

    const T* begin() const
    {
        return m_items.data() + m_head;
    }

    const T* end() const
    {
        return m_items.data() + m_items.size();
    }

    T& Back()
    {
        return m_items.back();
    }

    void Push(const T& item)
    {
        m_items.push_back(item);
    }

    void Pop()
    {
        if (++m_head * 2 >= m_items.size())
        {
            m_items.erase(m_items.begin(), m_items.begin() + static_cast<std::ptrdiff_t>(m_head));
            m_head = 0;
        }
    }

    void Clear()
    {
        m_items.clear();
        m_head = 0;
    }

  private:
    std::vector<T> m_items;
    std::size_t m_head = 0;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_BASE_QUEUE_H
