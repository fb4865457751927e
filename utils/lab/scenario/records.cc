// SPDX-License-Identifier: GPL-2.0-only

#include "records.h"

#include <cstdlib>
#include <sstream>

namespace ns3::rfc5681::lab
{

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
            m_attributes[field.substr(1, equals - 1)] = field.substr(equals + 1);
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

const std::map<std::string, std::string>&
Record::Attributes() const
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
    std::istringstream text(Text(key));
    std::vector<double> numbers;
    for (double number = 0; text >> number;)
    {
        numbers.push_back(number);
    }
    if (!text.eof())
    {
        Refuse("the field '" + key + "' is not numeric");
    }
    return numbers;
}

void
Refuse(const std::string& message)
{
    std::cerr << message << std::endl;
    std::_Exit(2);
}

} // namespace ns3::rfc5681::lab
