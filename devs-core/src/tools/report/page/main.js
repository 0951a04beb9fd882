{
  /** @type {[(Run | Study) & {sort: "run" | "study"}, [string, string][]]} */
  const [data, parameters] = ["data", "parameters"].map((id) => JSON.parse(document.getElementById(id).textContent));
  document.querySelector("header").append(element("nav", { "aria-label": "Sections" }));
  document.body.append(tip);
  (data.sort === "run" ? showRun : showStudy)(data, parameters);
  new ResizeObserver(() => requestAnimationFrame(tendPlots)).observe(document.querySelector("main"));
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redrawPlots);
}
