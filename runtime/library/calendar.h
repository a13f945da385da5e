// Dates, counted in days from the origin that `origin.r` sets.
#pragma once

#include <cstdint>

namespace elapse::rt {

void resetCalendar();
bool hasOrigin();

// A year below 100 is in the 1900s.
bool isDate(std::int64_t month, std::int64_t day, std::int64_t year);

}  // namespace elapse::rt
