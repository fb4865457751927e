// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_CHILD_H
#define TCP_RFC5681_CHILD_H

namespace launcher
{

/// The exit statuses that shells use for a program that they cannot start.
constexpr int CANNOT_RUN = 126;
constexpr int NOT_FOUND = 127;

/// Runs a command to its end, and passes on to it the signals that this process is sent.
/// \param command the program and its arguments, ended by a null pointer
/// \return its status, as waitpid() gives it
int RunChild(char** command);

/// Ends this process as the child ended: with the same exit status, or by the same signal.
[[noreturn]] void EndLike(int status);

} // namespace launcher

#endif // TCP_RFC5681_CHILD_H
