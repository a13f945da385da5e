#pragma once

#include "compiler/import/graph.h"

namespace elapse::viskit {

// Writes `graph ... endgraph`, and completes the graph's list of properties.
void writeGraph(Model& model, Graph& graph, SourceWriter& out);

}  // namespace elapse::viskit
