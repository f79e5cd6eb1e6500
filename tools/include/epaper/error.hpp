// SPDX-License-Identifier: MIT
#pragma once

#include <stdexcept>

namespace epaper {

/// Every failure of the library. what() is one line that names the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The call itself was wrong, such as an unknown panel name. The command exits with 2.
class UsageError : public Error {
public:
    using Error::Error;
};

} // namespace epaper
