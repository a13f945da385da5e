// The compared models as events on a std::priority_queue, with no processes and no checks.
#include <array>
#include <queue>

#include "common.h"

namespace {

template <class Event>
class Agenda {
 public:
  double now = 0;

  void schedule(double delay, Event event) { entries_.push({now + delay, count_++, event}); }
  bool hasDueBy(double time) const { return !entries_.empty() && entries_.top().time <= time; }
  Event take() {
    const Entry entry = entries_.top();
    entries_.pop();
    now = entry.time;
    return entry.event;
  }

 private:
  struct Entry {
    double time;
    long number;
    Event event;
    bool operator<(const Entry& other) const {
      return time == other.time ? number > other.number : time > other.time;
    }
  };
  std::priority_queue<Entry> entries_;
  long count_ = 0;
};

double network(long jobs) {
  struct Visit {
    int station;
    double came, service;
  };
  struct Station {
    int busy = 0;
    std::queue<Visit> line;
  };
  constexpr Visit kArrival{-1, 0, 0};
  Agenda<Visit> agenda;
  std::array<Station, kStations> stations;
  const auto join = [&](int number, double came) {
    const Visit visit{number, came, sizeStream.exponential(1)};
    if (stations[number].busy == kServers) return stations[number].line.push(visit);
    ++stations[number].busy;
    agenda.schedule(visit.service, visit);
  };
  double stays = 0;
  long arrived = 0;
  agenda.schedule(timeStream.exponential(0.25), kArrival);
  while (agenda.hasDueBy(INFINITY)) {
    const Visit visit = agenda.take();
    if (visit.station == kArrival.station) {
      if (++arrived < jobs) agenda.schedule(timeStream.exponential(0.25), kArrival);
      join(choiceStream.below(kStations), agenda.now);
      continue;
    }
    if (Station& station = stations[visit.station]; station.line.empty()) {
      --station.busy;
    } else {
      agenda.schedule(station.line.front().service, station.line.front());
      station.line.pop();
    }
    if (const auto next = nextStation(visit.station)) {
      join(*next, visit.came);
    } else {
      stays += agenda.now - visit.came;
    }
  }
  return stays / static_cast<double>(jobs);
}

// A cancelled timer stays on the agenda, and is passed over because its message is not the link's latest.
double timeouts(long messages) {
  struct Event {
    int link;
    int timedMessage;  // 0 for a reply.
  };
  Agenda<Event> agenda;
  std::vector<int> sent(kLinks);
  const auto send = [&](int link) {
    agenda.schedule(kTimeout, {link, ++sent[link]});
    agenda.schedule(timeStream.exponential(1), {link, 0});
  };
  for (int link = 0; link < kLinks; ++link) send(link);
  double late = 0;
  while (agenda.hasDueBy(static_cast<double>(messages) / kLinks)) {
    const Event event = agenda.take();
    if (event.timedMessage == 0) {
      send(event.link);
    } else if (event.timedMessage == sent[event.link]) {
      ++late;
    }
  }
  return late;
}

double market(long orders) {
  Agenda<int> agenda;
  OrderBook book;
  for (int trader = 0; trader < kTraders; ++trader) agenda.schedule(timeStream.exponential(1), trader);
  while (agenda.hasDueBy(static_cast<double>(orders) / kTraders)) {
    const int trader = agenda.take();
    book.trade(trader);
    agenda.schedule(timeStream.exponential(1), trader);
  }
  return book.turnover;
}

}  // namespace

int main(int argc, char** argv) { return runChosen(argc, argv, network, timeouts, market); }
