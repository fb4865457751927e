// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_RECORDS_H
#define TCP_RFC5681_LAB_RECORDS_H

#include "ns3/nstime.h"

#include <cstdio>
#include <map>
#include <ostream>
#include <string>
#include <vector>

namespace ns3::rfc5681::lab
{

/// Names and values. Of two for the same attribute, the later one wins.
using Attributes = std::vector<std::pair<std::string, std::string>>;

/// One line of input: a kind, then "key=value" and "@Attribute=value" fields, separated by tabs.
class Record
{
  public:
    explicit Record(const std::string& line);

    const std::string& Kind() const;
    const Attributes& GetAttributes() const;

    /// A missing field reads as empty, or zero.
    std::string Text(const std::string& key) const;
    double Number(const std::string& key) const;
    uint64_t Count(const std::string& key) const;
    Time Duration(const std::string& key) const;
    std::vector<double> Numbers(const std::string& key) const;

  private:
    std::string m_kind;
    std::map<std::string, std::string> m_fields;
    Attributes m_attributes;
};

/// Ends the program with status 2, because the input asks for something that does not exist.
[[noreturn]] void Refuse(const std::string& message);

/// The program's first standard output. From the first call on, whatever else is printed there,
/// as by a user's algorithm, goes to standard error and cannot be taken for a record.
std::ostream& Output();

/// Makes that a file instead, and leaves standard output alone. Call it before Output().
void PrintTo(std::FILE* file);

/// Writes one line of output, with tabs between the fields.
template <typename... Fields>
void
Print(const char* kind, const Fields&... fields)
{
    std::ostream& output = Output();
    output << kind;
    ((output << '\t' << fields), ...);
    output << '\n';
}

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_RECORDS_H
