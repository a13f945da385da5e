// One page with no outside resources. Its tables are plain HTML, so they show where scripts are not run; each
// chart is a <canvas> that holds its own data, for page.js to draw.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "runtime/report/json.h"
#include "runtime/report/page_assets.h"
#include "runtime/report/report.h"
#include "runtime/report/wording.h"
#include "runtime/text/shell.h"

namespace elapse::rt {
namespace {

using Strings = std::vector<std::string>;

// Beyond these a chart shows nothing, and its table has to serve.
constexpr std::size_t kMostScenariosCharted = 200;
constexpr std::size_t kMostBars = 200;
constexpr std::size_t kMostPoints = Series::kMostIntervals / 2;

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char byte : text) {
    switch (byte) {
      case '&': safe += "&amp;"; break;
      case '<': safe += "&lt;"; break;
      case '>': safe += "&gt;"; break;
      case '\'': safe += "&#39;"; break;
      default: safe += byte;
    }
  }
  return safe;
}

std::string element(std::string_view tag, std::string_view text) {
  return joinParts("<", tag, ">", escaped(text), "</", tag, ">");
}

std::string table(const Figures& figures) {
  std::string html = "<div class=figures><table>";
  for (const TextRow& row : figures.rows) {
    const char* tag = &row == &figures.rows.front() ? "th" : "td";
    html += "<tr>";
    for (std::size_t column = 0; column < row.size(); ++column)
      html += joinParts("<", tag, column < figures.labelColumns ? " class=label>" : ">", escaped(row[column]),
                        "</", tag, ">");
    html += "</tr>\n";
  }
  return html + "</table></div>";
}

std::string chart(const std::string& name, const json::Members& data) {
  return joinParts("<div class=chart><canvas role=img aria-label='", escaped(name), "' data-chart='",
                   escaped(json::object(data)), "'></canvas></div>");
}

std::string card(const std::string& title, const std::string& contents) {
  return joinParts("<article>", element("h3", title), contents, "</article>\n");
}

std::string section(const char* title, const std::string& explanation, const std::string& cards) {
  if (cards.empty()) return "";
  return joinParts("<section>", element("h2", title), element("p", explanation), "<div class=cards>\n", cards,
                   "</div></section>\n");
}

std::string numbers(const std::vector<double>& values) {
  Strings items;
  items.reserve(values.size());
  for (const double value : values) items.push_back(json::number(value));
  return json::array(items);
}

class Page {
 public:
  explicit Page(const Report& report) : report_(report), labels_(scenarioLabels(report.options.scenarios)) {}

  std::string write() const {
    std::string remarks;
    for (const std::string& remark : report_.remarks) remarks += element("li", remark);
    return joinParts(
        "<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n"
        "<meta name=viewport content='width=device-width, initial-scale=1'>\n"
        "<meta http-equiv=Content-Security-Policy "
        "content=\"default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'\">\n",
        element("title", report_.invocation.name + ": results"), "\n<style>", pageStyle(),
        "</style>\n<header>", element("h1", report_.invocation.name), element("p", headline(report_)), "<ul>",
        remarks, "</ul>", element("code", command()), "</header>\n", results(), histograms(), series(),
        "<script>", chartLibrary(), "</script>\n<script>", pageScript(), "</script>\n</html>\n");
  }

 private:
  // With the seed spelled out, even where it was the default.
  std::string command() const {
    const Strings& words = report_.invocation.words;
    const auto isSeed = [](const std::string& word) {
      return word == "--seed" || word.starts_with("--seed=");
    };
    std::string command = report_.invocation.command;
    if (report_.options.seed && std::none_of(words.begin(), std::ranges::find(words, "--"), isSeed))
      command += joinParts(" --seed ", *report_.options.seed);
    for (const std::string& word : words) command += " " + shellWord(word);
    return command;
  }

  std::string intervalChart(const Summary::Measure& measure) const {
    if (labels_.size() > kMostScenariosCharted) return "";
    Strings points;
    for (const Summary::Cell& cell : measure.byScenario) {
      points.push_back(
          json::object({{"label", json::text(labels_[points.size()])},
                        {"mean", cell.value.count() == 0 ? "null" : json::number(cell.value.mean())},
                        {"halfWidth", json::number(cell.value.halfWidth())}}));
    }
    return chart(measure.name, {{"kind", json::text("intervals")}, {"points", json::array(points)}});
  }

  std::string results() const {
    const bool hasIntervals = report_.replications > 1;
    std::string explanation = hasIntervals ? "Means over the replications, with 95% confidence intervals."
                                           : "The values of one run.";
    std::string cards;
    if (labels_.size() > 1) {
      explanation += " A difference is from the first scenario, paired on the same random numbers.";
      if (hasIntervals)
        explanation += " Where its interval includes 0, these runs do not tell the two apart.";
      for (const Summary::Measure& measure : report_.summary.measures())
        cards += card(measure.name, intervalChart(measure) + table(figuresOf(report_, measure)));
    } else if (!report_.summary.measures().empty()) {
      cards = card("All results", table(figuresOfOnlyScenario(report_)));
      for (const Summary::Measure& measure : report_.summary.measures())
        cards += hasIntervals ? card(measure.name, intervalChart(measure)) : "";
    }
    return section("Results", explanation, cards);
  }

  // A card for each name, with a line from each scenario that has it. `lineOf` gives its members.
  template <typename Shape, typename LineOf>
  std::string shapeCards(std::vector<Shape> Summary::Shapes::* list, const char* kind, LineOf lineOf) const {
    std::vector<std::pair<std::string, Strings>> charts;
    for (std::size_t scenario = 0; scenario < report_.summary.shapes().size(); ++scenario) {
      for (const Shape& shape : report_.summary.shapes()[scenario].*list) {
        json::Members line = lineOf(shape);
        line.emplace_back("label", json::text(labels_[scenario]));
        line.emplace_back("scenario", std::to_string(scenario));
        auto same = std::ranges::find_if(charts, [&](const auto& each) { return each.first == shape.name; });
        if (same == charts.end()) same = charts.insert(same, {shape.name, {}});
        same->second.push_back(json::object(line));
      }
    }
    std::string cards;
    for (const auto& [name, lines] : charts) {
      cards += card(name, chart(name, {{"kind", json::text(kind)},
                                       {"hasLegend", labels_.size() > 1 ? "true" : "false"},
                                       {"warmUp", json::number(report_.warmUp)},
                                       {"lines", json::array(lines)}}));
    }
    return cards;
  }

  std::string scope(std::uint64_t Summary::Shapes::* runs) const {
    const std::vector<Summary::Shapes>& shapes = report_.summary.shapes();
    const std::uint64_t most = *std::ranges::max_element(shapes, {}, runs).*runs;
    std::string words = joinParts(most, most == 1 ? " run" : " runs");
    if (labels_.size() > shapes.size())
      return joinParts(words, " of each of the first ", shapes.size(), " scenarios.");
    return words + (labels_.size() > 1 ? " of each scenario." : ".");
  }

  static json::Members barsOf(Histogram histogram) {
    const std::size_t joined = (histogram.cells.size() + kMostBars - 1) / kMostBars;
    const double total = std::accumulate(histogram.cells.begin(), histogram.cells.end(), 0.0);
    std::vector<double> shares((histogram.cells.size() + joined - 1) / joined);
    for (std::size_t index = 0; index < histogram.cells.size(); ++index)
      shares[index / joined] += histogram.cells[index] / total;
    histogram.cells = shares;
    histogram.width *= static_cast<double>(joined);
    Strings names;
    while (names.size() < shares.size()) names.push_back(json::text(cellLabel(histogram, names.size())));
    return {{"isTimed", histogram.isTimed ? "true" : "false"},
            {"cells", json::array(names)},
            {"shares", numbers(shares)}};
  }

  static json::Members curveOf(Series series) {
    if (series.intervals.size() > kMostPoints) series.widenTo(2 * series.width);
    std::vector<double> means;
    means.reserve(series.intervals.size());
    for (const auto [sum, weight] : series.intervals) means.push_back(weight > 0 ? sum / weight : NAN);
    return {{"isLevel", series.isLevel ? "true" : "false"},
            {"width", json::number(series.width)},
            {"means", numbers(means)}};
  }

  std::string histograms() const {
    return section("Histograms", "Pooled over " + scope(&Summary::Shapes::runsWithHistograms),
                   shapeCards(&Summary::Shapes::histograms, "histogram", barsOf));
  }

  std::string series() const {
    return section("Over time",
                   "The mean in each short stretch of time, over " + scope(&Summary::Shapes::runsWithSeries),
                   shapeCards(&Summary::Shapes::series, "series", curveOf));
  }

  const Report& report_;
  Strings labels_;
};

}  // namespace

std::string htmlReport(const Report& report) { return Page(report).write(); }

}  // namespace elapse::rt
