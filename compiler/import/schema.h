#pragma once

#include "compiler/import/xml.h"

namespace elapse::viskit {

// Reports whatever Viskit's formats don't have, so that nothing is dropped unseen. It turns `Comment`
// elements into notes, and removes those that don't affect a run, such as `Coordinate`.
void applySchema(Element& root, Diagnostics& diagnostics);

}  // namespace elapse::viskit
