// The texts that the editor has open, which win over the files on disk.
#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace elapse::lsp {

struct Document {
  std::string uri;
  std::string text;
  std::int64_t version = 0;
};

// By resolved path.
using Documents = std::map<std::string, Document>;

// One spelling for each file: absolute, with no link among its folders.
std::string resolvedPath(const std::string& path);
// A resolved path. A document that is no file gets one in a folder that holds nothing else.
std::string pathOfUri(const std::string& uri);
// As the editor spelled it, if the file is open.
std::string uriOfPath(const std::string& path, const Documents& documents);
// Whether the resolved `path` lies in `folder`, at any depth.
bool isWithin(const std::string& path, const std::string& folder);

}  // namespace elapse::lsp
