//! Stores the shown and the cached pages, and finds or builds the pages for a route.

use std::collections::VecDeque;
use std::sync::Arc;

use super::any_page::{AnyBuilt, AnyOutlet, AnyPage};
use super::route::levels;
use super::{AnyRoute, Route, RouteError, Url};
use crate::{Error, Result};

const MAX_REDIRECTS: usize = 16;

/// A page, and its position in the route tree.
#[derive(Clone)]
pub(super) struct PositionedPage {
    position: RoutePosition,
    built: AnyBuilt,
}

impl PositionedPage {
    pub(super) fn page(&self) -> &dyn AnyPage {
        self.built.page.as_ref()
    }

    fn id(&self) -> u32 {
        self.page().id()
    }
}

/// A position in the route tree: one level of a route, and the parent page that shows it.
#[derive(Clone)]
struct RoutePosition {
    /// The id of the page that shows this level. `None` if the window's root shows it.
    parent_id: Option<u32>,
    /// The name of the route's variant.
    variant: &'static str,
    /// The part of the URL that belongs to this level.
    url: Url,
}

impl RoutePosition {
    /// Whether both positions use the same page. They do if they differ at most in query and
    /// anchor.
    fn shares_page_with(&self, other: &Self) -> bool {
        self.parent_id == other.parent_id
            && self.variant == other.variant
            && self.url.segments == other.url.segments
    }
}

/// Whether a navigation may keep the innermost page that is shown.
#[derive(Clone, Copy)]
pub(super) enum InnermostPage {
    Reuse,
    Rebuild,
}

/// Where a navigation ends after all redirects.
pub(super) struct Destination<R> {
    pub(super) route: R,
    /// The page for each level of the route, outermost first.
    pub(super) pages: Vec<PositionedPage>,
}

/// The result of resolving a route: a page for each level, or the first redirect.
enum Resolution {
    Pages(Vec<PositionedPage>),
    Redirect(Url),
}

/// The pages of one navigator.
#[derive(Clone)]
pub(super) struct PageStore {
    root: Arc<dyn AnyOutlet>,
    /// The shown pages, outermost first.
    shown: Vec<PositionedPage>,
    /// The pages that were left and may be shown again, the most recently left last.
    cached: VecDeque<PositionedPage>,
    pub(super) cache_limit: usize,
}

impl PageStore {
    pub(super) fn new(root: Arc<dyn AnyOutlet>, cache_limit: usize) -> Self {
        Self { root, shown: Vec::new(), cached: VecDeque::new(), cache_limit }
    }

    /// Follows the redirects from `target`, and finds or builds the page for each level of the
    /// final route. Nothing is shown yet.
    pub(super) async fn find_destination<R: Route>(
        &self,
        target: R,
        innermost: InnermostPage,
    ) -> Result<Destination<R>> {
        let mut reusable = self.shown.clone();
        if let InnermostPage::Rebuild = innermost {
            reusable.pop();
        }
        reusable.extend(self.cached.iter().cloned());

        let mut route = target.clone();
        for _ in 0..MAX_REDIRECTS {
            match self.resolve(&route, &mut reusable).await? {
                Resolution::Pages(pages) => return Ok(Destination { route, pages }),
                Resolution::Redirect(url) => route = R::read(url.reader())?,
            }
        }
        Err(RouteError::RedirectLoop(target.to_url()).into())
    }

    /// Finds or builds the page for each level of `route`, outermost first. Stops early if an
    /// outlet redirects.
    ///
    /// Each page is added to `reusable`, so that no page is built again after a redirect.
    async fn resolve(
        &self,
        route: &dyn AnyRoute,
        reusable: &mut Vec<PositionedPage>,
    ) -> Result<Resolution> {
        let mut pages: Vec<PositionedPage> = Vec::new();
        for (depth, level) in levels(route).enumerate() {
            let parent = pages.last();
            let outlet = self.outlet_of(parent)?;
            if let Some(replacement) = outlet.redirect(level)? {
                let outer_levels = levels(route).take(depth);
                let url = Url::of_levels(outer_levels.chain(levels(replacement.as_ref())));
                return Ok(Resolution::Redirect(url));
            }

            let position = RoutePosition {
                parent_id: parent.map(PositionedPage::id),
                variant: level.variant(),
                url: Url::of_levels([level]),
            };
            let existing = reusable.iter().find(|page| page.position.shares_page_with(&position));
            let built = match existing {
                Some(existing) => existing.built.clone(),
                None => outlet.build(level).await?,
            };
            let page = PositionedPage { position, built };
            reusable.push(page.clone());
            pages.push(page);
        }
        Ok(Resolution::Pages(pages))
    }

    /// The outlet that shows the pages within `parent`. Without a parent, that is the window's
    /// root.
    fn outlet_of<'a>(&'a self, parent: Option<&'a PositionedPage>) -> Result<&'a dyn AnyOutlet> {
        let Some(parent) = parent else {
            return Ok(self.root.as_ref());
        };
        let Some(outlet) = &parent.built.outlet else {
            return Err(Error::message("a route with a nested route needs `Built::outlet`"));
        };
        Ok(outlet.as_ref())
    }

    /// The shown pages that are not in `next`, innermost first.
    pub(super) fn pages_to_leave(&self, next: &[PositionedPage]) -> Vec<PositionedPage> {
        let is_in_next = |page: &PositionedPage| next.iter().any(|kept| kept.id() == page.id());
        self.shown.iter().rev().filter(|page| !is_in_next(page)).cloned().collect()
    }

    /// Makes `next` the shown pages, and returns the pages that were shown before. The pages that
    /// are left go into the cache, if their `IS_CACHED` is true.
    pub(super) fn replace_shown(&mut self, next: Vec<PositionedPage>) -> Vec<PositionedPage> {
        for left in self.pages_to_leave(&next) {
            if left.page().is_cached() {
                self.cached.push_back(left);
            }
        }
        let previous = std::mem::replace(&mut self.shown, next);
        self.prune_cache();
        previous
    }

    fn prune_cache(&mut self) {
        // Drop a cached page if it, or another page for the same position, is now shown.
        self.cached.retain(|cached| {
            !self.shown.iter().any(|shown| shown.position.shares_page_with(&cached.position))
        });

        while self.cached.len() > self.cache_limit {
            self.cached.pop_front();
        }

        // A page can only be shown in the parent page that built it. Removing an orphan may orphan
        // its children, so this repeats until no orphan is left.
        while let Some(orphan) = self.cached.iter().position(|page| self.is_orphan(page)) {
            self.cached.remove(orphan);
        }
    }

    fn is_orphan(&self, page: &PositionedPage) -> bool {
        let Some(parent_id) = page.position.parent_id else {
            return false;
        };
        !self.shown.iter().chain(&self.cached).any(|other| other.id() == parent_id)
    }
}

/// Enters `pages`, which are the pages of `route`, from the outside in.
///
/// A page that is not in `previous` is shown and entered. A page that was shown already is entered
/// again only if its query or anchor has changed.
pub(super) fn enter_pages(
    route: &dyn AnyRoute,
    pages: &[PositionedPage],
    previous: &[PositionedPage],
) -> Result<()> {
    for (placed, level) in pages.iter().zip(levels(route)) {
        match previous.iter().find(|before| before.id() == placed.id()) {
            None => {
                (placed.built.show)()?;
                placed.page().enter(level);
            }
            Some(before) if before.position.url != placed.position.url => {
                placed.page().enter(level);
            }
            Some(_) => {}
        }
    }
    Ok(())
}
