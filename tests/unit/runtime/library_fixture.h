// Calls the library functions as generated code would: inside a run, with files in a folder of its own.
#pragma once

#include <fcntl.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <functional>
#include <string>

#include "runtime/io/io_variables.h"
#include "runtime/run/host.h"
#include "runtime/text/text.h"

namespace elapse::rt {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

inline constexpr ElAt kAt = nullptr;

enum OpenFlags : std::uint8_t { kInput = 0, kOutput = 1, kBinary = 2, kNoError = 4, kAppend = 8 };

inline ElText* text(std::string_view bytes) { return makeText(kAt, bytes); }
inline std::string bytesOf(const ElText* value) { return std::string(viewOf(value)); }

inline std::int64_t get(IoVariable which) { return el_io_variable(kAt, static_cast<std::int64_t>(which)); }
inline void set(IoVariable which, std::int64_t value) {
  el_set_io_variable(kAt, static_cast<std::int64_t>(which), value);
}

inline void say(std::string_view words) { el_write_text(kAt, text(words), -1); }
inline void sayLine(std::string_view words) {
  say(words);
  el_write_line(kAt);
}

inline void openAndUse(std::int64_t unit, std::string_view name, std::int64_t flags) {
  el_open(kAt, unit, text(name), flags, 0);
  ((flags & kOutput) != 0 ? el_use_output : el_use_input)(kAt, unit);
}

// Puts another descriptor in the place of a standard one, for as long as it lives.
class Redirection {
 public:
  Redirection(int standard, int replacement) : standard_(standard), saved_(dup(standard)) {
    std::fflush(nullptr);
    dup2(replacement, standard);
    close(replacement);
  }
  Redirection(const Redirection&) = delete;
  Redirection& operator=(const Redirection&) = delete;
  ~Redirection() {
    std::fflush(nullptr);
    dup2(saved_, standard_);
    close(saved_);
    std::clearerr(stdout);
  }

 private:
  int standard_;
  int saved_;
};

class LibraryTest : public testing::Test {
 protected:
  using Code = std::function<void()>;

  void SetUp() override {
    folder_ = testing::TempDir() + "elapse-XXXXXX";
    ASSERT_NE(mkdtemp(folder_.data()), nullptr);
    std::filesystem::current_path(folder_);
  }

  void TearDown() override {
    std::filesystem::current_path(home_);
    std::filesystem::remove_all(folder_);
  }

  static void save(const std::string& name, std::string_view bytes) {
    std::ofstream(name, std::ios::binary) << bytes;
  }

  static std::string load(const std::string& name) {
    std::ifstream file(name, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }

  static int create(const char* name) { return open(name, O_WRONLY | O_CREAT | O_TRUNC, 0600); }

  // The cause of the error that ends a fresh run of `code`, or "" if there is none.
  std::string failureOf(const Code& code, Host* host = nullptr) {
    Run run(program_, settings_);
    const Outcome outcome = run.execute(code, host);
    const Outcome closing = run.finish();
    return outcome.cause.empty() ? closing.cause : outcome.cause;
  }

  void inRun(const Code& code) { EXPECT_EQ(failureOf(code), ""); }

  // What `code` writes to standard output.
  std::string outputOf(const Code& code) {
    std::string failure;
    {
      const Redirection output(STDOUT_FILENO, create("stdout.txt"));
      failure = failureOf(code);
    }
    EXPECT_EQ(failure, "");
    return load("stdout.txt");
  }

  // Runs `code` with the file data.txt in use for input.
  std::string failureReading(std::string_view data, const Code& code) {
    save("data.txt", data);
    return failureOf([&] {
      openAndUse(1, "data.txt", kInput);
      code();
    });
  }

  void reading(std::string_view data, const Code& code) { EXPECT_EQ(failureReading(data, code), ""); }

  ElProgram program_{};
  RunSettings settings_;

 private:
  using Run = rt::Run;  // GoogleTest has a method of this name.

  std::filesystem::path home_ = std::filesystem::current_path();
  std::string folder_;
};

}  // namespace elapse::rt
