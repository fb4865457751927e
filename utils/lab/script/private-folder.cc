// SPDX-License-Identifier: GPL-2.0-only

// A script reads and writes files by relative paths, and many copies of it run at once. The lab
// starts each in a folder of its own under "mirror", which holds links to the user's files. Reading
// follows them. The C library's calls that could write through one come here first, and the link is
// replaced: a file's by a copy, and a folder's by a folder of further links.

#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <dlfcn.h>
#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <utility>

namespace
{

namespace fs = std::filesystem;

bool
IsUnder(const fs::path& path, const fs::path& folder)
{
    return (path.native() + '/').rfind(folder.native() + '/', 0) == 0;
}

void
ReplaceLink(const fs::path& link, const fs::path& target, bool withContents)
{
    if (fs::is_directory(target))
    {
        fs::remove(link);
        fs::create_directory(link);
        for (const auto& entry : fs::directory_iterator(target))
        {
            fs::create_symlink(entry.path(), link / entry.path().filename());
        }
    }
    else if (fs::is_regular_file(target))
    {
        fs::remove(link);
        withContents ? void(fs::copy_file(target, link)) : void(std::ofstream(link));
    }
}

enum Use
{
    AS_FOLDER, //!< Its name is made or removed, or it is entered.
    TO_CHANGE,
    TO_REPLACE,
};

void
Unshare(const fs::path& folder, const fs::path& path, Use use)
{
    const fs::path mirror = folder / "mirror";
    fs::path reached;
    for (auto part = path.begin(); part != path.end();)
    {
        reached = *part == ".." ? reached.parent_path() : *part == "." ? reached : reached / *part;
        const bool last = ++part == path.end();
        if (std::error_code none; IsUnder(reached, mirror) && fs::is_symlink(reached, none))
        {
            const fs::path target = fs::read_symlink(reached);
            if (target.is_absolute() && !IsUnder(target, mirror) &&
                (fs::is_directory(target) || (last && use != AS_FOLDER)))
            {
                ReplaceLink(reached, target, use == TO_CHANGE);
            }
        }
    }
    if (use != AS_FOLDER && !IsUnder(reached, folder) && !IsUnder(reached, "/dev") &&
        !IsUnder(reached, "/proc"))
    {
        std::ofstream(folder / "outside", std::ios::app) << reached.native() << '\n';
    }
}

void
Prepare(int base, const char* path, Use use)
{
    static thread_local bool busy = false;
    const char* folder = std::getenv("TCP_RFC5681_LAB_SCRIPT");
    if (folder == nullptr || path == nullptr || std::exchange(busy, true))
    {
        return;
    }
    const int before = errno;
    try
    {
        std::error_code none;
        const fs::path start =
            base == AT_FDCWD ? fs::current_path(none)
                             : fs::read_symlink("/proc/self/fd/" + std::to_string(base), none);
        Unshare(folder, start / path, use);
    }
    catch (const fs::filesystem_error& error)
    {
        std::cerr << "the lab cannot give this run its own " << path << ": "
                  << error.code().message() << std::endl;
        std::_Exit(1);
    }
    errno = before;
    busy = false;
}

/// The C library's own function of that name.
template <typename Result, typename... Arguments>
Result
CallNext(const char* name, Arguments... arguments)
{
    return reinterpret_cast<Result (*)(Arguments...)>(dlsym(RTLD_NEXT, name))(arguments...);
}

int
OpenAt(int base, const char* path, int flags, va_list rest)
{
    const bool hasMode = (flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE;
    const mode_t mode = hasMode ? va_arg(rest, mode_t) : 0;
    if ((flags & O_ACCMODE) != O_RDONLY || (flags & O_CREAT) != 0)
    {
        Prepare(base, path, (flags & O_TRUNC) != 0 ? TO_REPLACE : TO_CHANGE);
    }
    static const auto NEXT =
        reinterpret_cast<int (*)(int, const char*, int, ...)>(dlsym(RTLD_NEXT, "openat64"));
    return NEXT(base, path, flags, mode);
}

void
PrepareStream(const char* path, const char* mode)
{
    if (std::strpbrk(mode, "wa+") != nullptr)
    {
        Prepare(AT_FDCWD, path, mode[0] == 'w' ? TO_REPLACE : TO_CHANGE);
    }
}

} // namespace

// The labels give these the C library's names, which its headers may define as inline functions.
// NOLINTBEGIN(cert-dcl50-cpp)
extern "C"
{
    int LabOpen(const char* path, int flags, ...) __asm__("open");
    int LabOpenAt(int base, const char* path, int flags, ...) __asm__("openat");
    std::FILE* LabFopen(const char* path, const char* mode) __asm__("fopen");
    std::FILE* LabFreopen(const char* path, const char* mode, std::FILE* file) __asm__("freopen");
    int LabCreat(const char* path, mode_t mode) __asm__("creat");
    int LabMkdir(const char* path, mode_t mode) __asm__("mkdir");
    int LabChdir(const char* path) __asm__("chdir");
    int LabRemove(const char* path) __asm__("remove");
    int LabUnlink(const char* path) __asm__("unlink");
    int LabUnlinkAt(int base, const char* path, int flags) __asm__("unlinkat");
    int LabRename(const char* from, const char* to) __asm__("rename");
    int LabRenameAt2(int fromBase,
                     const char* from,
                     int toBase,
                     const char* to,
                     unsigned flags) __asm__("renameat2");

    [[gnu::alias("open")]] int LabOpen64(const char*, int, ...) __asm__("open64");
    [[gnu::alias("openat")]] int LabOpenAt64(int, const char*, int, ...) __asm__("openat64");
    [[gnu::alias("fopen")]] std::FILE* LabFopen64(const char*, const char*) __asm__("fopen64");
    [[gnu::alias("creat")]] int LabCreat64(const char*, mode_t) __asm__("creat64");
    [[gnu::alias("freopen")]] std::FILE* LabFreopen64(const char*,
                                                      const char*,
                                                      std::FILE*) __asm__("freopen64");
}

int
LabOpen(const char* path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    const int file = OpenAt(AT_FDCWD, path, flags, rest);
    va_end(rest);
    return file;
}

int
LabOpenAt(int base, const char* path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    const int file = OpenAt(base, path, flags, rest);
    va_end(rest);
    return file;
}

// NOLINTEND(cert-dcl50-cpp)

std::FILE*
LabFopen(const char* path, const char* mode)
{
    PrepareStream(path, mode);
    return CallNext<std::FILE*>("fopen64", path, mode);
}

std::FILE*
LabFreopen(const char* path, const char* mode, std::FILE* file)
{
    PrepareStream(path, mode);
    return CallNext<std::FILE*>("freopen64", path, mode, file);
}

int
LabCreat(const char* path, mode_t mode)
{
    return LabOpen(path, O_CREAT | O_WRONLY | O_TRUNC, mode);
}

int
LabMkdir(const char* path, mode_t mode)
{
    Prepare(AT_FDCWD, path, AS_FOLDER);
    return CallNext<int>("mkdir", path, mode);
}

int
LabChdir(const char* path)
{
    Prepare(AT_FDCWD, path, AS_FOLDER);
    return CallNext<int>("chdir", path);
}

int
LabRemove(const char* path)
{
    Prepare(AT_FDCWD, path, AS_FOLDER);
    return CallNext<int>("remove", path);
}

int
LabUnlink(const char* path)
{
    return LabUnlinkAt(AT_FDCWD, path, 0);
}

int
LabUnlinkAt(int base, const char* path, int flags)
{
    Prepare(base, path, AS_FOLDER);
    return CallNext<int>("unlinkat", base, path, flags);
}

int
LabRename(const char* from, const char* to)
{
    return LabRenameAt2(AT_FDCWD, from, AT_FDCWD, to, 0);
}

int
LabRenameAt2(int fromBase, const char* from, int toBase, const char* to, unsigned flags)
{
    Prepare(fromBase, from, AS_FOLDER);
    Prepare(toBase, to, AS_FOLDER);
    return CallNext<int>("renameat2", fromBase, from, toBase, to, flags);
}
