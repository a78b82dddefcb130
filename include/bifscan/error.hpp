#pragma once

#include <stdexcept>

namespace bifscan {

/// Something went wrong while running: a full disk, a failing GPU. The command exits with status 1.
class Error : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// The model, the request or a file to be read is at fault. The command exits with status 2.
class InputError : public Error {
public:
  using Error::Error;
};

/// The run was asked to stop. Its checkpoint is kept.
class Interrupted : public Error {
public:
  using Error::Error;
};

} // namespace bifscan
