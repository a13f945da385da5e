#pragma once

#include <stdexcept>

namespace elapse::sql {

// Its text is for the modeller, and holds no password.
struct Fault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace elapse::sql
