//! What is learnt about a file's columns while it is read. Every cell is counted, so the last line
//! weighs as much as the first.

use super::profile::Profile;
use super::row::Row;
use super::tally::Tally;

/// How much there is to find out. Each step takes more time than the one before.
#[derive(Default, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Depth {
    /// The type that each column would get by itself.
    #[default]
    Inference,
    /// Also how it would fare with any type that is chosen for it.
    AnyType,
    /// Also whether links could lead to it.
    Keys,
}

#[derive(Default)]
pub(super) struct Survey {
    depth: Depth,
    tallies: Vec<Tally>,
    /// Empty if the depth is only that of inference.
    profiles: Vec<Profile>,
}

impl Survey {
    pub(super) fn new(depth: Depth) -> Self {
        Self { depth, ..Self::default() }
    }

    pub(super) fn add(&mut self, row: &Row) {
        for column in self.tallies.len()..row.width() {
            self.tallies.push(Tally::new(self.depth >= Depth::AnyType));
            if self.depth >= Depth::AnyType {
                self.profiles.push(Profile::new(self.depth == Depth::Keys, column == 0));
            }
        }
        for (column, (tally, cell)) in self.tallies.iter_mut().zip(&row.cells).enumerate() {
            let cell = trim(cell);
            if cell.is_empty() {
                continue;
            }
            tally.add(cell, row.declared(column), row);
            if let Some(profile) = self.profiles.get_mut(column) {
                profile.add(cell);
            }
        }
    }

    /// To be called after the last row.
    pub(super) fn finish(&mut self) {
        self.profiles.iter_mut().for_each(Profile::finish);
    }

    pub(super) fn tallies(&self) -> &[Tally] {
        &self.tallies
    }

    pub(super) fn profile(&self, column: usize) -> Option<&Profile> {
        self.profiles.get(column)
    }
}

/// Most cells have nothing to trim, which their ends show without being decoded.
fn trim(cell: &str) -> &str {
    match cell.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => cell,
        _ => cell.trim(),
    }
}
