#include "compiler/check/library.h"

#include <algorithm>
#include <array>

#include "runtime/io/io_variables.h"

namespace elapse {
namespace {

using enum RuntimeFunction;

constexpr LibraryEntry ioVariable(std::string_view name, rt::IoVariable which, char mode = 'i') {
  return {name, mode, "", el_io_variable, el_set_io_variable, static_cast<int>(which)};
}

constexpr std::array kLibrary{
    LibraryEntry{"random.f", 'd', "i", el_random},
    LibraryEntry{"uniform.f", 'd', "ddi", el_uniform},
    LibraryEntry{"randi.f", 'i', "iii", el_randi},
    LibraryEntry{"exponential.f", 'd', "di", el_exponential},
    LibraryEntry{"erlang.f", 'd', "dii", el_erlang},
    LibraryEntry{"normal.f", 'd', "ddi", el_normal},
    LibraryEntry{"log.normal.f", 'd', "ddi", el_log_normal},
    LibraryEntry{"gamma.f", 'd', "ddi", el_gamma},
    LibraryEntry{"beta.f", 'd', "ddi", el_beta},
    LibraryEntry{"binomial.f", 'i', "idi", el_binomial},
    LibraryEntry{"weibull.f", 'd', "ddi", el_weibull},
    LibraryEntry{"poisson.f", 'i', "di", el_poisson},
    LibraryEntry{"triang.f", 'd', "dddi", el_triang},
    LibraryEntry{"seed.v", 'i', "i", el_seed, el_set_seed},

    LibraryEntry{"div.f", 'i', "ii", el_div},
    LibraryEntry{"frac.f", 'd', "d", el_frac},
    LibraryEntry{"sign.f", 'i', "d", el_sign},
    LibraryEntry{"sqrt.f", 'd', "d", el_sqrt},
    LibraryEntry{"exp.f", 'd', "d", el_exp},
    LibraryEntry{"log.e.f", 'd', "d", el_log_e},
    LibraryEntry{"log.10.f", 'd', "d", el_log_10},
    LibraryEntry{"sin.f", 'd', "d", el_sin},
    LibraryEntry{"cos.f", 'd', "d", el_cos},
    LibraryEntry{"tan.f", 'd', "d", el_tan},
    LibraryEntry{"sinh.f", 'd', "d", el_sinh},
    LibraryEntry{"cosh.f", 'd', "d", el_cosh},
    LibraryEntry{"tanh.f", 'd', "d", el_tanh},
    LibraryEntry{"arcsin.f", 'd', "d", el_arcsin},
    LibraryEntry{"arccos.f", 'd', "d", el_arccos},
    LibraryEntry{"arctan.f", 'd', "dd", el_arctan},
    LibraryEntry{"and.f", 'i', "ii", el_and},
    LibraryEntry{"or.f", 'i', "ii", el_or},
    LibraryEntry{"xor.f", 'i', "ii", el_xor},
    LibraryEntry{"shl.f", 'i', "ii", el_shl},
    LibraryEntry{"shr.f", 'i', "ii", el_shr},

    LibraryEntry{"origin.r", '-', "iii", el_origin},
    LibraryEntry{"date.f", 'i', "iii", el_date},
    LibraryEntry{"year.f", 'i', "d", el_year},
    LibraryEntry{"month.f", 'i', "d", el_month},
    LibraryEntry{"day.f", 'i', "d", el_day},
    LibraryEntry{"nday.f", 'i', "d", el_nday},
    LibraryEntry{"weekday.f", 'i', "d", el_weekday},
    LibraryEntry{"hour.f", 'i', "d", el_hour},
    LibraryEntry{"minute.f", 'i', "d", el_minute},

    LibraryEntry{"length.f", 'i', "t", el_length},
    LibraryEntry{"substr.f", 't', "tii", el_substr},
    LibraryEntry{"fixed.f", 't', "ti", el_fixed},
    LibraryEntry{"upper.f", 't', "t", el_upper},
    LibraryEntry{"lower.f", 't', "t", el_lower},
    LibraryEntry{"repeat.f", 't', "ti", el_repeat},
    LibraryEntry{"match.f", 'i', "tti", el_match},
    LibraryEntry{"trim.f", 't', "ti", el_trim},
    LibraryEntry{"itot.f", 't', "i", el_itot},
    LibraryEntry{"rtot.f", 't', "d", el_rtot},
    LibraryEntry{"ttoi.f", 'i', "t", el_ttoi},
    LibraryEntry{"ttor.f", 'd', "t", el_ttor},
    LibraryEntry{"atot.f", 't', "a", el_atot},
    LibraryEntry{"ttoa.f", 'a', "t", el_ttoa},
    LibraryEntry{"char.f", 't', "i", el_atot},
    LibraryEntry{"code.f", 'i', "t", el_ttoa},
    LibraryEntry{"itoa.f", 'a', "i", el_itoa},
    LibraryEntry{"quote.f", 't', "t", el_quote},

    LibraryEntry{"hours.v", 'd', "", el_hours, el_set_hours},
    LibraryEntry{"minutes.v", 'd', "", el_minutes, el_set_minutes},
    LibraryEntry{"process.v", 'p', "", el_current_process},
    LibraryEntry{"event.v", 'i', "", el_current_event_class},
    LibraryEntry{"events.v", 'i', "", el_event_class_count},
    LibraryEntry{"between.v", 's', "", el_between, el_set_between},
    LibraryEntry{"varying.time.f", 'd', "d", el_varying_time},
    LibraryEntry{"crossed.f", 'b', "", el_usher_has_crossed},
    LibraryEntry{"time.a", 'd', "p", el_notice_time, el_set_notice_time},
    LibraryEntry{"priority.a", 'd', "p", el_notice_priority, el_set_notice_priority},
    LibraryEntry{"remaining.a", 'd', "p", el_notice_remaining},
    LibraryEntry{"name.a", 't', "p", el_class_name},
    LibraryEntry{"sta.a", 'i', "p", el_notice_status},
    LibraryEntry{"ipc.a", 'i', "p", el_notice_class},
    LibraryEntry{"eunit.a", 'i', "p", el_notice_unit},
    LibraryEntry{"m.ev.s", 'i', "p", el_notice_is_pending},
    LibraryEntry{"p.ev.s", 'p', "p", el_pending_before},
    LibraryEntry{"s.ev.s", 'p', "p", el_pending_after},
    LibraryEntry{"f.ev.s", 'p', "i", el_pending_first},
    LibraryEntry{"l.ev.s", 'p', "i", el_pending_last},
    LibraryEntry{"n.ev.s", 'i', "i", el_pending_count},

    LibraryEntry{"class.f", 't', "x", el_class_name},
    LibraryEntry{"new.f", 'x', "t", el_create_named},
    LibraryEntry{"exit.r", '-', "i", el_stop},

    LibraryEntry{"experiment.v", 'b', "", el_is_experiment},
    LibraryEntry{"replication.v", 'i', "", el_replication},
    LibraryEntry{"at.warm.up.r", '-', "s", el_at_warm_up},
    LibraryEntry{"at.end.r", '-', "s", el_at_end},
    LibraryEntry{"at.advance.r", '-', "s", el_at_advance},
    LibraryEntry{"series.r", '-', "td", el_series},

    LibraryEntry{"read.v", 'i', "", el_input_unit, el_use_input},
    LibraryEntry{"write.v", 'i', "", el_output_unit, el_use_output},
    LibraryEntry{"prompt.v", 't', "", el_prompt, el_set_prompt},
    LibraryEntry{"heading.v", 's', "", el_heading, el_set_heading},
    LibraryEntry{"parm.v", 't', "i", el_argument},
    LibraryEntry{"sfield.f", 'i', "", el_field_start},
    LibraryEntry{"efield.f", 'i', "", el_field_end},
    LibraryEntry{"mark.f", 'b', "", el_read_mark},
    LibraryEntry{"fail.data.r", '-', "t", el_fail_data},

    ioVariable("eof.v", rt::IoVariable::Eof),
    ioVariable("line.v", rt::IoVariable::Line),
    ioVariable("lines.v", rt::IoVariable::Lines),
    ioVariable("page.v", rt::IoVariable::Page),
    ioVariable("pagecol.v", rt::IoVariable::PageCol),
    ioVariable("rcolumn.v", rt::IoVariable::RColumn),
    ioVariable("wcolumn.v", rt::IoVariable::WColumn),
    ioVariable("ropenerr.v", rt::IoVariable::ROpenErr),
    ioVariable("wopenerr.v", rt::IoVariable::WOpenErr),
    ioVariable("buffer.v", rt::IoVariable::Buffer),
    ioVariable("mark.v", rt::IoVariable::Mark, 'a'),
};

}  // namespace

const LibraryEntry* findLibraryEntry(std::string_view foldedName) {
  const auto* found = std::ranges::find(kLibrary, foldedName, &LibraryEntry::name);
  return found == kLibrary.end() ? nullptr : found;
}

std::vector<std::string> libraryNames() {
  std::vector<std::string> names;
  names.reserve(kLibrary.size());
  for (const LibraryEntry& entry : kLibrary) names.emplace_back(entry.name);
  return names;
}

}  // namespace elapse
