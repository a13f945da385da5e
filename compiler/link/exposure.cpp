#include "compiler/link/exposure.h"

#include <algorithm>

#include "compiler/source/spelling.h"

namespace elapse {
namespace {

// The attribute that holds the notice of a process method goes by the method's name.
const Binding* bindingOfMethod(const Variable& attribute) {
  const auto bindings = attribute.module->names.find(foldCase(attribute.name));
  if (bindings == attribute.module->names.end()) return nullptr;
  const auto binding = std::ranges::find_if(bindings->second, [&](const Binding& candidate) {
    const auto* method = candidate.symbol->as<Routine>();
    return method != nullptr && method->noticeAttribute == &attribute;
  });
  return binding != bindings->second.end() ? &*binding : nullptr;
}

}  // namespace

ExposureToC::ExposureToC(const Program& program, const Hierarchy& hierarchy)
    : hierarchy_(&hierarchy), processClass_(program.processClass) {
  for (const auto& module : program.modules) {
    for (const auto& symbol : module->symbols) {
      const auto* routine = symbol->as<Routine>();
      if (routine == nullptr || !routine->isForeign) continue;
      routines_.push_back(routine);
      if (!routine->isHidden) callers_.insert(routine->module);
      show(routine->result);
      for (const Type type : routine->given) show(type);
      for (const Type type : routine->yielding) show(type);
    }
  }
  // C can follow the references that it finds.
  for (std::size_t next = 0; next < classes_.size(); ++next) {
    for (const Field& field : fieldsOf(*classes_[next])) {
      if (!field.attribute->holdsNotice) show(field.attribute->type);
    }
  }
  if (classes_.empty()) return;
  classes_ = hierarchy.all();
  std::erase_if(classes_, [this](const Class* type) { return !shown_.contains(type); });
  relate();
}

void ExposureToC::show(Type type) {
  if (type.mode != Mode::Reference || type.referent == processClass_ || !hierarchy_->knows(*type.referent))
    return;
  if (shown_.insert(type.referent).second) classes_.push_back(type.referent);
  for (const Class* heir : hierarchy_->descendantsOf(*type.referent)) {
    if (shown_.insert(heir).second) classes_.push_back(heir);
  }
}

// A class lies after the other parents of its descendants, so its whole family matters.
void ExposureToC::relate() {
  Classes pending = classes_;
  while (!pending.empty()) {
    const Class* type = pending.back();
    pending.pop_back();
    if (!related_.insert(type).second) continue;
    for (const Classes* kin : {&type->parents, &hierarchy_->descendantsOf(*type)})
      pending.insert(pending.end(), kin->begin(), kin->end());
  }
}

std::vector<ExposureToC::Field> ExposureToC::fieldsOf(const Class& type) const {
  std::vector<Field> fields;
  for (const Class* ancestor : hierarchy_->ancestorsOf(type)) {
    for (const Variable* attribute : hierarchy_->attributesOf(*ancestor)) {
      if (isShown(*attribute)) fields.push_back({attribute, accessTo(*attribute)});
    }
  }
  return fields;
}

// A subsystem's private attributes are for its own C, and what the compiler adds has no name.
bool ExposureToC::isShown(const Variable& attribute) const {
  if (attribute.type.mode == Mode::Subprogram || attribute.readsAsFlag || attribute.isComputed ||
      attribute.isDummy)
    return false;
  const Binding* binding = attribute.holdsNotice ? bindingOfMethod(attribute) : bindingOf(attribute);
  return binding != nullptr &&
         (binding->isPublic || attribute.module->name.empty() || callers_.contains(attribute.module));
}

ExposureToC::Access ExposureToC::accessTo(const Variable& attribute) const {
  if (attribute.isKeptBySet || attribute.holdsNotice || attribute.writer != nullptr ||
      attribute.type.isArray())
    return Access::ReadOnly;
  const bool hasDuties = attribute.type.isCounted() || !hierarchy_->collectorsOf(attribute).empty() ||
                         !hierarchy_->hooksOn(attribute, HookEvent::Changing).empty();
  return hasDuties ? Access::ByCallback : Access::Direct;
}

}  // namespace elapse
