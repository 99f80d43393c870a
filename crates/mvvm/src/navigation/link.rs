//! Links to routes. Each link has a flag for whether the window is at its route.

use serde::Serialize;
use serde::de::DeserializeOwned;
use specta::Type;

use super::route::levels;
use super::{AnyRoute, Navigator, Route, Url};
use crate::Cx;

/// A route for a view to link to.
#[derive(Debug, Clone, PartialEq, Serialize, Type)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Link<R> {
    /// The route to pass to the navigator's `go`.
    pub route: R,
    /// Whether the window is at this route's page, or within it.
    pub is_active: bool,
}

impl<R: Route + Serialize + DeserializeOwned + Type> Cx<Navigator<R>> {
    /// A link to `route`. A computed property that calls this is computed again after a navigation.
    pub fn link(&self, route: R) -> Link<R> {
        let mut link_path = level_paths(&route);
        // A nested route with an empty path is its parent's index page. Dropping that level makes
        // the link active on every page within the parent.
        while link_path.len() > 1 && link_path.last().is_some_and(|last| last.segments.is_empty()) {
            link_path.pop();
        }

        let is_active = self.read(|navigator| match navigator.route() {
            Some(current) => level_paths(current).starts_with(&link_path),
            None => false,
        });
        Link { route, is_active: is_active.unwrap_or(false) }
    }
}

/// One level of a route, without its query and anchor.
#[derive(PartialEq)]
struct LevelPath {
    variant: &'static str,
    segments: Vec<String>,
}

fn level_paths(route: &dyn AnyRoute) -> Vec<LevelPath> {
    levels(route)
        .map(|level| LevelPath {
            variant: level.variant(),
            segments: Url::of_levels([level]).segments,
        })
        .collect()
}
