// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_PROGRESS_H
#define TCP_RFC5681_AUDIT_PROGRESS_H

#include "audit-file.h"

#include <chrono>
#include <iostream>
#include <unistd.h>

namespace ns3::rfc5681::audit
{

/// A line on a terminal's standard error, once a file has taken a while.
class Progress
{
  public:
    ~Progress()
    {
        if (m_shown)
        {
            std::cerr << "\r\033[K";
        }
    }

    void Show(const FileSummary& file, double share)
    {
        const auto now = std::chrono::steady_clock::now();
        if (m_terminal && now - m_last > std::chrono::milliseconds(250))
        {
            m_last = now;
            m_shown = true;
            std::cerr << "\r\033[K" << Printable(file.name) << ": " << file.frames << " frames"
                      << (share < 0 ? ""
                                    : ", " + std::to_string(static_cast<int>(share * 100)) + "%");
        }
    }

  private:
    bool m_terminal = isatty(STDERR_FILENO) != 0;
    bool m_shown = false;
    std::chrono::steady_clock::time_point m_last = std::chrono::steady_clock::now();
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_PROGRESS_H
