// Draws each canvas of the report from its `data-chart`, with Chart.js.
"use strict";

/**
 * @typedef {{label: string, mean: number | null, halfWidth: number | null}} Estimate
 * @typedef {{label: string, scenario: number, cells: string[], shares: number[], isTimed: boolean}} Histogram
 * @typedef {{label: string, scenario: number, means: (number | null)[], width: number, isLevel: boolean}} Series
 * @typedef {import("chart.js").ChartConfiguration<"bar" | "line", unknown[]>} Configuration
 */

// Okabe and Ito's palette, which colour-blind readers can tell apart, with grey for its yellow.
const colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#888888"];
const brief = (/** @type {number} */ value) => String(Number(value.toPrecision(5)));
const titled = (/** @type {string} */ text) => ({ display: true, text });

/**
 * @param {{points: Estimate[]}} data
 * @param {HTMLCanvasElement} canvas
 * @returns {Configuration}
 */
function intervalsChart({ points }, canvas) {
  const colour = (/** @type {number} */ index) => colours[points.length <= colours.length ? index : 0];
  const ends = (/** @type {Estimate} */ { mean, halfWidth }) =>
    (mean === null ? null : [mean - (halfWidth ?? 0), mean + (halfWidth ?? 0)]);
  const describe = (/** @type {Estimate} */ { mean, halfWidth }) =>
    brief(mean ?? NaN) + (halfWidth === null ? "" : ` ± ${brief(halfWidth)}`);
  const frame = /** @type {HTMLElement} */ (canvas.parentElement);
  frame.style.height = `${44 + points.length * (points.length > 8 ? 18 : 30)}px`;
  return {
    type: "bar",
    data: {
      labels: points.map((point) => (points.length > 1 ? point.label : "")),
      datasets: [
        { type: "line", data: points.map((point) => point.mean), showLine: false, pointRadius: 4,
          backgroundColor: points.map((_, index) => colour(index)) },
        { data: points.map(ends), barThickness: 12, borderRadius: 3, borderSkipped: false,
          backgroundColor: points.map((_, index) => `${colour(index)}55`) },
      ],
    },
    options: {
      indexAxis: "y",
      interaction: { mode: "index", axis: "y", intersect: false },
      scales: { x: { beginAtZero: false, grace: "5%" }, y: { grid: { display: false } } },
      plugins: {
        legend: { display: false },
        tooltip: {
          filter: (item) => item.datasetIndex === 0 && item.raw !== null,
          callbacks: { label: (item) => describe(points[item.dataIndex]) },
        },
      },
    },
  };
}

/**
 * @param {{lines: Histogram[], hasLegend: boolean}} data
 * @returns {Configuration}
 */
function histogramChart({ lines, hasLegend }) {
  return {
    type: "bar",
    data: {
      datasets: lines.map((line) => ({
        label: line.label,
        data: line.shares.map((share, index) => ({ x: line.cells[index], y: 100 * share })),
        backgroundColor: colours[line.scenario],
      })),
    },
    options: {
      scales: {
        x: { grid: { display: false } },
        y: { title: titled(lines[0].isTimed ? "% of the time" : "% of observations") },
      },
      plugins: { legend: { display: hasLegend } },
    },
  };
}

/**
 * @param {number} time
 * @returns {import("chart.js").Plugin}
 */
function warmUpShade(time) {
  return {
    id: "warm-up",
    beforeDatasetsDraw({ ctx, chartArea: { left, right, top, height }, scales }) {
      const end = Math.min(scales.x.getPixelForValue(time), right);
      ctx.save();
      ctx.fillStyle = "#52606d22";
      ctx.fillRect(left, top, end - left, height);
      ctx.fillStyle = "#52606d";
      ctx.fillRect(end, top, 1, height);
      ctx.textBaseline = "bottom";
      ctx.textAlign = end - left > 50 ? "right" : "left";
      ctx.fillText("warm-up", end, top - 1);
      ctx.restore();
    },
  };
}

/**
 * @param {{lines: Series[], hasLegend: boolean, warmUp: number | null}} data
 * @returns {Configuration}
 */
function seriesChart({ lines, hasLegend, warmUp }) {
  const pointsOf = (/** @type {Series} */ { means, width }) =>
    means.map((y, index) => ({ x: (index + 0.5) * width, y })).filter(({ y }) => y !== null);
  return {
    type: "line",
    data: {
      datasets: lines.map((line) => ({
        label: line.label,
        data: pointsOf(line),
        borderColor: colours[line.scenario],
        backgroundColor: colours[line.scenario],
        borderWidth: 1.3,
        pointRadius: pointsOf(line).length < 50 && !line.isLevel ? 2 : 0,
      })),
    },
    options: {
      layout: { padding: { top: hasLegend ? 0 : 14 } },
      interaction: { mode: "nearest", intersect: false },
      scales: {
        x: { type: "linear", min: 0, max: Math.max(...lines.map(({ means, width }) => means.length * width)),
             ticks: { includeBounds: false }, title: titled("simulation time") },
        y: { title: titled(lines[0].isLevel ? "level" : "value observed") },
      },
      plugins: { legend: { display: hasLegend, align: "end" } },
    },
    plugins: warmUp === null ? [] : [warmUpShade(warmUp)],
  };
}

Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.font.family = "system-ui, sans-serif";
Chart.defaults.plugins.legend.labels.boxWidth = 12;

/** @type {Record<string, (data: any, canvas: HTMLCanvasElement) => Configuration>} */
const makers = { intervals: intervalsChart, histogram: histogramChart, series: seriesChart };
for (const canvas of document.querySelectorAll("canvas")) {
  const data = JSON.parse(canvas.dataset.chart ?? "");
  new Chart(canvas, makers[data.kind](data, canvas));
}
