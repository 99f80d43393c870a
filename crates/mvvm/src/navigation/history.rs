//! The routes that a window can go back and forward to.

use std::collections::VecDeque;

/// A move through the history.
#[derive(Clone)]
pub(super) enum HistoryStep<R> {
    /// Goes to a route, and adds an entry for it.
    Push(R),
    /// Goes to a route, and replaces the current entry with it.
    Replace(R),
    Back,
    Forward,
    /// Stays at the current entry.
    Refresh,
}

/// The current route, and a stack of routes for each direction. In both stacks, the route nearest
/// to the current one comes last.
pub(super) struct History<R> {
    pub(super) back: VecDeque<R>,
    /// `None` before the first navigation, and after the pages have been left to close the window.
    pub(super) current: Option<R>,
    pub(super) forward: Vec<R>,
    /// The maximum length of `back`.
    pub(super) limit: usize,
}

impl<R: Clone + PartialEq> History<R> {
    pub(super) fn new(limit: usize) -> Self {
        Self { back: VecDeque::new(), current: None, forward: Vec::new(), limit }
    }

    /// Returns the target route of `step`, or `None` if there is no entry in that direction.
    pub(super) fn target(&self, step: &HistoryStep<R>) -> Option<R> {
        match step {
            HistoryStep::Push(route) | HistoryStep::Replace(route) => Some(route.clone()),
            HistoryStep::Back => self.back.back().cloned(),
            HistoryStep::Forward => self.forward.last().cloned(),
            HistoryStep::Refresh => self.current.clone(),
        }
    }

    /// Records a completed `step` that ended at the route `reached`. After a redirect, `reached`
    /// differs from the step's target, and is stored instead of the target.
    pub(super) fn record(&mut self, step: &HistoryStep<R>, reached: R) {
        let previous = self.current.replace(reached);
        match step {
            // Pushing the current route again adds no entry.
            HistoryStep::Push(_) if previous != self.current => {
                self.forward.clear();
                if let Some(previous) = previous {
                    self.back.push_back(previous);
                }
            }
            HistoryStep::Back => {
                self.back.pop_back();
                if let Some(previous) = previous {
                    self.forward.push(previous);
                }
            }
            HistoryStep::Forward => {
                self.forward.pop();
                if let Some(previous) = previous {
                    self.back.push_back(previous);
                }
            }
            HistoryStep::Push(_) | HistoryStep::Replace(_) | HistoryStep::Refresh => {}
        }

        // The forward stack gets its entries only from the back stack, so this limits both.
        while self.back.len() > self.limit {
            self.back.pop_front();
        }
    }
}
