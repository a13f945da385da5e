// A timeline in the JSON trace event format, which Perfetto opens. A kind of process is a group of tracks,
// each holding one life after another, with its waits under it. A unit of time is shown as a second.
#pragma once

#include <functional>
#include <map>
#include <queue>
#include <vector>

#include "runtime/experiment/options.h"
#include "runtime/inspect/happening.h"
#include "runtime/workers/descriptor.h"

namespace elapse::rt {

class Timeline {
 public:
  // Throws UsageError.
  explicit Timeline(const Options& options);

  // Is told what happens before the window too, to know who is under way when it opens.
  void add(const Happening& happening);
  void finish();

 private:
  struct Group {
    std::size_t number = 0;
    std::size_t trackCount = 0;
    std::priority_queue<std::size_t, std::vector<std::size_t>, std::greater<>> freeTracks;
  };
  struct Slice {
    std::string name;
    std::string arguments;  // The members of a JSON object.
  };
  struct Life {
    std::string kind;
    std::vector<Slice> slices;  // Its own, and that of its wait.
    std::string signal;
    Group* group = nullptr;  // Set once it has a track.
    std::size_t track = 0;
  };

  void moveToPresent();
  void giveTrack(Life& life);
  void beginSlice(Life& life, Slice slice);
  void endSlicesAbove(Life& life, std::size_t kept);
  void writeEvent(const Life& life, const char* phase, const std::string& name, const std::string& arguments);
  void flush();

  std::string path_;
  Descriptor file_;
  double from_, to_;
  bool isOpen_ = false;
  double shownTime_ = 0;
  double setBack_ = 0;  // How far the model has set its clock back in all. The timeline carries on instead.
  std::map<std::string, Group> groups_;
  std::map<std::uint64_t, Life> lives_;  // By serial number.
  std::string buffer_ = "[";
  const char* separator_ = "\n";
};

}  // namespace elapse::rt
