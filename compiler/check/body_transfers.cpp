// `read`, `write`, `print`, and the statements about units and pages.
#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"
#include "runtime/io/picture.h"

namespace elapse {
namespace {

using namespace build;
using enum RuntimeFunction;
using FormatKind = ast::Format::Kind;

constexpr std::int64_t kWholeText = -1;

bool takesValue(const ast::Format& format) { return format.kind <= FormatKind::Hexadecimal; }

Node asText(Node item) {
  return item.type.is(Mode::Boolean) ? choose(std::move(item), text("true"), text("false"))
                                     : convert(std::move(item), kTextType);
}

Node asInteger(Node item) {
  return item.type.is(Mode::Boolean) ? choose(std::move(item), integer(1), integer(0))
                                     : convert(std::move(item), kIntegerType);
}

bool showsAsInteger(Type type) {
  return type.is(Mode::Boolean) || (!type.isArray() && isConvertible(type, kIntegerType));
}

}  // namespace

Node Body::untransferable(Type type, const ast::Expr& source, std::string_view how) {
  if (type.isError()) return invalid();
  Diagnostic& error = diagnostics_.error(source.location, "format-mismatch", "`{}` is {}, which cannot be {}",
                                         ast::spell(source), describe(type), how);
  error.hint("numbers go with `i w`, `d(w,p)` and `e(w,p)`, texts with `t w` and `t *`");
  hintAtUndeclared(error, source);
  return invalid();
}

Node Body::usingUnit(const ast::Expr& unit, bool reads, Node transfer) {
  if (!unit) return transfer;
  const RuntimeFunction use = reads ? el_use_input : el_use_output;
  Nodes steps;
  Node before = pin(runtime(reads ? el_input_unit : el_output_unit, kIntegerType), steps);
  return block(blockOf(std::move(steps)), perform(use, value(unit, kIntegerType)), std::move(transfer),
               perform(use, std::move(before)));
}

// A bare array, or a bare attribute of a permanent entity, stands for all its elements.
Node Body::readItem(const ast::Expr& item, bool isFreeForm,
                    const std::function<Node(Type, const std::string&)>& read) {
  const std::string spelling = ast::spell(item);
  Resolved resolved = resolve(item, {.purpose = Purpose::Assign});
  const auto* stored =
      resolved.symbol != nullptr && !resolved.hasFailed ? resolved.symbol->as<Variable>() : nullptr;
  if (stored != nullptr && stored->loader != nullptr) {
    Node table = applyRest(storageOf(*stored, resolved, true), resolved);
    return table.type.isArray() || table.type.isError() ? untransferable(table.type, item, "read at once")
                                                        : call(*stored->loader, indexesOf(std::move(table)));
  }
  const bool isWhole = stored != nullptr && !stored->entities.empty() && resolved.arguments.empty() &&
                       !stored->isKeptBySet && !stored->isComputed && isFreeForm;
  Place into = isWhole ? Place{variable(*stored)} : place(resolved);
  if (!into.read.type.isArray()) {
    const Type type = into.read.type;
    return type.isError() ? block() : store(std::move(into), read(type, spelling));
  }
  Nodes steps;
  const Node array = pinPlace(std::move(into.read), steps);
  steps.push_back(failIf(isZero(array), fmt::format("cannot read `{}`: it is not reserved", spelling)));
  steps.push_back(forEachElement(array, spelling, [&](Node cell) {
    Node found = read(cell.type, spelling);
    if (stored == nullptr || stored->writer == nullptr) return store({std::move(cell)}, std::move(found));
    Nodes arguments = indexesOf(std::move(cell));
    arguments.push_back(std::move(found));
    return call(*stored->writer, std::move(arguments));
  }));
  return blockOf(std::move(steps));
}

Node Body::readUnformatted(const ast::Expr& item, bool isBinary) {
  return readItem(item, true, [&](Type type, const std::string& spelling) {
    const auto read = [&](RuntimeFunction function, Type result) {
      return runtime(function, result, text(spelling));
    };
    if (type.isFractional()) return read(isBinary ? el_read_binary_double : el_read_free_double, kDoubleType);
    if (type.is(Mode::Text)) return read(isBinary ? el_read_binary_text : el_read_free_text, kTextType);
    if (type.is(Mode::Boolean))
      return isBinary ? isNotZero(read(el_read_binary_integer, kIntegerType))
                      : read(el_read_free_boolean, type);
    if (type.is(Mode::Alpha) && !isBinary) return read(el_read_free_alpha, type);
    if (type.isWhole() || type.is(Mode::Alpha))
      return read(isBinary ? el_read_binary_integer : el_read_free_integer, kIntegerType);
    return untransferable(type, item, "read");
  });
}

Node Body::readFormatted(const ast::Expr& item, const ast::Format& format) {
  const Node width =
      format.width.kind == ast::ExprKind::Star ? integer(kWholeText) : value(format.width, kIntegerType);
  const Node places = format.places ? value(format.places, kIntegerType) : integer(0);
  return readItem(item, false, [&](Type type, const std::string& spelling) {
    const bool readsText = format.kind == FormatKind::Text || format.kind == FormatKind::Alpha;
    if (readsText && (isTextual(type) || (format.kind == FormatKind::Alpha && type.isWhole()))) {
      Node found = runtime(el_read_text, kTextType, width, text(spelling));
      return format.kind == FormatKind::Alpha && !type.is(Mode::Text) ? convert(std::move(found), kAlphaType)
                                                                      : std::move(found);
    }
    if (readsText || !type.isNumber()) return untransferable(type, item, "read with this format");
    if (format.kind == FormatKind::Decimal || format.kind == FormatKind::Scientific)
      return runtime(el_read_decimal, kDoubleType, width, places, text(spelling));
    return runtime(format.kind == FormatKind::Integer ? el_read_integer : el_read_hexadecimal, kIntegerType,
                   width, text(spelling));
  });
}

Node Body::writeFormatted(Node item, const ast::Expr& source, const ast::Format& format) {
  const Node width =
      format.width.kind == ast::ExprKind::Star ? integer(kWholeText) : value(format.width, kIntegerType);
  const Node places = format.places ? value(format.places, kIntegerType) : integer(0);
  return forEachElement(item, ast::spell(source), [&](Node shown) {
    return writeField(std::move(shown), source, format.kind, width, places);
  });
}

Node Body::writeField(Node shown, const ast::Expr& source, FormatKind kind, const Node& width,
                      const Node& places) {
  const Type type = shown.type;
  if (kind == FormatKind::Alpha && (isTextual(type) || type.isWhole())) {
    return perform(el_write_text, asText(convert(std::move(shown), kAlphaType)), width);
  }
  if (kind == FormatKind::Text && (isTextual(type) || type.is(Mode::Boolean)))
    return perform(el_write_text, asText(std::move(shown)), width);
  if ((kind == FormatKind::Integer || kind == FormatKind::Hexadecimal) && showsAsInteger(type)) {
    return perform(kind == FormatKind::Integer ? el_write_integer : el_write_hexadecimal,
                   asInteger(std::move(shown)), width);
  }
  if ((kind == FormatKind::Decimal || kind == FormatKind::Scientific) && type.isNumber()) {
    return perform(kind == FormatKind::Decimal ? el_write_decimal : el_write_scientific,
                   convert(std::move(shown), kDoubleType), width, places);
  }
  return untransferable(type, source, "written with this format");
}

Node Body::writeBinary(const ast::Expr& item) {
  Nodes steps;
  const Node all = pin(whole(item), steps);
  steps.push_back(forEachElement(all, ast::spell(item), [&](Node shown) {
    if (shown.type.isFractional())
      return perform(el_write_binary_double, convert(std::move(shown), kDoubleType));
    if (shown.type.is(Mode::Text)) return perform(el_write_binary_text, std::move(shown));
    if (showsAsInteger(shown.type)) return perform(el_write_binary_integer, asInteger(std::move(shown)));
    return untransferable(shown.type, item, "written");
  }));
  return blockOf(std::move(steps));
}

Node Body::positioning(const ast::Format& format, bool reads) {
  if (format.kind == FormatKind::Column)
    return perform(reads ? el_read_column : el_write_column, value(format.width, kIntegerType));
  if (format.kind == FormatKind::Skip)
    return perform(reads ? el_read_skip : el_write_skip, value(format.width, kIntegerType));
  if (format.kind == FormatKind::Line) return perform(reads ? el_read_line : el_write_line);
  if (reads) {
    diagnostics_.error(format.location, "format-not-for-input", "this format is only for `write`")
        .hint("skip columns with `s n`");
    return block();
  }
  if (format.kind == FormatKind::Literal)
    return perform(el_write_text, value(format.width, kTextType), integer(kWholeText));
  return perform(format.kind == FormatKind::Page ? el_write_page : el_write_flush);
}

Node Body::formatted(const ast::Transfer& transfer, Location location) {
  std::size_t fields = 0;
  for (const ast::Format& format : transfer.formats) {
    if (takesValue(format))
      fields += static_cast<std::size_t>(std::min<std::int64_t>(format.repeat, INT32_MAX));
  }
  if (fields != transfer.items.size()) {
    diagnostics_
        .error(location, "format-count", "there {} {} but {}", transfer.items.size() == 1 ? "is" : "are",
               counted(transfer.items.size(), "value"), counted(fields, "format"))
        .hint("each value needs one of `i w`, `d(w,p)`, `e(w,p)`, `t w`, `t *`, `a w` and `c w`");
    hasLostStatements_ = hasLostStatements_ || transfer.reads;
    return block();
  }
  // All the values first: one that fails or writes something itself then leaves no half line.
  Nodes values;
  Nodes evaluation;
  for (const ast::Expr& item : transfer.items) {
    if (!transfer.reads) values.push_back(pin(value(item), evaluation));
  }
  Nodes steps;
  std::size_t next = 0;
  for (const ast::Format& format : transfer.formats) {
    if (!takesValue(format)) {
      const auto once = [&](const Node& /*pass*/) { return positioning(format, transfer.reads); };
      steps.push_back(format.repeat == 1 ? once({}) : countedLoop(integer(1), integer(format.repeat), once));
      continue;
    }
    for (std::int64_t pass = 0; pass < format.repeat; ++pass, ++next) {
      const ast::Expr& item = transfer.items[next];
      steps.push_back(transfer.reads ? readFormatted(item, format)
                                     : writeFormatted(std::move(values[next]), item, format));
    }
  }
  return block(
      blockOf(std::move(evaluation)),
      usingUnit(transfer.unit, transfer.reads, breakingLines(transfer, location, blockOf(std::move(steps)))));
}

// `as (E) ...` takes a new line after every E passes of the loop around it.
Node Body::breakingLines(const ast::Transfer& transfer, Location location, Node pass) {
  LoopState* loop = transfer.perLine ? enclosingLoop(location, "as (...)") : nullptr;
  if (loop == nullptr) return pass;
  const Node passes = temporary(kIntegerType);
  loop->before.push_back(build::assign(passes, integer(0)));
  Node breakLine = ifThen(
      compare(Op::GreaterOrEqual, passes, value(transfer.perLine, kIntegerType)),
      block(perform(transfer.reads ? el_read_line : el_write_line), build::assign(passes, integer(0))));
  return block(std::move(pass), increase(passes, 1), std::move(breakLine));
}

Node Body::check(const ast::Transfer& transfer, Location location) {
  if (!transfer.isBinary && (transfer.isFormatted || !transfer.reads)) return formatted(transfer, location);
  Nodes steps;
  for (const ast::Expr& item : transfer.items)
    steps.push_back(transfer.reads ? readUnformatted(item, transfer.isBinary) : writeBinary(item));
  return usingUnit(transfer.unit, transfer.reads, blockOf(std::move(steps)));
}

Node Body::printField(Node item, const ast::Expr& source) {
  if (item.type.isFractional()) return perform(el_print_double, convert(std::move(item), kDoubleType));
  if (isTextual(item.type) || item.type.is(Mode::Boolean))
    return perform(el_print_text, asText(std::move(item)));
  if (showsAsInteger(item.type)) return perform(el_print_integer, asInteger(std::move(item)));
  return untransferable(item.type, source, "printed");
}

Node Body::check(const ast::Print& print, Location location) {
  Nodes steps;
  // With nothing to show, asterisks are only decoration.
  if (print.values.empty()) {
    std::string_view rest = print.picture;
    for (std::size_t end = 0; end != std::string_view::npos;
         rest.remove_prefix(std::min(end + 1, rest.size()))) {
      end = rest.find('\n');
      steps.push_back(
          block(perform(el_write_text, text(std::string(rest.substr(0, end))), integer(kWholeText)),
                perform(el_write_line)));
    }
    return blockOf(std::move(steps));
  }
  Nodes fields;
  for (const ast::Expr& item : print.values) fields.push_back(printField(pin(value(item), steps), item));
  if (const std::size_t count = rt::countPictureFields(print.picture); count != fields.size()) {
    diagnostics_
        .error(location, "picture-count", "the picture has {} for {}", counted(count, "field"),
               counted(fields.size(), "value"))
        .hint("each run of asterisks is a field, decorative ones too; check the number of lines as well");
  }
  return block(blockOf(std::move(steps)), perform(el_print_begin, text(print.picture)),
               blockOf(std::move(fields)), perform(el_print_end));
}

Node Body::check(const ast::Skip& skip, Location /*location*/) {
  using What = ast::Skip::What;
  Node count = skip.count ? value(skip.count, kIntegerType) : integer(1);
  const bool reads = skip.what == What::Records || skip.what == What::Fields;
  Node action = skip.what == What::Page ? perform(el_write_page)
                : skip.what == What::Lines && !skip.count
                    ? perform(el_write_line)
                    : perform(skip.what == What::Lines     ? el_skip_lines
                              : skip.what == What::Records ? el_skip_records
                                                           : el_skip_fields,
                              std::move(count));
  return usingUnit(skip.unit, reads, std::move(action));
}

Node Body::check(const ast::UnitAction& action, Location /*location*/) {
  using Action = ast::UnitAction::Kind;
  if (action.kind == Action::Trace) return usingUnit(action.unit, false, perform(el_trace));
  Node unit = value(action.unit, kIntegerType);
  if (action.kind == Action::Use)
    return perform(action.forOutput ? el_use_output : el_use_input, std::move(unit));
  if (action.kind != Action::Open)
    return perform(action.kind == Action::Close ? el_close : el_rewind, std::move(unit));
  const int flags = (action.forOutput ? 1 : 0) | (action.binary ? 2 : 0) | (action.noError ? 4 : 0) |
                    (action.append ? 8 : 0);
  Node name = action.fileName ? value(action.fileName, kTextType) : text("");
  return perform(el_open, std::move(unit), std::move(name), integer(flags),
                 action.recordSize ? value(action.recordSize, kIntegerType) : integer(0));
}

Node Body::check(const ast::Section& section, Location location) {
  if (!section.isHeading) {
    Nodes steps;
    Node before = pin(runtime(el_heading, kSubprogramType), steps);
    steps.push_back(perform(el_set_heading, zero(kSubprogramType)));
    if (section.onNewPage) steps.push_back(perform(el_write_page));
    return block(blockOf(std::move(steps)), statements(section.body),
                 perform(el_set_heading, std::move(before)));
  }
  Nodes captured;
  const Routine& routine = outline("a heading of " + routine_.title, location, captured,
                                   [&](Body& inner) { return inner.statements(section.body); });
  Node first = call(routine, captured);
  return block(std::move(first),
               perform(el_set_heading, nodeOf(Op::Bind, kSubprogramType, std::move(captured), &routine)));
}

}  // namespace elapse
