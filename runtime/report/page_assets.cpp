#include "runtime/report/page_assets.h"

#pragma clang diagnostic ignored "-Wc23-extensions"

namespace elapse::rt {
namespace {

// clang-format off
constexpr unsigned char kChartLibrary[] = {
#embed ELAPSE_CHART_LIBRARY
};
constexpr unsigned char kScript[] = {
#embed "page.js"
};
constexpr unsigned char kStyle[] = {
#embed "page.css"
};
// clang-format on

std::string_view asText(const auto& bytes) { return {reinterpret_cast<const char*>(bytes), sizeof bytes}; }

}  // namespace

std::string_view chartLibrary() { return asText(kChartLibrary); }
std::string_view pageScript() { return asText(kScript); }
std::string_view pageStyle() { return asText(kStyle); }

}  // namespace elapse::rt
