#include "compiler/backend/kept_code.h"

#include "compiler/store/archive.h"

namespace elapse {

KeptCode::Objects KeptCode::load() const {
  Objects objects;
  if (const std::optional<Cache::Entry> entry = cache_.find(key_)) Reader(entry->bytes)(objects);
  return objects;
}

const std::string& KeptCode::objectFor(const Digest& code, const std::function<std::string()>& generate) {
  if (!earlier_) earlier_ = load();
  used_.insert(earlier_->extract(code));
  const auto [entry, isNew] = used_.try_emplace(code);
  if (!isNew) return entry->second;
  hasNews_ = true;
  std::string& shared = generated_[code];
  if (shared.empty()) shared = generate();
  return entry->second = shared;
}

void KeptCode::store() {
  constexpr std::size_t kRoom = 64;
  if (!hasNews_ || !earlier_) return;
  while (used_.size() < kRoom && !earlier_->empty()) used_.insert(earlier_->extract(earlier_->begin()));
  Writer writer;
  writer(used_);
  cache_.store(key_, writer.take(), FileKind::Data);
}

}  // namespace elapse
