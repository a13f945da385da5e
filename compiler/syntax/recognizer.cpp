#include "compiler/syntax/recognizer.h"

#include <ElapseParser.h>

#include <array>
#include <map>
#include <set>
#include <unordered_map>

namespace elapse::syntax {
namespace {

namespace atn = antlr4::atn;
using Grammar = grammar::ElapseParser;

// Real phrases have a few hundred readings open at most.
constexpr std::size_t kMostThreads = 2'000;

// In the order of Rule.
constexpr std::array<std::size_t, 10> kRuleIndices = {
    Grammar::RuleAssignment,    Grammar::RuleStatement, Grammar::RuleDeclaration, Grammar::RuleHeading,
    Grammar::RuleExpandHeading, Grammar::RuleCondition, Grammar::RuleFullMode,    Grammar::RuleExpression,
    Grammar::RulePlace,         Grammar::RulePath};

struct GrammarTables {
  GrammarTables() {
    const Grammar parser(nullptr);
    network = &parser.getATN();
    spellings.resize(network->maxTokenType + 1);
    for (std::size_t type = 1; type < spellings.size(); ++type) {
      const std::string literal = parser.getVocabulary().getLiteralName(type);
      if (literal.empty()) continue;
      spellings[type] = literal[1] == '\\' ? "'" : literal.substr(1, literal.size() - 2);
      terminals[slotOf(spellings[type])] = static_cast<Terminal>(type);
    }
  }

  // Where the word is in `terminals`, or would be. This is several times as quick as `std::unordered_map`.
  [[nodiscard]] std::size_t slotOf(std::string_view word) const {
    std::size_t slot = 0;
    for (const char letter : word) slot = slot * 31 + static_cast<unsigned char>(letter);
    slot %= terminals.size();
    while (terminals[slot] != kNoTerminal && spellings[terminals[slot]] != word)
      slot = (slot + 1) % terminals.size();
    return slot;
  }

  const atn::ATN* network;
  std::vector<std::string> spellings;
  std::array<Terminal, 4096> terminals = {};
};

const GrammarTables& tables() {
  static const GrammarTables kTables;
  return kTables;
}

}  // namespace

Terminal terminalOf(const Token& token, const std::string& word) {
  switch (token.kind) {
    case TokenKind::Integer: return Grammar::INTEGER;
    case TokenKind::Real: return Grammar::REAL;
    case TokenKind::Text: return Grammar::TEXT;
    case TokenKind::Quoted: return Grammar::QUOTED;
    case TokenKind::Picture: return Grammar::PICTURE;
    case TokenKind::Group: return token.text == "(" ? Grammar::GROUP_OPEN : Grammar::GROUP_CLOSE;
    case TokenKind::Word:
    case TokenKind::Symbol: break;
  }
  const GrammarTables& grammar = tables();
  if (const Terminal found = grammar.terminals[grammar.slotOf(word)]; found != kNoTerminal) return found;
  return token.kind == TokenKind::Word ? Grammar::WORD : Grammar::OTHER;
}

Terminal nameTerminal() { return Grammar::WORD; }
Terminal macroTerminal() { return Grammar::MACRO; }
Terminal negationTerminal() { return Grammar::NEGATION; }
Terminal otherTerminal() { return Grammar::OTHER; }

// A deterministic automaton over the network's readings, built only as far as the input needs it.
class Recognizer::Automaton {
 public:
  Automaton() : nodes_(2), stacks_(1) {}

  State start(Rule rule) {
    const auto index = static_cast<std::size_t>(rule);
    if (starts_[index] == kDead)
      starts_[index] = intern({{network_.ruleToStartState[kRuleIndices[index]], 0}});
    return starts_[index];
  }

  State next(State state, Terminal terminal) {
    if (terminal == kNoTerminal) return kDead;
    const std::size_t edge = state * width_ + terminal;
    return edges_[edge] != kUnexplored ? edges_[edge] : explore(state, terminal);
  }

  [[nodiscard]] bool isComplete(State state) const { return nodes_[state].isComplete; }

  // The terminals that are named at `state`, which leaves out those that would only be taken as a name.
  [[nodiscard]] std::set<std::size_t> named(State state) const {
    std::set<std::size_t> terminals;
    for (const Thread& thread : nodes_[state].threads) {
      for (const atn::Transition* transition : thread.first->transitions) {
        if (transition->getSerializationType() == atn::Transition::NOT_SET) continue;
        for (const ssize_t terminal : transition->label().toList())
          terminals.insert(static_cast<std::size_t>(terminal));
      }
    }
    return terminals;
  }

 private:
  static constexpr State kUnexplored = UINT32_MAX;

  // A state of the network, and the rules that it must return through.
  using Thread = std::pair<const atn::ATNState*, std::uint32_t>;
  struct Node {
    std::vector<Thread> threads;
    bool isComplete = false;
    auto operator<=>(const Node&) const = default;
  };

  static std::uint64_t pair(std::uint64_t high, std::uint64_t low) { return high << 32 | low; }

  [[gnu::noinline]] State explore(State state, Terminal terminal) {
    const State reached = intern(advance(state, terminal));
    return edges_[state * width_ + terminal] = reached;
  }

  [[nodiscard]] std::vector<Thread> advance(State state, Terminal terminal) const {
    std::vector<Thread> moved;
    for (const auto& [at, stack] : nodes_[state].threads) {
      for (const atn::Transition* transition : at->transitions) {
        if (transition->matches(terminal, 1, network_.maxTokenType))
          moved.emplace_back(transition->target, stack);
      }
    }
    return moved;
  }

  std::uint32_t push(std::uint32_t stack, const atn::ATNState* follow) {
    const auto [entry, isNew] = stackIds_.try_emplace(pair(stack, follow->stateNumber), stacks_.size());
    if (isNew) stacks_.emplace_back(follow, stack);
    return entry->second;
  }

  // Follows all moves that read nothing.
  Node close(std::vector<Thread> pending) {
    Node node;
    std::set<Thread> seen;
    while (!pending.empty()) {
      const Thread thread = pending.back();
      pending.pop_back();
      if (!seen.insert(thread).second) continue;
      const auto [at, stack] = thread;
      if (at == network_.ruleToStopState[at->ruleIndex]) {
        if (stack == 0) node.isComplete = true;
        if (stack != 0) pending.push_back(stacks_[stack]);
      } else if (!at->epsilonOnlyTransitions) {
        node.threads.push_back(thread);
      } else {
        for (const atn::Transition* transition : at->transitions) {
          const bool isCall = transition->getSerializationType() == atn::Transition::RULE;
          pending.emplace_back(
              transition->target,
              isCall ? push(stack, static_cast<const atn::RuleTransition*>(transition)->followState) : stack);
        }
      }
    }
    std::sort(node.threads.begin(), node.threads.end());
    return node;
  }

  State intern(std::vector<Thread> threads) {
    if (threads.empty()) return kDead;
    Node node = close(std::move(threads));
    if (node.threads.size() > kMostThreads) return kTooAmbiguous;
    const auto [entry, isNew] = nodeIds_.try_emplace(node, nodes_.size());
    if (isNew) nodes_.push_back(std::move(node));
    edges_.resize(nodes_.size() * width_, kUnexplored);
    return entry->second;
  }

  const atn::ATN& network_ = *tables().network;
  std::array<State, kRuleIndices.size()> starts_ = {};
  std::vector<Node> nodes_;
  std::map<Node, State> nodeIds_;
  std::vector<Thread> stacks_;  // Where to go on, and the stack below. Number 0 is the empty stack.
  std::unordered_map<std::uint64_t, std::uint32_t> stackIds_;
  std::size_t width_ = network_.maxTokenType + 1;
  std::vector<State> edges_ = std::vector<State>(nodes_.size() * width_, kDead);  // A row for each node.
};

Recognizer::Recognizer() : automaton_(std::make_unique<Automaton>()) {}
Recognizer::~Recognizer() = default;

Recognizer::State Recognizer::start(Rule rule) { return automaton_->start(rule); }
Recognizer::State Recognizer::next(State state, Terminal terminal) {
  return automaton_->next(state, terminal);
}
bool Recognizer::isComplete(State state) const { return automaton_->isComplete(state); }

Recognizer::Expectation Recognizer::expected(State state) {
  Expectation expectation;
  expectation.name = accepts(state, Grammar::WORD);
  expectation.integer = accepts(state, Grammar::INTEGER);
  expectation.text = accepts(state, Grammar::TEXT);
  expectation.picture = accepts(state, Grammar::PICTURE);
  expectation.value = expectation.name && expectation.integer && expectation.text;
  for (const std::size_t terminal : automaton_->named(state)) {
    if (!tables().spellings[terminal].empty()) expectation.words.push_back(tables().spellings[terminal]);
  }
  return expectation;
}

}  // namespace elapse::syntax
