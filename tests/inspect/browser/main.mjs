// One process, so that all tests share one browser. `.ci/browser` runs it.
import "./cells.mjs";
import "./curves.mjs";
import "./diagrams.mjs";
import "./reports.mjs";
