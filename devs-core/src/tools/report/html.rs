//! Puts the page together.

use super::Report;
use crate::tools::diagram::words::markup;
use std::format;
use std::prelude::rust_2024::*;

const STYLES: &str = concat!(
    include_str!("uplot/uPlot.min.css"),
    include_str!("page/style.css"),
    include_str!("page/animation.css"),
);
const LIBRARY: &str = concat!(
    "/*\n",
    include_str!("uplot/LICENSE"),
    "\n*/\n",
    include_str!("uplot/uPlot.iife.min.js")
);
const SCRIPTS: &str = concat!(
    include_str!("page/elements.js"),
    include_str!("page/plot.js"),
    include_str!("page/calendar.js"),
    include_str!("page/view.js"),
    include_str!("page/timeline.js"),
    include_str!("page/curves.js"),
    include_str!("page/histogram.js"),
    include_str!("page/events.js"),
    include_str!("page/places.js"),
    include_str!("page/animation.js"),
    include_str!("page/run.js"),
    include_str!("page/study.js"),
    include_str!("page/main.js"),
);

/// JSON that cannot end the script element that holds it.
pub(super) fn embedded(data: &serde_json::Value) -> String {
    data.to_string().replace('<', "\\u003c")
}

/// The first section of the page, if there are warnings. It needs no script.
fn warnings((shown, count): &(Vec<String>, usize)) -> String {
    let item = |sentence: &String| format!("<li>{}</li>", markup(sentence));
    let mut items: String = shown.iter().map(item).collect();
    match count - shown.len() {
        0 if shown.is_empty() => return items,
        0 => {}
        more => items += &format!("<li>and {more} more, which the JSON lists</li>"),
    }
    format!(
        r#"<section id="warnings" class="alarm" aria-label="Warnings"><h2>Warnings</h2><ul>{items}</ul></section>"#
    )
}

pub(super) fn page(report: &Report) -> String {
    let Report { data, .. } = report;
    let title = markup(&report.title);
    let parameters = embedded(&serde_json::json!(report.parameters));
    let calendar = embedded(&serde_json::json!(report.calendar));
    let diagram = report.diagram.as_deref().unwrap_or("");
    let warnings = warnings(&report.warnings);
    let version = env!("CARGO_PKG_VERSION");
    format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="devs-core {version}">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{title}: simulation report</title>
<style>{STYLES}</style>
</head>
<body>
<header><h1>{title}</h1></header>
<main>{warnings}<noscript>This report needs JavaScript for its plots and tables.</noscript>
<div id="drawing">{diagram}</div></main>
<footer>Made by devs-core {version}. Plots by uPlot, under the MIT licence.</footer>
<script type="application/json" id="data">{data}</script>
<script type="application/json" id="parameters">{parameters}</script>
<script type="application/json" id="calendar">{calendar}</script>
<script>{LIBRARY}</script>
<script>"use strict";
{SCRIPTS}</script>
</body>
</html>
"#
    )
}
