// SPDX-License-Identifier: GPL-2.0-only

// How scripts write numbers and segments. script.h describes the notation. Whatever
// cannot be read throws std::invalid_argument.

#ifndef TCP_RFC5681_SCRIPT_NOTATION_H
#define TCP_RFC5681_SCRIPT_NOTATION_H

#include "script-wire.h"

#include <map>
#include <string>
#include <vector>

namespace ns3::rfc5681::test::script
{

/// The words of a statement, taken from left to right.
class Words
{
  public:
    using Variables = std::map<std::string, int64_t>;

    Words(const std::string& text, const Variables& variables);

    bool Empty() const;
    const std::string& Peek() const;
    std::string Next();
    /// Takes the next word if it is `word`.
    bool Take(const std::string& word);
    /// Takes all that is left.
    std::string Rest();
    int64_t Number();
    /// The value of a sum of products, such as "2*S+1".
    int64_t Evaluate(const std::string& expression) const;

  private:
    std::vector<std::string> m_words;
    size_t m_next = 0;
    const Variables& m_variables;
};

/// A segment as a script writes it, with much left unsaid.
struct Pattern
{
    WireSegment given;
    WireSegment absent; //!< Has a value in each field that followed "no".
    int64_t times = 1;
};

/// Takes the rest of a statement as a segment.
Pattern ParsePattern(Words& words);

bool Matches(const Pattern& pattern, const WireSegment& segment);

std::string Describe(const WireSegment& segment);

std::vector<std::string> Split(const std::string& text, char separator);

} // namespace ns3::rfc5681::test::script

#endif // TCP_RFC5681_SCRIPT_NOTATION_H
