#pragma once

#include "compiler/store/files.h"

namespace elapse {

// While it exists, standard input is empty and standard output goes to standard error. A definition then can
// neither take the model's input nor mix with its output, which must not depend on whether it was cached.
class PrivateStreams {
 public:
  PrivateStreams();
  PrivateStreams(const PrivateStreams&) = delete;
  PrivateStreams& operator=(const PrivateStreams&) = delete;
  ~PrivateStreams();

 private:
  Descriptor input_;
  Descriptor output_;
};

}  // namespace elapse
