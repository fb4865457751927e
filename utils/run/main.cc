// SPDX-License-Identifier: GPL-2.0-only

// tcp-rfc5681-run gives this TCP to a program that was not linked with it. It preloads the library,
// and sets ns3::Node::TcpRfc5681 through NS_ATTRIBUTE_DEFAULT. The library writes to a file once a
// node has the TCP. So the launcher can tell when that never happened, even if PROGRAM is a wrapper
// that starts the simulation and other programs too.

#include "child.h"

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <map>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>

namespace
{

namespace fs = std::filesystem;

constexpr const char* SWITCH = "ns3::Node::TcpRfc5681=";
constexpr const char* ALGORITHM = "ns3::Node::TcpRfc5681Algorithm=";
constexpr const char* PRESETS = "BySocketType|Auto|Off|Rfc5681|Rfc2581|Modern|Linux";
constexpr const char* STANDARDS = "Rfc5681|Rfc2581|Modern";
constexpr const char* USAGE = "Usage: tcp-rfc5681-run [OPTION ...] PROGRAM [ARGUMENT ...]\n";
constexpr int BAD_USAGE = 2;

using Options = std::map<std::string, std::optional<std::string>>;

/// \return the rest of `text`, if it starts with `prefix`
std::optional<std::string>
After(const std::string& prefix, const std::string& text)
{
    return text.rfind(prefix, 0) == 0 ? std::optional(text.substr(prefix.size())) : std::nullopt;
}

/// Refuses a name that is none of `names`, which have bars between them.
void
CheckName(const std::string& what, const std::string& name, const std::string& names)
{
    if (name.find('|') != std::string::npos ||
        ("|" + names + "|").find("|" + name + "|") == std::string::npos)
    {
        throw std::runtime_error("there is no " + what + " \"" + name + "\". There are " + names +
                                 ".");
    }
}

std::string
Variable(const char* name)
{
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

void
Append(const char* name, const std::string& entry)
{
    const std::string old = Variable(name);
    setenv(name, (old.empty() ? entry : old + ":" + entry).c_str(), 1);
}

void
Preload()
{
    const fs::path installed =
        fs::read_symlink("/proc/self/exe").parent_path() / TCP_RFC5681_INSTALLED_LIBRARY;
    const fs::path library =
        fs::exists(installed) ? installed.lexically_normal() : TCP_RFC5681_BUILT_LIBRARY;
    if (!fs::exists(library))
    {
        throw std::runtime_error("cannot find the library " + installed.string());
    }
    if (library.string().find_first_of(":;") != std::string::npos)
    {
        throw std::runtime_error("cannot preload from a path with : or ; in it, as " +
                                 library.string() + " is");
    }
    // A space ends an entry of LD_PRELOAD, but not one of LD_LIBRARY_PATH.
    const bool hasSpace = library.string().find(' ') != std::string::npos;
    if (hasSpace)
    {
        Append("LD_LIBRARY_PATH", library.parent_path());
    }
    Append("LD_PRELOAD", hasSpace ? library.filename() : library);
}

/// Sets an attribute of Node, and keeps the user's other defaults.
/// \param key the attribute's name and "="
/// \return its value, from the option, the program's arguments, the environment or `fallback`
std::string
SetDefault(const std::string& key,
           std::optional<std::string> chosen,
           const std::string& fallback,
           char** command)
{
    // ns-3 lets the environment win over the command line, which would then be ignored in silence.
    for (char** word = command + 1; *word != nullptr; ++word)
    {
        if (const auto named = After("--" + key, *word))
        {
            if (chosen && chosen != named)
            {
                throw std::runtime_error(*chosen + " contradicts " + *word);
            }
            chosen = named;
        }
    }
    std::string all;
    std::istringstream entries(Variable("NS_ATTRIBUTE_DEFAULT"));
    for (std::string entry; std::getline(entries, entry, ';');)
    {
        if (const auto named = After(key, entry))
        {
            chosen = chosen.value_or(*named);
        }
        else if (!entry.empty())
        {
            all += ";" + entry;
        }
    }
    std::string value = chosen.value_or(fallback);
    if (value.find(';') != std::string::npos)
    {
        throw std::runtime_error("\"" + value + "\" is no name.");
    }
    if (!value.empty())
    {
        setenv("NS_ATTRIBUTE_DEFAULT", (key + value + all).c_str(), 1);
    }
    return value;
}

/// \return the empty file to which the library will write
fs::path
MakeMark(const char* variable)
{
    std::string path = fs::absolute(fs::temp_directory_path() / "tcp-rfc5681-run.XXXXXX");
    const int file = mkstemp(path.data());
    if (file < 0)
    {
        throw std::system_error(errno, std::generic_category(), "cannot create " + path);
    }
    close(file);
    setenv(variable, path.c_str(), 1);
    return path;
}

/// Removes a file of MakeMark(). \return whether nothing was written to it
bool
WasUnmarked(const fs::path& mark)
{
    std::error_code gone;
    const bool empty = fs::file_size(mark, gone) == 0;
    fs::remove(mark, gone);
    return empty;
}

void
AskForTrace(const std::string& name)
{
    // The program may change its folder.
    const fs::path path = fs::absolute(name);
    if (fs::is_directory(path))
    {
        throw std::runtime_error("--trace needs a file, and " + name + " is a folder.");
    }
    if (access((fs::exists(path) ? path : path.parent_path()).c_str(), W_OK) != 0)
    {
        throw std::system_error(errno, std::generic_category(), "cannot write " + name);
    }
    // With the file's name forgotten, the next word is the program.
    if (access(path.c_str(), X_OK) == 0 && path.extension() != ".csv")
    {
        throw std::runtime_error("--trace would overwrite the program " + name +
                                 ". Give it the name of a CSV file.");
    }
    setenv("TCP_RFC5681_RUN_TRACE", path.c_str(), 1);
}

void
AskForAudit(std::string standard, const std::string& preset)
{
    if (standard.empty())
    {
        const bool modern = preset == "Auto" || preset == "Modern" || preset == "Linux";
        standard = modern ? "Modern" : preset == "Rfc2581" ? preset : "Rfc5681";
    }
    CheckName("standard", standard, STANDARDS);
    setenv("TCP_RFC5681_RUN_AUDIT", standard.c_str(), 1);
}

[[noreturn]] void
Launch(const Options& options, char** command)
{
    const std::string preset = SetDefault(SWITCH, options.at("--preset"), "Auto", command);
    CheckName("preset", preset, PRESETS);
    SetDefault(ALGORITHM, options.at("--algorithm"), "", command);
    const bool on = preset != "Off" && preset != "BySocketType";
    const std::optional<std::string>& trace = options.at("--trace");
    const std::optional<std::string>& audit = options.at("--audit");
    if (trace)
    {
        AskForTrace(*trace);
    }
    if (audit)
    {
        AskForAudit(*audit, preset);
    }
    Preload();
    const fs::path mark = MakeMark("TCP_RFC5681_RUN_MARK");
    const fs::path counter = trace || audit ? MakeMark("TCP_RFC5681_RUN_COUNTER") : "";
    const int status = launcher::RunChild(command);
    const bool unmarked = WasUnmarked(mark);
    const bool unwatched = (trace || audit) && WasUnmarked(counter);
    const bool ran = WIFEXITED(status) && WEXITSTATUS(status) != launcher::NOT_FOUND &&
                     WEXITSTATUS(status) != launcher::CANNOT_RUN;
    if (ran && (unwatched || (on && unmarked)))
    {
        std::cerr << "tcp-rfc5681-run: warning: "
                  << (unwatched ? "nothing was traced or audited. " : "no node got this TCP. ")
                  << command[0]
                  << " ran no simulation with an Internet stack, or it does not use the shared "
                     "ns-3 libraries that this launcher was built with.\n";
    }
    launcher::EndLike(status);
}

} // namespace

int
main(int /* argc */, char* argv[])
try
{
    Options options{{"--preset", {}}, {"--algorithm", {}}, {"--trace", {}}, {"--audit", {}}};
    char** word = argv + 1;
    while (*word != nullptr && **word == '-')
    {
        const std::string option = *word++;
        if (option == "--")
        {
            break;
        }
        if (option == "--help" || option == "-h")
        {
            std::cout << USAGE << "\nRuns an ns-3 program, unedited, with the TCP of tcp-rfc5681 "
                      << "on every node.\n\n  --preset NAME     " << PRESETS
                      << " (default: Auto)\n"
                         "                    Auto is Modern, but Rfc5681 for the algorithm "
                         "ns3::TcpRfc5681.\n"
                         "  --algorithm NAME  a TypeId such as ns3::TcpVegas, which wins over the "
                         "program's choice\n"
                         "  --trace FILE      write every connection's changes to this CSV file\n"
                         "  --audit[=NAME]    print the auditor's report on standard error, by the "
                         "standard\n"
                         "                    "
                      << STANDARDS
                      << " (default: the preset's)\n"
                         "  --version         print the version\n";
            return 0;
        }
        if (option == "--version")
        {
            std::cout << "tcp-rfc5681-run " TCP_RFC5681_VERSION "\n";
            return 0;
        }
        if (option == "--audit")
        {
            options.at(option) = "";
            continue;
        }
        const std::size_t equals = option.find('=');
        const auto known = options.find(option.substr(0, equals));
        if (known == options.end())
        {
            throw std::runtime_error("there is no option " + option + ". Try --help.");
        }
        const bool next = equals == std::string::npos;
        known->second = !next ? option.substr(equals + 1) : *word != nullptr ? *word++ : "";
        if (known->second->empty())
        {
            throw std::runtime_error(known->first + " needs a name. Try --help.");
        }
    }
    if (*word == nullptr)
    {
        std::cerr << USAGE;
        return BAD_USAGE;
    }
    Launch(options, word);
}

catch (const std::exception& error)
{
    std::cerr << "tcp-rfc5681-run: " << error.what() << '\n';
    return BAD_USAGE;
}
