#include "compiler/listing/listing.h"

#include "compiler/listing/page.h"

namespace elapse {
namespace listing {

std::string optional(std::string_view before, const std::string& text) {
  return text.empty() ? "" : std::string(before) + text;
}

std::string quoted(const std::string& text) {
  return ast::spell(ast::Expr{.kind = ast::ExprKind::Text, .text = text});
}

std::string_view wordFor(ast::Statistic statistic) {
  static constexpr std::array kWords{"number",   "sum",     "mean",    "sum.of.squares", "mean.square",
                                     "variance", "std.dev", "maximum", "minimum",        "histogram"};
  return kWords.at(static_cast<std::size_t>(statistic));
}

std::string Page::item(const ast::Expr& expr) {
  const ast::Expr plain = names.rewritten(expr);
  return plain.kind >= ast::ExprKind::Compare ? '(' + ast::spell(plain) + ')' : ast::spell(plain);
}

std::string Page::items(const std::vector<ast::Expr>& exprs) {
  return joined(exprs, [this](const ast::Expr& expr) { return item(expr); });
}

std::string Page::signature(const ast::Signature& written) {
  const auto part = [this](const std::string& word, const std::optional<std::vector<ast::Mode>>& modes) {
    if (!modes) return std::string();
    if (modes->empty()) return word + "0 arguments";
    return word + joined(*modes, [this](const ast::Mode& mode) {
             return "1" + optional(" ", names(mode)) + " argument";
           });
  };
  return part(" given ", written.given) + part(" yielding ", written.yielding);
}

void Page::define(const ast::DefineVariables& define, const NameSpeller& spell) {
  std::string words = optional(" ", names(define.mode));
  if (define.isSubprogram && define.mode.word != ast::ModeWord::Subprogram) words += " subprogram";
  if (define.isDummy) words += " dummy";
  if (define.lifetime != ast::Lifetime::Unstated)
    words += define.lifetime == ast::Lifetime::Saved ? " saved" : " recursive";
  words += optional(" stream ", names(define.stream));
  words += define.isParameter ? " parameter" + optional(" with default ", item(define.defaultValue))
                              : " variable" + signature(define.signature);
  if (define.monitoredOnLeft) words += " monitored on the left";
  if (define.monitoredOnRight) words += define.monitoredOnLeft ? " and the right" : " monitored on the right";
  line("define {} as {}{}", joined(define.names, spell),
       std::string_view("aeiouAEIOU").find(words[1]) == std::string_view::npos ? "a" : "an", words);
}

void Page::define(const ast::DefineConstants& define, const NameSpeller& spell) {
  line("define {} as constants", joined(define.items, [&](const auto& entry) {
         return spell(entry.name) + optional(" = ", names(entry.value));
       }));
}

void Page::normally(const Background& background) {
  line("normally mode is {}, dimension is {}, type is {}",
       background.type.mode == Mode::None ? "undefined" : names(background.type), background.rank,
       background.isSaved ? "saved" : "recursive");
}

namespace {

std::string headingOf(Page& page, const ast::Routine& syntax, const Routine& routine) {
  static constexpr std::array kWords{"main",           "initialize", "routine", "function", "left function",
                                     "right function", "event",      "process", "method",   "process method"};
  std::string heading = kWords.at(static_cast<std::size_t>(syntax.kind));
  if (syntax.kind <= ast::Routine::Kind::Initialize) return heading;
  const bool isMethod = routine.owner != nullptr && routine.owner->classKind == ClassKind::Object;
  page.names.owner = isMethod ? routine.owner : nullptr;
  const auto local = [&page](const ast::Name& name) { return page.names.local(name); };
  return heading + ' ' + (isMethod ? page.names(*routine.owner) + '\'' : "") + page.names(syntax.name.name) +
         optional(" given ", joined(syntax.given, local)) +
         optional(" yielding ", joined(syntax.yielding, local)) +
         (syntax.savesNotice ? " saving the event notice" : "");
}

}  // namespace
}  // namespace listing

std::string listProgram(const Program& program, const Transcript& transcript) {
  listing::Page page(program, transcript);
  const auto forEachModule = [&](const auto& write) {
    for (const auto& module : program.modules) {
      const auto written = transcript.modules.find(module.get());
      if (written == transcript.modules.end()) continue;
      page.names.enter(*module);
      write(*module, written->second);
    }
  };
  page.line("preamble");
  forEachModule([&](const Module& module, const Transcript::WrittenModule& written) {
    page.depth = 1;
    if (!module.name.empty() || program.modules.size() > 2)
      page.line("'' From {}", module.name.empty() ? "the main module" : module.name);
    if (module.usesModernGenerator) page.line("normally generator is modern");
    writeDeclarations(page, written.declarations);
  });
  page.depth = 1;
  page.normally({});
  page.depth = 0;
  page.line("end");
  forEachModule([&](const Module& /*module*/, const Transcript::WrittenModule& written) {
    for (const auto& [syntax, routine, background] : written.routines) {
      page.names.owner = nullptr;
      page.line("\n{}", listing::headingOf(page, *syntax, *routine));
      page.depth = 1;
      if (background != Background{}) page.normally(background);
      page.depth = 0;
      writeStatements(page, syntax->body);
      page.line("end");
    }
  });
  return std::move(page.text);
}

}  // namespace elapse
