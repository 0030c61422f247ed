/** Draws the offline file's plots one after another, so that the page answers meanwhile and prints whole. */
(async () => {
  const dragmode = matchMedia("(pointer: fine)").matches && "zoom";
  for (const target of document.querySelectorAll("exhibit-plot")) {
    const { data, layout } = JSON.parse(target.dataset.plot);
    await Plotly.newPlot(target, data, { ...layout, dragmode }, { displayModeBar: false, responsive: true });
    await new Promise((resume) => setTimeout(resume));
  }
})();
