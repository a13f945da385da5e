#include "stdlib/native/databases/address.h"

#include <algorithm>
#include <map>

#include "runtime/text/spelling.h"
#include "stdlib/native/databases/fault.h"

namespace elapse::sql {
namespace {

// Without the first, SQLite's driver reads a whole result into memory. The second is how long it waits for a
// lock.
constexpr std::string_view kSqliteSettings = "StepAPI=1;Timeout=60000;";
// Its buffer for the name is not much longer, and it would cut the rest off.
constexpr std::size_t kLongestSqliteName = 500;

bool holds(std::string_view text, std::string_view part) {
  return rt::foldCase(text).find(part) != std::string::npos;
}

std::string trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  return std::string(text.substr(0, text.find_last_not_of(' ') + 1));
}

// Takes `VALUE;` or `{VALUE};` off the front.
std::string takeValue(std::string_view& text) {
  std::string value;
  const bool isBraced = text.starts_with('{');
  if (isBraced) {
    text.remove_prefix(1);
    while (!text.empty() && (text.front() != '}' || text.starts_with("}}"))) {
      value += text.front();
      text.remove_prefix(text.front() == '}' ? 2 : 1);
    }
    if (text.empty()) throw Fault("a `{` in the connection string is never closed");
  }
  const std::string_view rest = text.substr(0, text.find(';'));
  text.remove_prefix(std::min(rest.size() + 1, text.size()));
  return isBraced ? value : trimmed(rest);
}

std::multimap<std::string, std::string> settingsOf(std::string_view text) {
  std::multimap<std::string, std::string> settings;
  for (std::size_t sign = 0; (sign = text.find('=')) != std::string_view::npos;) {
    const std::string_view before = text.substr(0, sign);
    text.remove_prefix(sign + 1);
    settings.emplace(rt::foldCase(trimmed(before.substr(before.rfind(';') + 1))), takeValue(text));
  }
  return settings;
}

std::string braced(std::string_view value) {
  std::string text = "{";
  for (const char letter : value) text.append(letter == '}' ? 2 : 1, letter);
  return text + '}';
}

// The driver knows no quoting, but SQLite decodes a URI.
std::string uriOf(std::string_view path) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string uri = path.starts_with('/') ? "file://" : "file:";
  for (const char letter : path) {
    if (std::string_view("%?#;{}= ").find(letter) == std::string_view::npos) {
      uri += letter;
    } else {
      uri += {'%', kDigits[letter / 16], kDigits[letter % 16]};
    }
  }
  return uri;
}

}  // namespace

bool isFileName(std::string_view target) {
  const auto has = [&](std::string_view part) { return holds(target, part); };
  return !has("://") &&
         !(has("=") && (has(";") || has("driver") || has("dsn") || has("pwd") || has("password")));
}

Address Address::ofFile(const std::string& name, const std::string& path, bool isReadOnly) {
  const std::string database = path.empty() ? ":memory:" : uriOf(path) + (isReadOnly ? "?mode=ro" : "");
  if (database.size() > kLongestSqliteName) throw Fault("the name \"" + name + "\" is too long for SQLite");
  Address address;
  address.connectionString_ = "Driver=SQLite3;Database=" + database + ';' + std::string(kSqliteSettings);
  address.title_ = path.empty() ? "the database in memory" : "the database \"" + name + '"';
  return address;
}

Address Address::ofConnectionString(std::string_view text, std::string_view user, std::string_view password) {
  const auto settings = settingsOf(text);
  const auto setting = [&](const char* key) {
    return settings.contains(key) ? settings.find(key)->second : "";
  };
  if (!settings.contains("driver") && !settings.contains("dsn") && !settings.contains("filedsn")) {
    throw Fault(
        "this is neither a file name nor an ODBC connection string, which has `Driver=` or `DSN=`, as in "
        "\"Driver=PostgreSQL Unicode;Server=NAME;Database=NAME\"");
  }
  if (user.find_first_of(";{}") != std::string_view::npos)
    throw Fault("a user's name cannot hold a semicolon or a brace");

  Address address;
  std::string& whole = address.connectionString_ = trimmed(text);
  if (!whole.ends_with(';')) whole += ';';
  if (!user.empty()) whole += "UID=" + std::string(user) + ';';
  if (!password.empty()) whole += "PWD=" + braced(password) + ';';
  if (holds(setting("driver"), "sqlite")) whole += kSqliteSettings;
  // Debian sets this driver up to copy every statement, with its values, into a file in /tmp.
  if (holds(setting("driver"), "postgres") && !settings.contains("commlog")) whole += "CommLog=0;";

  address.passwords_.emplace_back(password);
  for (const auto& [key, value] : settings) {
    if (key.ends_with("pwd") || key.ends_with("password")) {
      address.passwords_.push_back(value);
    } else if (holds(value, "pwd=") || holds(value, "password=")) {
      // The driver would repeat it, as a part of the name of a host or a user.
      throw Fault("the connection string needs a semicolon before its password");
    }
  }
  std::erase(address.passwords_, "");
  std::ranges::sort(address.passwords_, std::greater(), &std::string::size);
  const std::string name =
      address.withoutPasswords(setting(settings.contains("database") ? "database" : "dsn"));
  address.title_ = name.empty() ? "the database" : "the database \"" + name + '"';
  return address;
}

std::string Address::withoutPasswords(std::string_view text) const {
  constexpr std::string_view kMask = "***";
  std::string shown(text);
  for (const std::string& password : passwords_) {
    for (std::size_t at = 0; (at = shown.find(password, at)) != std::string::npos; at += kMask.size())
      shown.replace(at, password.size(), kMask);
  }
  return shown;
}

}  // namespace elapse::sql
