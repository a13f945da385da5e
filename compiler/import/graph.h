// The declarations of an event graph: all that its own events, and an assembly, can refer to.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "compiler/import/types.h"
#include "compiler/import/writing.h"

namespace elapse::viskit {

struct Variable {
  std::string javaName;
  std::string name;
  Type type;
  bool isState = false;
  const Element* element = nullptr;
  std::optional<Expr> allocation;  // For a type like `int[n]`.
};

struct Event {
  std::string javaName;
  std::string heardAs;  // For the part of the name before any underscore, and the same in every graph.
  std::string name;
  std::vector<Type> arguments;
  const Element* element = nullptr;
};

struct Graph {
  const Element* element = nullptr;
  std::string javaName;
  std::string name;
  Namer namer;
  std::vector<Variable> parameters;
  std::vector<Variable> state;
  std::vector<Event> events;
  std::set<std::string> properties;  // The names that it publishes.
  bool isSound = true;               // All its declarations could be read.

  // A parameter or state variable, or null.
  Variable* member(const std::string& wanted);
};

// What the parts of one import share.
struct Model {
  explicit Model(Diagnostics& reports) : diagnostics(&reports) {}

  // `Go_1` and `Go_2` are overloads of `Go`.
  const std::string& heardAs(const std::string& eventName);
  // Also notes a list's class, which the preamble must ask for.
  std::string mode(Type type);

  Diagnostics* diagnostics;
  Namer namer;
  std::vector<Graph> graphs;
  std::set<std::string> listedModes;

 private:
  Namer eventNamer_;
  std::map<std::string, std::string> eventNames_{{"Run", "Run"}};
};

void declareGraphs(Model& model, const std::vector<const Element*>& roots);

}  // namespace elapse::viskit
