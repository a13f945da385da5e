#include "runtime/foreign/exposure.h"

#include <map>

namespace elapse::rt {
namespace {

constexpr ElExposure kNoExposure{nullptr, 0, ""};
constinit const ElExposure* exposure = &kNoExposure;

std::multimap<std::string_view, std::string_view> parseFacts(std::string_view text) {
  std::multimap<std::string_view, std::string_view> facts;
  for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos; text.remove_prefix(end + 1)) {
    const std::string_view line = text.substr(0, end);
    if (const std::size_t sign = line.find('='); sign != std::string_view::npos)
      facts.emplace(line.substr(0, sign), line.substr(sign + 1));
  }
  return facts;
}

}  // namespace

// A library may serve several programs, so a class or routine that this one lacks is no fault.
std::optional<std::string> findStaleFact(std::string_view header, std::string_view program) {
  const auto truths = parseFacts(program);
  for (const auto& [subject, description] : parseFacts(header)) {
    const auto truth = truths.find(subject);
    const bool isStale = truth != truths.end() ? truth->second != description
                                               : truths.contains(subject.substr(0, subject.find('\'')));
    if (isStale) return std::string(subject);
  }
  return std::nullopt;
}

const ElExposure& currentExposure() { return *exposure; }
void forgetExposure() noexcept { exposure = &kNoExposure; }

}  // namespace elapse::rt

void el_use_exposure(const ElExposure* table) { elapse::rt::exposure = table; }
