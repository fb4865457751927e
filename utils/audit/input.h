// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_INPUT_H
#define TCP_RFC5681_AUDIT_INPUT_H

#include <cstdint>
#include <cstdio>
#include <stdexcept>
#include <string>

struct gzFile_s;

namespace ns3::rfc5681::audit
{

/// The input cannot be read. The text gives the cause, without the file's name.
struct InputError : std::runtime_error
{
    using std::runtime_error::runtime_error;
};

/// A file or standard input ("-"), unpacked if it is gzip.
class Input
{
  public:
    std::string magic;     ///< Up to four bytes from the start, which are still to be read.
    bool cutShort = false; ///< The gzip stream ended too soon.

    explicit Input(const std::string& path);
    ~Input();
    Input(const Input&) = delete;
    Input& operator=(const Input&) = delete;

    /// A stream of the bytes. The caller closes it. Throws if there are none.
    FILE* OpenStream();

    /// Throws if reading has failed for any cause but the file's end.
    void Check() const;

    /// How much has been read, from 0 to 1, or a negative number if the size is unknown.
    double Progress() const;

  private:
    long Read(char* buffer, std::size_t size);

    gzFile_s* m_file = nullptr;
    int m_plain = -1; ///< The descriptor under m_file, if it is a file that can be read anew.
    int64_t m_size = 0;
    std::size_t m_magicRead = 0;
    std::string m_buffer; ///< The stream's own is small.
    std::string m_error;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_INPUT_H
