//! The pages that are shown and those that are cached, and which of them a route needs.

use std::collections::VecDeque;
use std::sync::Arc;

use super::page::{AnyOutlet, Mounted};
use super::route::levels;
use super::{AnyRoute, Route, RouteError, Url};
use crate::{Error, Result};

const MAX_REDIRECTS: usize = 16;

/// A page at its place in the tree of routes.
#[derive(Clone)]
pub(super) struct Level {
    /// The id of the page that it is in.
    parent: Option<u32>,
    variant: &'static str,
    /// Its own part of the URL.
    url: Url,
    pub(super) mounted: Mounted,
}

impl Level {
    fn id(&self) -> u32 {
        self.mounted.page.id()
    }

    fn is_at(&self, parent: Option<u32>, variant: &str, url: &Url) -> bool {
        self.parent == parent && self.variant == variant && self.url.segments == url.segments
    }
}

#[derive(Clone)]
pub(super) struct Pages {
    root: Arc<dyn AnyOutlet>,
    /// From the root to the leaf.
    shown: Vec<Level>,
    /// The most recently left last.
    cached: VecDeque<Level>,
    pub(super) cache_limit: usize,
}

impl Pages {
    pub(super) fn new(root: Arc<dyn AnyOutlet>, cache_limit: usize) -> Self {
        Self { root, shown: Vec::new(), cached: VecDeque::new(), cache_limit }
    }

    /// Follows redirects, and finds or builds the page for each level. Nothing is shown yet.
    pub(super) async fn plan<R: Route>(
        &self,
        target: R,
        rebuilds_leaf: bool,
    ) -> Result<(R, Vec<Level>)> {
        let reusable = self.shown.len().saturating_sub(rebuilds_leaf.into());
        let mut known: Vec<Level> =
            self.shown[..reusable].iter().chain(&self.cached).cloned().collect();
        let mut route = target.clone();
        for _ in 0..MAX_REDIRECTS {
            match self.resolve(&route, &mut known).await? {
                Ok(chain) => return Ok((route, chain)),
                Err(redirect) => route = R::read(redirect.reader())?,
            }
        }
        Err(RouteError::RedirectLoop(target.to_url()).into())
    }

    /// The pages for `route`, or the URL that it redirects to.
    async fn resolve(
        &self,
        route: &dyn AnyRoute,
        known: &mut Vec<Level>,
    ) -> Result<Result<Vec<Level>, Url>> {
        let mut chain: Vec<Level> = Vec::new();
        for (depth, own) in levels(route).enumerate() {
            let outlet =
                chain.last().map_or(Some(&self.root), |parent| parent.mounted.outlet.as_ref());
            let outlet = outlet.ok_or_else(|| {
                Error::message("a route with a nested route needs `Built::outlet`")
            })?;
            if let Some(other) = outlet.redirect(own)? {
                return Ok(Err(Url::of_levels(levels(route).take(depth).chain(levels(&*other)))));
            }
            let (parent, url) = (chain.last().map(Level::id), Url::of_levels([own]));
            let mounted = match known.iter().find(|level| level.is_at(parent, own.variant(), &url))
            {
                Some(level) => level.mounted.clone(),
                None => outlet.build(own).await?,
            };
            let level = Level { parent, variant: own.variant(), url, mounted };
            known.push(level.clone());
            chain.push(level);
        }
        Ok(Ok(chain))
    }

    /// The shown pages that `next` does not have, from the leaf to the root.
    pub(super) fn leaving(&self, next: &[Level]) -> Vec<Level> {
        self.shown
            .iter()
            .rev()
            .filter(|level| next.iter().all(|kept| kept.id() != level.id()))
            .cloned()
            .collect()
    }

    /// Makes `next` the shown pages, and returns those that were.
    pub(super) fn replace(&mut self, next: Vec<Level>) -> Vec<Level> {
        self.cached
            .extend(self.leaving(&next).into_iter().filter(|level| level.mounted.page.is_cached()));
        self.cached.retain(|cached| {
            next.iter().all(|level| !cached.is_at(level.parent, level.variant, &level.url))
        });
        self.cached.drain(..self.cached.len().saturating_sub(self.cache_limit));
        // A page is of no use without the very parent that it was built in.
        while let Some(orphan) = self.cached.iter().position(|level| {
            level.parent.is_some_and(|parent| {
                !next.iter().chain(&self.cached).any(|other| other.id() == parent)
            })
        }) {
            self.cached.remove(orphan);
        }
        std::mem::replace(&mut self.shown, next)
    }
}

/// Shows the pages of `route` that are new and runs their enter hooks, from the root to the leaf.
pub(super) fn enter(route: &dyn AnyRoute, next: &[Level], before: &[Level]) -> Result<()> {
    for (level, own) in next.iter().zip(levels(route)) {
        let earlier = before.iter().find(|earlier| earlier.id() == level.id());
        if earlier.is_none() {
            (level.mounted.show)()?;
        }
        if earlier.is_none_or(|earlier| earlier.url != level.url) {
            level.mounted.page.enter(own);
        }
    }
    Ok(())
}
