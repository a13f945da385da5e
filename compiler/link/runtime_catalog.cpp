#include "compiler/link/runtime_catalog.h"

#include <array>
#include <type_traits>

#include "runtime/interface.h"

namespace elapse {
namespace {

template <class T>
constexpr CType cTypeOf() {
  if constexpr (std::is_void_v<T>)
    return CType::Void;
  else if constexpr (std::is_same_v<T, bool>)
    return CType::Bool;
  else if constexpr (std::is_same_v<T, std::int64_t>)
    return CType::Integer;
  else if constexpr (std::is_same_v<T, double>)
    return CType::Double;
  else if constexpr (std::is_same_v<T, ElAt>)
    return CType::At;
  else if constexpr (std::is_same_v<T, ElFrame*>)
    return CType::Frame;
  else if constexpr (std::is_same_v<T, const char*>)
    return CType::String;
  else {
    static_assert(std::is_pointer_v<T>, "generated code cannot pass this type");
    return CType::Pointer;
  }
}

template <class Function>
struct CSignature;

template <class Returned, class... Taken>
struct CSignature<Returned(Taken...)> {
  static constexpr CType kResult = cTypeOf<Returned>();
  static constexpr std::array<CType, sizeof...(Taken)> kParameters{cTypeOf<Taken>()...};
};

constexpr RuntimeEntry kCatalog[] = {
#define EL_FUNCTION(effect, result, name, parameters)                 \
  {#name, RuntimeEffect::effect, CSignature<decltype(name)>::kResult, \
   CSignature<decltype(name)>::kParameters},
#include "runtime/interface.def"
#undef EL_FUNCTION
};

}  // namespace

const RuntimeEntry& catalogEntry(RuntimeFunction function) {
  return kCatalog[static_cast<std::size_t>(function)];
}

bool isWait(const Node& node) {
  return node.op == Op::WaitUntil ||
         (node.op == Op::Runtime && catalogEntry(runtimeFunctionOf(node)).effect == RuntimeEffect::Waits);
}

}  // namespace elapse
