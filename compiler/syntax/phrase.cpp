#include "compiler/syntax/phrase.h"

#include <unordered_map>

namespace elapse::syntax {

Marker markerOf(std::string_view word) {
  using enum Marker;
  static const std::unordered_map<std::string_view, Marker> kMarkers = {{"if", If},
                                                                        {"then", ThenIf},
                                                                        {"else", Else},
                                                                        {"otherwise", Else},
                                                                        {"always", EndIf},
                                                                        {"endif", EndIf},
                                                                        {"regardless", EndIf},
                                                                        {"select", Select},
                                                                        {"case", Case},
                                                                        {"default", Default},
                                                                        {"endselect", EndSelect},
                                                                        {"for", Loop},
                                                                        {"while", Loop},
                                                                        {"until", Loop},
                                                                        {"also", AlsoLoop},
                                                                        {"do", Do},
                                                                        {"loop", EndLoop},
                                                                        {"repeat", EndLoop},
                                                                        {"fork", Fork},
                                                                        {"endfork", EndFork},
                                                                        {"protect", Protect},
                                                                        {"finally", Finally},
                                                                        {"endprotect", EndProtect},
                                                                        {"endfunction", EndClosure},
                                                                        {"endroutine", EndClosure},
                                                                        {"begin", Section},
                                                                        {"end", End}};
  const auto found = kMarkers.find(word);
  return found != kMarkers.end() ? found->second : None;
}

Marker openerOf(Marker marker) {
  using enum Marker;
  switch (marker) {
    case If:
    case Else:
    case EndIf: return If;
    case Select:
    case Case:
    case Default:
    case EndSelect: return Select;
    case Do:
    case EndLoop: return Do;
    case Fork:
    case EndFork: return Fork;
    case Protect:
    case Finally:
    case EndProtect: return Protect;
    case Closure:
    case EndClosure: return Closure;
    case Section:
    case End: return Section;
    case None:
    case ThenIf:
    case Loop:
    case AlsoLoop: break;
  }
  return None;
}

bool isCloser(Marker marker) {
  using enum Marker;
  return isInner(marker) && marker != Else && marker != Case && marker != Default && marker != Finally;
}

}  // namespace elapse::syntax
