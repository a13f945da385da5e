#pragma once

namespace elapse::sql {

// stdlib/sql_calls.sim has the same letters.
enum class Kind : char { Integer = 'i', Number = 'd', Text = 't', Truth = 'b' };

}  // namespace elapse::sql
