#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "compiler/store/archive.h"
#include "compiler/store/digest.h"

namespace elapse {

// All that a compilation learnt from the file system. Its result stands for as long as the same questions get
// the same answers.
class Inputs {
 public:
  // For a file that someone else is about to read.
  void note(const std::string& path);
  // Nothing if it is not a readable regular file.
  std::optional<std::string> read(const std::string& path);
  // The path of the file in `folder` that has `name` in any letter case.
  std::optional<std::string> lookUp(const std::string& folder, const std::string& name);
  void add(const Inputs& others);

  [[nodiscard]] bool isEmpty() const { return contents_.empty() && lookUps_.empty(); }
  [[nodiscard]] bool areUnchanged() const;
  [[nodiscard]] std::vector<std::string> files() const;

  friend void fields(auto& archive, Is<Inputs> auto& inputs) { archive(inputs.contents_, inputs.lookUps_); }

 private:
  std::map<std::string, Digest> contents_;
  std::map<std::pair<std::string, std::string>, std::string> lookUps_;  // (folder, name) to the file's name.
};

}  // namespace elapse
