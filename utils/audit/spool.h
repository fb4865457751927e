// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_SPOOL_H
#define TCP_RFC5681_AUDIT_SPOOL_H

#include <cerrno>
#include <cstdio>
#include <memory>
#include <ostream>
#include <string>
#include <system_error>
#include <vector>

namespace ns3::rfc5681::audit
{

/// Text that waits to be printed: a little in memory, the rest in a temporary file.
class Spool
{
  public:
    void Append(const std::string& text)
    {
        m_tail += text;
        if (m_tail.size() < CHUNK)
        {
            return;
        }
        if (!m_file)
        {
            m_file.reset(std::tmpfile());
        }
        Require(m_file &&
                std::fwrite(m_tail.data(), 1, m_tail.size(), m_file.get()) == m_tail.size());
        m_written += m_tail.size();
        m_tail.clear();
    }

    std::size_t Size() const
    {
        return m_written + m_tail.size();
    }

    void Commit()
    {
        m_kept = Size();
    }

    /// Drops what was appended since the last Commit().
    void Rollback()
    {
        if (m_kept < m_written)
        {
            Require(fseeko(m_file.get(), static_cast<off_t>(m_kept), SEEK_SET) == 0);
            m_written = m_kept;
        }
        m_tail.resize(m_kept - m_written);
    }

    void CopyTo(std::ostream& os)
    {
        Require(!m_file || fseeko(m_file.get(), 0, SEEK_SET) == 0);
        std::vector<char> buffer(CHUNK);
        for (std::size_t left = m_written; left > 0;)
        {
            const std::size_t count =
                std::fread(buffer.data(), 1, std::min(left, CHUNK), m_file.get());
            Require(count > 0);
            os.write(buffer.data(), static_cast<std::streamsize>(count));
            left -= count;
        }
        os << m_tail;
    }

  private:
    static constexpr std::size_t CHUNK = 1 << 16;

    static void Require(bool success)
    {
        if (!success)
        {
            throw std::system_error(errno,
                                    std::generic_category(),
                                    "a temporary file for the report");
        }
    }

    std::unique_ptr<FILE, int (*)(FILE*)> m_file{nullptr, std::fclose};
    std::size_t m_written = 0;
    std::size_t m_kept = 0;
    std::string m_tail;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_SPOOL_H
