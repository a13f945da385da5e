// The machine code that definitions have lately needed, in modules with the same imports. After most edits
// they need the same again, and generating it is a third of the time to check a model.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "compiler/store/cache.h"

namespace elapse {

class KeptCode {
 public:
  using Objects = std::map<Digest, std::string>;

  // `key` names the imports and the compiler. All the modules of a program share `generated`.
  KeptCode(const Cache& cache, Digest key, Objects& generated)
      : cache_(cache), key_(std::move(key)), generated_(generated) {}

  // The object file for the IR with this digest.
  const std::string& objectFor(const Digest& code, const std::function<std::string()>& generate);
  // Keeps what was asked for, and as much of the rest as there is room for.
  void store();

 private:
  [[nodiscard]] Objects load() const;

  const Cache& cache_;
  Digest key_;
  Objects& generated_;
  std::optional<Objects> earlier_;
  Objects used_;
  bool hasNews_ = false;
};

}  // namespace elapse
