#include "compiler/backend/linker.h"

#include <lld/Common/Driver.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/raw_ostream.h>
#include <unistd.h>

#include "compiler/backend/child_process.h"
#include "compiler/store/files.h"

LLD_HAS_DRIVER(elf)

namespace elapse {
namespace {

// The build records, a line each, what the C++ compiler would pass to the linker.
std::vector<std::string> commandLine(LinkProduct product, const std::vector<std::string>& arguments,
                                     const Installation& installation) {
  const std::string recorded =
      installation.read(product == LinkProduct::Program ? "link-program.txt" : "link-library.txt");
  std::vector<std::string> words{"ld.lld",         "-o", "-", "--gc-sections", "--as-needed", "--threads=1",
                                 "--error-limit=0"};
  for (const llvm::StringRef line : llvm::split(recorded, '\n')) {
    if (line == "INPUTS") {
      words.insert(words.end(), arguments.begin(), arguments.end());
    } else if (line.starts_with("/") && access(line.str().c_str(), R_OK) != 0) {
      throw FileError("link without the system's file", line.str());
    } else if (!line.empty()) {
      words.push_back(line.str());
    }
  }
  return words;
}

std::vector<std::string> symbolsAfter(llvm::StringRef heading, const std::string& complaints) {
  std::vector<std::string> symbols;
  for (const llvm::StringRef line : llvm::split(complaints, '\n')) {
    if (line.contains(heading)) symbols.push_back(line.split(heading).second.str());
  }
  return symbols;
}

}  // namespace

LinkResult link(LinkProduct product, const std::vector<std::string>& arguments,
                const Installation& installation) {
  const std::vector<std::string> words = commandLine(product, arguments, installation);
  std::vector<const char*> pointers;
  pointers.reserve(words.size());
  for (const std::string& word : words) pointers.push_back(word.c_str());
  // The linker ends its process on a bad file. A child also starts sooner than a separate linker would.
  ChildResult child = runInChild([&] {
    const bool succeeded = lld::elf::link(pointers, llvm::outs(), llvm::errs(), true, false);
    llvm::outs().flush();
    return succeeded;
  });
  return {child.succeeded, std::move(child.output),
          symbolsAfter("error: undefined symbol: ", child.complaints),
          symbolsAfter("error: duplicate symbol: ", child.complaints), child.complaints};
}

}  // namespace elapse
