// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_SUITE_H
#define TCP_RFC5681_SUITE_H

#include "ns3/test.h"

#include <functional>
#include <sstream>
#include <string>
#include <type_traits>
#include <vector>

namespace ns3::rfc5681::test
{

/// A check that did not hold.
struct Failure
{
    std::string message;
    std::string file;
    int line;
};

using Body = std::function<void()>;

/// An ns-3 TestSuite whose cases are plain functions.
class Suite : public TestSuite
{
  public:
    struct Case
    {
        std::string name;
        Body body;
    };

    /// Registers the suite "tcp-rfc5681-NAME". `fill` adds its cases.
    Suite(const std::string& name, void (*fill)(Suite&));

    /// ns-3 allows none of " / \ | ? in a name.
    void Add(const std::string& name, Body body);

    /// Adds a case that takes minutes in a debug build. test.py runs it with -f EXTENSIVE.
    void AddLong(const std::string& name, Body body);

    const std::vector<Case>& Cases() const;
    static const std::vector<const Suite*>& All();

  private:
    std::vector<Case> m_cases;
};

/// Runs `body`, then destroys the simulation and restores all attribute defaults. Calls may nest.
std::vector<Failure> RunIsolated(const Body& body);

/// Records a failure in the innermost RunIsolated(). The case goes on.
void Fail(const std::string& message, const char* file, int line);

/// The absolute path of a file under test/.
std::string DataPath(const std::string& name);

} // namespace ns3::rfc5681::test

/// Fails the case, with a streamed message, unless the condition holds.
#define CHECK_MSG(condition, message)                                                              \
    do                                                                                             \
    {                                                                                              \
        if (!(condition))                                                                          \
        {                                                                                          \
            std::ostringstream checkText;                                                          \
            checkText << message; /* NOLINT(bugprone-macro-parentheses) */                         \
            ::ns3::rfc5681::test::Fail(checkText.str(), __FILE__, __LINE__);                       \
        }                                                                                          \
    } while (false)

#define CHECK(condition) CHECK_MSG(condition, #condition)

#define CHECK_EQ(actual, expected)                                                                 \
    do                                                                                             \
    {                                                                                              \
        const auto checkActual = (actual);                                                         \
        const auto checkExpected =                                                                 \
            static_cast<std::remove_const_t<decltype(checkActual)>>(expected);                     \
        CHECK_MSG(checkActual == checkExpected,                                                    \
                  #actual " is " << checkActual << ", expected " << checkExpected);                \
    } while (false)

#endif // TCP_RFC5681_SUITE_H
