#pragma once

#include "compiler/lower/emitter.h"

namespace elapse {

// Gives the runtime the ElExposure, unless it is empty.
void useExposure(Unit& unit, Emitter& emitter, const ExposureToC& exposure);

}  // namespace elapse
