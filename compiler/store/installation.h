#pragma once

#include <string>

#include "compiler/store/digest.h"

namespace elapse {

// The files that come with the compiler. They are found from the running program, so the tree can be moved.
class Installation {
 public:
  // `pathInTree` is where the running program stands, such as "bin/elapse". Throws FileError.
  explicit Installation(const std::string& pathInTree);

  // One of lib/elapse.
  [[nodiscard]] std::string file(const std::string& name) const { return root_ + "/lib/elapse/" + name; }
  // Throws FileError.
  [[nodiscard]] std::string read(const std::string& name) const;
  [[nodiscard]] std::string standardLibrary() const { return root_ + "/share/elapse/stdlib"; }
  [[nodiscard]] std::string headerFolder() const { return root_ + "/include"; }
  // Changes with any change to the compiler or the runtime.
  [[nodiscard]] const Digest& identity() const { return identity_; }

 private:
  std::string root_;
  Digest identity_;
};

}  // namespace elapse
