// Draws each chart from the JSON that follows it. A plot's data-state goes from "waiting" to "drawn" or "failed".
(function () {
  "use strict";
  const plotly = window.Plotly;

  const axis = {
    automargin: true,
    exponentformat: "power",
    gridcolor: "#e9edf1",
    zerolinecolor: "#c5ced6",
    linecolor: "#c5ced6",
    ticks: "outside",
    ticklen: 4,
    tickcolor: "#c5ced6",
    title: { standoff: 8, font: { size: 12 } },
  };

  const template = {
    layout: {
      font: { family: "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif", size: 11, color: "#3e4c59" },
      margin: { l: 56, r: 12, t: 22, b: 40 },
      legend: { orientation: "h", x: 0, y: 1.01, yanchor: "bottom", traceorder: "normal", itemsizing: "trace" },
      hoverlabel: { namelength: -1 },
      xaxis: axis,
      yaxis: axis,
    },
    data: {
      heatmap: [{
        autocolorscale: false,
        colorscale: [[0, "#e8833f"], [0.5, "#f5f6f7"], [1, "#4a9fd6"]],
        colorbar: { thickness: 10, outlinewidth: 0, exponentformat: "power" },
        textfont: { size: 11, color: "#10181f" },
        xgap: 1,
        ygap: 1,
      }],
    },
  };

  const config = {
    responsive: true,
    displaylogo: false,
    typesetMath: false,
    modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d"],
  };

  async function draw(plot) {
    try {
      const { data, layout } = JSON.parse(plot.nextElementSibling.textContent);
      await plotly.newPlot(plot, data, { ...layout, template }, config);
      plot.dataset.state = "drawn";
    } catch (error) {
      plot.dataset.state = "failed";
      plot.textContent = `This chart could not be drawn: ${error.message}`;
      console.error(error);
    }
  }

  const waiting = () => document.querySelectorAll(".estimable .drawing[data-state=waiting]");

  // One at a time, so that the page can be read and scrolled meanwhile.
  function drawNext() {
    const [plot] = waiting();
    if (plot) {
      plot.dataset.state = "busy";
      draw(plot).then(() => setTimeout(drawNext));
    }
  }

  window.drawEstimableCharts = function () {
    for (const plot of document.querySelectorAll(".estimable .drawing:not([data-state])")) {
      plot.dataset.state = "waiting";
    }
    drawNext();
  };

  // Paper has another width than the window. With a viewBox, the print styles can scale a chart as it is.
  window.addEventListener("beforeprint", () => {
    waiting().forEach(draw);
    for (const svg of document.querySelectorAll(".estimable.page .main-svg")) {
      svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
    }
  });
  window.addEventListener("afterprint", () => {
    document.querySelectorAll(".estimable.page .main-svg").forEach(svg => svg.removeAttribute("viewBox"));
  });

  window.drawEstimableCharts();
})();
