// The compared models as SystemC processes.
#define SC_INCLUDE_DYNAMIC_PROCESSES
#include <array>
#include <queue>
#include <systemc>

#include "common.h"

namespace {

using sc_core::sc_event;
using sc_core::sc_spawn;
using sc_core::wait;

// SystemC counts whole picoseconds.
sc_core::sc_time span(double units) { return {units, sc_core::SC_SEC}; }
double now() { return sc_core::sc_time_stamp().to_seconds(); }

// Unlike an sc_semaphore, it serves in order of arrival.
class Station {
 public:
  void request(sc_event& turn) {
    if (busy_ < kServers) {
      ++busy_;
    } else {
      line_.push(&turn);
      wait(turn);
    }
  }
  void release() {
    if (line_.empty()) {
      --busy_;
    } else {
      line_.front()->notify();
      line_.pop();
    }
  }

 private:
  int busy_ = 0;
  std::queue<sc_event*> line_;
};

// Threads are dear to start, so one that has finished a job waits to be given another.
double network(long jobs) {
  std::array<Station, kStations> stations;
  std::vector<sc_event*> idle;
  double stays = 0;
  const auto carryJobs = [&] {
    sc_event turn;
    while (true) {
      const double came = now();
      for (std::optional here = choiceStream.below(kStations); here; here = nextStation(*here)) {
        const double service = sizeStream.exponential(1);
        stations[*here].request(turn);
        wait(span(service));
        stations[*here].release();
      }
      stays += now() - came;
      idle.push_back(&turn);
      wait(turn);
    }
  };
  sc_spawn([&] {
    for (long job = 0; job < jobs; ++job) {
      wait(span(timeStream.exponential(0.25)));
      if (idle.empty()) {
        sc_spawn(carryJobs);
      } else {
        idle.back()->notify();
        idle.pop_back();
      }
    }
  });
  sc_core::sc_start();
  return stays / static_cast<double>(jobs);
}

double timeouts(long messages) {
  double late = 0;
  std::vector<sc_event> timers(kLinks);
  for (sc_event& timer : timers) {
    sc_core::sc_spawn_options onExpiry;
    onExpiry.spawn_method();
    onExpiry.dont_initialize();
    onExpiry.set_sensitivity(&timer);
    sc_spawn([&late] { ++late; }, nullptr, &onExpiry);
    sc_spawn([&timer] {
      while (true) {
        timer.notify(span(kTimeout));
        wait(span(timeStream.exponential(1)));
        timer.cancel();
      }
    });
  }
  sc_core::sc_start(span(static_cast<double>(messages) / kLinks));
  return late;
}

double market(long orders) {
  OrderBook book;
  for (int trader = 0; trader < kTraders; ++trader) {
    sc_spawn([&book, trader] {
      while (true) {
        wait(span(timeStream.exponential(1)));
        book.trade(trader);
      }
    });
  }
  sc_core::sc_start(span(static_cast<double>(orders) / kTraders));
  return book.turnover;
}

}  // namespace

int sc_main(int argc, char** argv) { return runChosen(argc, argv, network, timeouts, market); }
