#include "runtime/library/calendar.h"

#include <array>
#include <chrono>
#include <cmath>
#include <ctime>
#include <optional>

#include "runtime/text/message.h"
#include "runtime/text/text.h"

namespace elapse::rt {
namespace {

namespace chrono = std::chrono;

constexpr int kLastYear = 9999;
constexpr std::int64_t kDaysPerWeek = 7;

constinit std::optional<chrono::sys_days> origin;

chrono::year_month_day civilDate(std::int64_t month, std::int64_t day, std::int64_t year) {
  return {chrono::year(static_cast<int>(year < 100 ? year + 1900 : year)),
          chrono::month(static_cast<unsigned>(month)), chrono::day(static_cast<unsigned>(day))};
}

chrono::sys_days checkedDate(ElAt at, std::int64_t month, std::int64_t day, std::int64_t year) {
  if (!isDate(month, day, year))
    failWith(at, "month ", month, ", day ", day, ", year ", year, " is not a date");
  return civilDate(month, day, year);
}

chrono::sys_days checkedOrigin(ElAt at) {
  if (!origin) fail(at, "dates need an origin; first call `origin.r` with the month, day and year of time 0");
  return *origin;
}

struct ClockReading {
  std::int64_t day, hour, minute;
};

// A time meant as 10:00 is often stored a hair below it, and must not read as 9:59.
ClockReading readClock(ElAt at, double time) {
  const double nudged = time + 1e-11 + std::fabs(time) * 1e-15;
  const double hours = (nudged - std::floor(nudged)) * el_shared.hoursPerDay;
  const double minutes = (hours - std::floor(hours)) * el_shared.minutesPerHour;
  return {el_trunc(at, std::floor(nudged)), el_trunc(at, hours), el_trunc(at, minutes)};
}

chrono::year_month_day dateAt(ElAt at, double time) {
  const chrono::sys_days start = checkedOrigin(at);
  const chrono::days elapsed(readClock(at, time).day);
  if (elapsed < chrono::sys_days(chrono::year(1) / 1 / 1) - start ||
      elapsed > chrono::sys_days(chrono::year(kLastYear) / 12 / 31) - start) {
    failWith(at, "the time ", time, " is outside the calendar, which has the years 1 to ", kLastYear);
  }
  return start + elapsed;
}

ElText* wallClock(ElAt at, const char* format) {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  localtime_r(&now, &local);
  std::array<char, 32> text{};
  return makeText(at, {text.data(), std::strftime(text.data(), text.size(), format, &local)});
}

}  // namespace

void resetCalendar() { origin.reset(); }

bool hasOrigin() { return origin.has_value(); }

bool isDate(std::int64_t month, std::int64_t day, std::int64_t year) {
  return month >= 1 && month <= 12 && day >= 1 && day <= 31 && year >= 0 && year <= kLastYear &&
         civilDate(month, day, year).ok();
}

}  // namespace elapse::rt

using namespace elapse::rt;

void el_origin(ElAt at, std::int64_t month, std::int64_t day, std::int64_t year) {
  origin = checkedDate(at, month, day, year);
}

std::int64_t el_date(ElAt at, std::int64_t month, std::int64_t day, std::int64_t year) {
  const chrono::sys_days date = checkedDate(at, month, day, year);
  return (date - checkedOrigin(at)).count();
}

std::int64_t el_year(ElAt at, double time) { return static_cast<int>(dateAt(at, time).year()); }
std::int64_t el_month(ElAt at, double time) { return static_cast<unsigned>(dateAt(at, time).month()); }
std::int64_t el_day(ElAt at, double time) { return static_cast<unsigned>(dateAt(at, time).day()); }
std::int64_t el_nday(ElAt at, double time) { return readClock(at, time).day; }
std::int64_t el_hour(ElAt at, double time) { return readClock(at, time).hour; }
std::int64_t el_minute(ElAt at, double time) { return readClock(at, time).minute; }

std::int64_t el_weekday(ElAt at, double time) {
  return (el_nday(at, time) % kDaysPerWeek + kDaysPerWeek) % kDaysPerWeek + 1;
}

ElText* el_wall_date(ElAt at) { return wallClock(at, "%m/%d/%Y"); }
ElText* el_wall_time(ElAt at) { return wallClock(at, "%H:%M:%S"); }
