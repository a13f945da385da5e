// Takes the editor's messages in order, and never blocks on a check.
#include "compiler/lsp/server.h"

#include <poll.h>
#include <unistd.h>

#include <csignal>
#include <deque>

#include "compiler/lsp/service.h"
#include "compiler/lsp/warm_up.h"

namespace elapse::lsp {
namespace {

using Clock = std::chrono::steady_clock;

// How long a slow check may hold up an edit or the end of the session.
constexpr std::chrono::seconds kPatience(3);
constexpr int kTickMilliseconds = 250;

class Server {
 public:
  Server(const Options& options, const Installation& installation)
      : options_(options), installation_(installation) {}

  int run() {
    while (!status_) {
      while (!status_ && !queue_.empty() && handle(queue_.front())) {
        queue_.pop_front();
        waitingSince_ = Clock::now();
        if (service_) service_->analyses().dropUnopened();
      }
      if (status_) break;
      if (service_ && service_->analyses().proceed()) {
        publish();
      } else {
        wait();
      }
    }
    return *status_;
  }

 private:
  void wait() {
    const Job* job = service_ ? service_->analyses().job() : nullptr;
    std::array<pollfd, 2> watched{
        {{hasInput_ ? STDIN_FILENO : -1, POLLIN, 0}, {job != nullptr ? job->descriptor() : -1, POLLIN, 0}}};
    poll(watched.data(), watched.size(), job != nullptr ? kTickMilliseconds : -1);
    if (watched[0].revents == 0) return;
    if (queue_.empty()) waitingSince_ = Clock::now();
    std::array<char, 1 << 16> chunk;
    const ssize_t count = read(STDIN_FILENO, chunk.data(), chunk.size());
    if (count > 0) {
      reader_.feed({chunk.data(), static_cast<std::size_t>(count)});
      while (std::optional<Message> message = reader_.next()) receive(std::move(*message));
    } else if (count == 0 || (errno != EINTR && errno != EAGAIN)) {
      hasInput_ = false;
      queue_.push_back({.method = "exit"});
    }
  }

  void receive(Message message) {
    if (message.method != "$/cancelRequest" || message.id) return queue_.push_back(std::move(message));
    const json::Value* id = findMember(message.params, {"id"});
    for (Message& waiting : queue_) {
      if (id != nullptr && waiting.id == *id)
        waiting.fault.emplace(ErrorCode::RequestCancelled, "the request was cancelled");
    }
  }

  // False if the message has to wait for a check.
  bool handle(const Message& message) {
    try {
      if (message.fault) throw ProtocolError(*message.fault);
      if (!message.id) return notice(message);
      Service::Answer result = answer(message);
      if (result) send(json::Object{{"id", *message.id}, {"result", std::move(*result)}});
      return result.has_value();
    } catch (const ProtocolError& error) {
      refuse(message, error.code, error.what());
    } catch (const std::exception& error) {
      refuse(message, ErrorCode::InternalError, error.what());
    }
    return true;
  }

  Service::Answer answer(const Message& message) {
    if (isShutDown_) throw ProtocolError(ErrorCode::InvalidRequest, "the server has been shut down");
    if (message.method == "initialize") {
      if (service_) throw ProtocolError(ErrorCode::InvalidRequest, "the server is initialized already");
      if (message.params.getAsObject() == nullptr)
        throw ProtocolError(ErrorCode::InvalidParams, "`params` must be an object");
      warmUpParser(installation_);
      service_.emplace(options_, installation_, message.params);
      return json::Object{{"capabilities", Service::capabilities()},
                          {"serverInfo", json::Object{{"name", "elapse"}}}};
    }
    if (!service_) throw ProtocolError(ErrorCode::ServerNotInitialized, "`initialize` must come first");
    if (message.method == "shutdown") {
      isShutDown_ = hasSettled();
      return isShutDown_ ? Service::Answer(nullptr) : std::nullopt;
    }
    Service::Answer result = service_->answer(message.method, message.params);
    const auto isEdit = [](const Message& later) { return later.method == "textDocument/didChange"; };
    if (!result && isOutOfPatience() && std::ranges::any_of(queue_, isEdit))
      throw ProtocolError(ErrorCode::ContentModified, "the text has changed since");
    return result;
  }

  bool notice(const Message& message) {
    if (message.method == "exit") {
      if (!isShutDown_ && !hasSettled()) return false;
      status_ = isShutDown_ ? 0 : 1;
    } else if (service_ && !isShutDown_) {
      service_->notice(message.method, message.params);
      if (message.method == "textDocument/didClose") publish();
    }
    return true;
  }

  [[nodiscard]] bool isOutOfPatience() const { return Clock::now() - waitingSince_ > kPatience; }
  // A script that pipes in a whole session still gets its diagnostics.
  bool hasSettled() { return !service_ || service_->analyses().areCurrent() || isOutOfPatience(); }

  // A notification has no answer, so its fault goes to the editor's log.
  void refuse(const Message& message, ErrorCode code, const std::string& cause) {
    constexpr int kErrorLevel = 1;
    if (message.id) {
      send(json::Object{
          {"id", *message.id},
          {"error", json::Object{{"code", static_cast<int>(code)}, {"message", jsonText(cause)}}}});
    } else {
      notify("window/logMessage",
             json::Object{{"type", kErrorLevel}, {"message", jsonText(message.method + ": " + cause)}});
    }
  }

  void publish() {
    for (json::Value& params : service_->newDiagnostics())
      notify("textDocument/publishDiagnostics", std::move(params));
  }

  void notify(const char* method, json::Value params) {
    send(json::Object{{"method", method}, {"params", std::move(params)}});
  }

  void send(json::Object message) {
    if (!writeAll(STDOUT_FILENO, frame(std::move(message)))) status_ = 1;
  }

  const Options& options_;
  const Installation& installation_;
  MessageReader reader_;
  std::deque<Message> queue_;
  Clock::time_point waitingSince_;  // When the first of the queue came to be so.
  std::optional<Service> service_;
  bool hasInput_ = true;
  bool isShutDown_ = false;
  std::optional<int> status_;
};

}  // namespace

int serve(const Options& options, const Installation& installation) {
  if (isatty(STDIN_FILENO) != 0)
    writeAll(STDERR_FILENO,
             "elapse: `lsp` is for an editor to start, and now waits for one; Ctrl-D ends it\n");
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);  // A job's number must not be reused before the job is ended.
  return Server(options, installation).run();
}

}  // namespace elapse::lsp
