// The base of the nodes of ANTLR's trees.
#pragma once

#include <antlr4-runtime.h>

#include <typeinfo>
#include <vector>

namespace elapse::grammar {

// All the nodes' classes are final in effect, and linked into one program, so the address of a `type_info`
// tells them apart. That is many times as quick as comparing their names, as `==` and `dynamic_cast` do.
template <class Node>
bool isExactly(const antlr4::tree::ParseTree& tree) {
  return &typeid(tree) == &typeid(Node);
}

// The generated accessors find these in place of ANTLR's own, which try a `dynamic_cast` on each child.
class TreeNode : public antlr4::ParserRuleContext {
 public:
  using ParserRuleContext::ParserRuleContext;

  template <class Node>
  Node* getRuleContext(std::size_t skipped) {
    for (antlr4::tree::ParseTree* child : children) {
      if (isExactly<Node>(*child) && skipped-- == 0) return static_cast<Node*>(child);
    }
    return nullptr;
  }

  template <class Node>
  std::vector<Node*> getRuleContexts() {
    std::vector<Node*> found;
    for (antlr4::tree::ParseTree* child : children) {
      if (isExactly<Node>(*child)) found.push_back(static_cast<Node*>(child));
    }
    return found;
  }
};

}  // namespace elapse::grammar
