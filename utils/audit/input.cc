// SPDX-License-Identifier: GPL-2.0-only

#include "input.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#ifdef __linux__
#include <stdio_ext.h>
#endif

namespace ns3::rfc5681::audit
{

Input::Input(const std::string& path)
{
    const int descriptor = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY);
    if (descriptor < 0)
    {
        throw InputError(std::strerror(errno));
    }
    struct stat status = {};
    m_size = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
    m_plain = m_size > 0 && path != "-" ? descriptor : -1;
    const bool terminal = isatty(descriptor) != 0;
    m_file = terminal ? nullptr : gzdopen(descriptor, "rb");
    if (m_file == nullptr)
    {
        close(descriptor);
        throw InputError(terminal ? "it is a terminal, not a capture" : "out of memory");
    }
    gzbuffer(m_file, 1 << 15);
    std::array<char, 4> first{};
    magic.assign(first.data(), std::max(0L, Read(first.data(), first.size())));
}

Input::~Input()
{
    gzclose(m_file);
}

long
Input::Read(char* buffer, std::size_t size)
{
    if (m_magicRead < magic.size())
    {
        const std::size_t count = magic.copy(buffer, size, m_magicRead);
        m_magicRead += count;
        return static_cast<long>(count);
    }
    const int count =
        gzread(m_file, buffer, static_cast<unsigned>(std::min<std::size_t>(size, 1 << 20)));
    int code = Z_OK;
    gzerror(m_file, &code);
    cutShort = cutShort || code == Z_BUF_ERROR;
    if (code != Z_OK && code != Z_BUF_ERROR && m_error.empty())
    {
        m_error = code == Z_ERRNO ? std::strerror(errno) : "the gzip data is damaged";
    }
    return count;
}

FILE*
Input::OpenStream()
{
    Check();
    if (magic.empty())
    {
        throw InputError("the file is empty");
    }
    const auto read = [](void* self, char* buffer, auto size) {
        return static_cast<std::make_signed_t<decltype(size)>>(
            static_cast<Input*>(self)->Read(buffer, size));
    };
    // The C library reads a plain file faster than it reads through a callback.
    const bool plain = m_plain >= 0 && gzdirect(m_file) != 0 && lseek(m_plain, 0, SEEK_SET) == 0;
#ifdef __linux__
    FILE* stream = plain ? fdopen(dup(m_plain), "rb")
                         : fopencookie(this, "r", {read, nullptr, nullptr, nullptr});
#else
    FILE* stream =
        plain ? fdopen(dup(m_plain), "rb") : funopen(this, read, nullptr, nullptr, nullptr);
#endif
    if (stream == nullptr)
    {
        throw InputError(std::strerror(errno));
    }
    m_buffer.resize(1 << 16);
    std::setvbuf(stream, m_buffer.data(), _IOFBF, m_buffer.size());
#ifdef __linux__
    __fsetlocking(stream, FSETLOCKING_BYCALLER); // Taking a lock for each record is dear.
#endif
    return stream;
}

void
Input::Check() const
{
    if (!m_error.empty())
    {
        throw InputError(m_error);
    }
}

double
Input::Progress() const
{
    return m_size > 0 ? static_cast<double>(gzoffset(m_file)) / static_cast<double>(m_size) : -1;
}

} // namespace ns3::rfc5681::audit
