#pragma once

namespace elapse::rt {

// The decimal that was meant by a sum of terms no larger than `scale`: 0.3 for 0.1 + 0.2.
double withoutRoundingError(double value, double scale);

}  // namespace elapse::rt
