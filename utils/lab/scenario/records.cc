// SPDX-License-Identifier: GPL-2.0-only

#include "records.h"

#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <sstream>
#include <unistd.h>

namespace ns3::rfc5681::lab
{
namespace
{

class FileBuffer : public std::streambuf
{
  public:
    explicit FileBuffer(std::FILE* file)
        : m_file(file)
    {
    }

  private:
    int_type overflow(int_type character) override
    {
        return std::fputc(character, m_file);
    }

    std::streamsize xsputn(const char* text, std::streamsize size) override
    {
        return static_cast<std::streamsize>(std::fwrite(text, 1, size, m_file));
    }

    int sync() override
    {
        return std::fflush(m_file);
    }

    std::FILE* m_file;
};

std::FILE* g_file = nullptr;

std::FILE*
TakeStandardOutput()
{
    std::FILE* file = fdopen(dup(STDOUT_FILENO), "w");
    dup2(STDERR_FILENO, STDOUT_FILENO);
    return file;
}

} // namespace

Record::Record(const std::string& line)
{
    std::istringstream fields(line);
    std::getline(fields, m_kind, '\t');
    for (std::string field; std::getline(fields, field, '\t');)
    {
        const std::size_t equals = field.find('=');
        if (equals == std::string::npos)
        {
            Refuse("the field '" + field + "' has no value");
        }
        if (field[0] == '@')
        {
            m_attributes.emplace_back(field.substr(1, equals - 1), field.substr(equals + 1));
        }
        else
        {
            m_fields[field.substr(0, equals)] = field.substr(equals + 1);
        }
    }
}

const std::string&
Record::Kind() const
{
    return m_kind;
}

const Attributes&
Record::GetAttributes() const
{
    return m_attributes;
}

std::string
Record::Text(const std::string& key) const
{
    const auto found = m_fields.find(key);
    return found == m_fields.end() ? "" : found->second;
}

double
Record::Number(const std::string& key) const
{
    const std::vector<double> numbers = Numbers(key);
    return numbers.empty() ? 0 : numbers.front();
}

uint64_t
Record::Count(const std::string& key) const
{
    return static_cast<uint64_t>(Number(key));
}

Time
Record::Duration(const std::string& key) const
{
    return Seconds(Number(key));
}

std::vector<double>
Record::Numbers(const std::string& key) const
{
    const std::string text = Text(key);
    std::vector<double> numbers;
    const char* rest = text.c_str();
    for (char* end = nullptr;; rest = end)
    {
        const double number = std::strtod(rest, &end);
        if (end == rest)
        {
            break;
        }
        numbers.push_back(number);
    }
    if (*rest != 0)
    {
        Refuse("the field '" + key + "' is not numeric");
    }
    return numbers;
}

void
Refuse(const std::string& message)
{
    Output().flush();
    std::cerr << message << std::endl;
    std::_Exit(2);
}

void
PrintTo(std::FILE* file)
{
    g_file = file;
}

std::ostream&
Output()
{
    static FileBuffer buffer(g_file != nullptr ? g_file : TakeStandardOutput());
    static std::ostream stream(&buffer);
    return stream;
}

} // namespace ns3::rfc5681::lab
