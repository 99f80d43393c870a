use std::collections::VecDeque;

/// A move through the history.
#[derive(Clone)]
pub(super) enum Move<R> {
    Push(R),
    Replace(R),
    Back,
    Forward,
    Refresh,
}

/// The routes behind and ahead of the current one, nearest last.
pub(super) struct History<R> {
    pub(super) back: VecDeque<R>,
    pub(super) current: Option<R>,
    pub(super) forward: Vec<R>,
    pub(super) limit: usize,
}

impl<R: Clone + PartialEq> History<R> {
    pub(super) fn target(&self, step: &Move<R>) -> Option<R> {
        match step {
            Move::Push(route) | Move::Replace(route) => Some(route.clone()),
            Move::Back => self.back.back().cloned(),
            Move::Forward => self.forward.last().cloned(),
            Move::Refresh => self.current.clone(),
        }
    }

    /// After a redirect, `reached` is not the move's target, and takes its place.
    pub(super) fn record(&mut self, step: &Move<R>, reached: R) {
        let left = self.current.replace(reached);
        match step {
            Move::Push(_) if left != self.current => {
                self.back.extend(left);
                self.forward.clear();
            }
            Move::Back => {
                self.back.pop_back();
                self.forward.extend(left);
            }
            Move::Forward => {
                self.forward.pop();
                self.back.extend(left);
            }
            Move::Push(_) | Move::Replace(_) | Move::Refresh => {}
        }
        // Entries only move between the two stacks, so this bounds both.
        self.back.drain(..self.back.len().saturating_sub(self.limit));
    }
}
