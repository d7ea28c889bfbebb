//! The report, and the same page served live. The page itself is in `viewer/`; this module puts
//! its files together and supplies its data.

mod page;
mod part;
mod plan;
mod plots;
mod scene;
mod status;
mod tightest;

use crate::Summary;
use phipack_common::{Figures, Instance, Placement, Texture};
pub use status::Fleet;

/// The report: one page that needs no network.
pub fn report_html(instance: &Instance, placement: &Placement, summary: &Summary) -> String {
    report_with_texture(instance, placement, summary, Texture::of(instance, placement).as_ref())
}

/// The same for a caller that has the placement's texture already.
pub fn report_with_texture(
    instance: &Instance,
    placement: &Placement,
    summary: &Summary,
    texture: Option<&Texture>,
) -> String {
    let scene = scene::json(instance, Some(placement), texture);
    let status = status::json(Some(Figures::of(instance, placement)), summary, None);
    let plots = texture.map_or(Vec::new(), |texture| plots::of(instance, placement, texture));
    let plots = serde_json::json!(plots);
    let data = format!(r#"{{"status":{status},"plots":{plots},"scene":{scene}}}"#);
    page::html(instance.spec().name.as_deref(), &plan::html(instance, placement), &data, "'none'")
}

/// The live page. It holds nothing of the run, and polls `live/status` and `live/scene`.
pub fn live_page(needs_token: bool) -> String {
    page::html(None, "", &format!(r#"{{"needs_token":{needs_token}}}"#), "'self'")
}

/// The answer to `live/status`, which is small whatever the instance.
pub fn live_status_json(figures: Option<Figures>, summary: &Summary, fleet: &Fleet) -> String {
    status::json(figures, summary, Some(fleet))
}

/// The answer to `live/scene`, which the page asks for when there is a new best.
pub fn live_scene_json(instance: &Instance, placement: Option<&Placement>) -> String {
    let texture = placement.and_then(|placement| Texture::of(instance, placement));
    scene::json(instance, placement, texture.as_ref())
}
