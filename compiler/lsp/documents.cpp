#include "compiler/lsp/documents.h"

#include <fmt/core.h>

#include <cctype>
#include <charconv>
#include <filesystem>

namespace elapse::lsp {
namespace {

std::filesystem::path resolvedFolder(const std::filesystem::path& folder) {
  std::error_code failure;
  const std::filesystem::path absolute = std::filesystem::absolute(folder.empty() ? "." : folder, failure);
  const std::filesystem::path resolved = std::filesystem::weakly_canonical(absolute, failure);
  return failure ? absolute.lexically_normal() : resolved;
}

std::string percentEncoded(std::string_view text, std::string_view kept) {
  std::string encoded;
  for (const char byte : text) {
    const auto code = static_cast<unsigned char>(byte);
    const bool isKept = std::isalnum(code) != 0 || kept.find(byte) != std::string_view::npos;
    encoded += isKept ? std::string(1, byte) : fmt::format("%{:02X}", code);
  }
  return encoded;
}

std::string percentDecoded(std::string_view text) {
  std::string decoded;
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned char code = 0;
    const char* digits = text.data() + at + 1;
    const bool isEscape = text[at] == '%' && at + 2 < text.size() &&
                          std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2 && code != 0;
    decoded += isEscape ? static_cast<char>(code) : text[at];
    if (isEscape) at += 2;
  }
  return decoded;
}

}  // namespace

std::string resolvedPath(const std::string& path) {
  const std::filesystem::path given = path;
  return resolvedFolder(given.parent_path()) / given.filename();
}

std::string pathOfUri(const std::string& uri) {
  for (const std::string_view start : {"file://localhost/", "file:///", "file:/"}) {
    if (uri.starts_with(start)) return resolvedPath(percentDecoded(uri.substr(start.size() - 1)));
  }
  return "/nonexistent/" + percentEncoded(uri, "-_") + "/untitled.sim";
}

std::string uriOfPath(const std::string& path, const Documents& documents) {
  const auto open = documents.find(path);
  return open != documents.end() ? open->second.uri : "file://" + percentEncoded(path, "/-._~");
}

bool isWithin(const std::string& path, const std::string& folder) {
  return path.starts_with((resolvedFolder(folder) / "").native());
}

}  // namespace elapse::lsp
