//! Puts the viewer's source files together as one page.

use crate::escape::markup;

const BODY: &str = include_str!("viewer/body.html");
const STYLE: &str = include_str!("viewer/style.css");

/// They share one scope, and each uses only those before it.
const SCRIPTS: [&str; 20] = [
    include_str!("viewer/text.js"),
    include_str!("viewer/forms.js"),
    include_str!("viewer/prism.js"),
    include_str!("viewer/ball.js"),
    include_str!("viewer/scene.js"),
    include_str!("viewer/gaps.js"),
    include_str!("viewer/camera.js"),
    include_str!("viewer/gl.js"),
    include_str!("viewer/renderer.js"),
    include_str!("viewer/overlay.js"),
    include_str!("viewer/solid-view.js"),
    include_str!("viewer/flat-outlines.js"),
    include_str!("viewer/flat-labels.js"),
    include_str!("viewer/flat-view.js"),
    include_str!("viewer/chart.js"),
    include_str!("viewer/plots.js"),
    include_str!("viewer/panels.js"),
    include_str!("viewer/placement-table.js"),
    include_str!("viewer/live.js"),
    include_str!("viewer/main.js"),
];

const SHADERS: [(&str, &str); 11] = [
    ("view.glsl", include_str!("viewer/shaders/view.glsl")),
    ("ray.glsl", include_str!("viewer/shaders/ray.glsl")),
    ("body.vert", include_str!("viewer/shaders/body.vert")),
    ("part.glsl", include_str!("viewer/shaders/part.glsl")),
    ("part.vert", include_str!("viewer/shaders/part.vert")),
    ("body.frag", include_str!("viewer/shaders/body.frag")),
    ("shell.frag", include_str!("viewer/shaders/shell.frag")),
    ("face.vert", include_str!("viewer/shaders/face.vert")),
    ("face.frag", include_str!("viewer/shaders/face.frag")),
    ("light.vert", include_str!("viewer/shaders/light.vert")),
    ("light.frag", include_str!("viewer/shaders/light.frag")),
];

/// `plan` is the loading plan or the layout in HTML, `data` is JSON for the scripts, and `connect` is what the browser lets them call.
pub(super) fn html(name: Option<&str>, plan: &str, data: &str, connect: &str) -> String {
    let title = name.map_or("phipack".to_owned(), |name| format!("{} · phipack", markup(name)));
    // JSON has a `<` only inside strings, where this escape means the same and ends no element.
    let data = data.replace('<', "\\u003c");
    let body = BODY.replacen("<!-- loading plan -->", plan, 1);
    let shader =
        |(name, source)| format!("<script type=\"x-shader\" id=\"{name}\">\n{source}</script>\n");
    let (shaders, scripts) = (SHADERS.map(shader).concat(), SCRIPTS.join("\n"));
    format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; connect-src {connect}; base-uri 'none'; form-action 'none'">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
{body}{shaders}<script type="application/json" id="data">{data}</script>
<script>
"use strict";
{scripts}</script>
</body>
</html>
"#
    )
}
