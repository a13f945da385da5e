// The page's first script makes Chart.js a global.
declare const Chart: typeof import("chart.js").Chart;
