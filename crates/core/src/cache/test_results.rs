//! The results of the last few filters on a column. When a query runs again after an edit, only the
//! entries that the edit has added need testing.

use crate::schema::Operator;

const MAX_TESTS: usize = 3;

/// Identifies a test: tests with equal keys have the same results.
#[derive(PartialEq)]
pub(super) struct TestKey {
    pub(super) operator: Operator,
    pub(super) operand: String,
}

#[derive(Default)]
pub(super) struct RecentTests {
    /// The most recently used test is last.
    tests: Vec<Test>,
}

struct Test {
    key: TestKey,
    /// Whether each entry passes, for the entries that the dictionary had when the test last ran.
    results: Vec<bool>,
}

impl RecentTests {
    /// Returns the cached results of a test, which the caller extends to the new entries. A new
    /// test starts with no results, and may evict the least recently used test.
    pub(super) fn results_mut(&mut self, key: TestKey) -> &mut Vec<bool> {
        let test = match self.tests.iter().position(|test| test.key == key) {
            Some(index) => self.tests.remove(index),
            None => Test { key, results: Vec::new() },
        };
        if self.tests.len() == MAX_TESTS {
            self.tests.remove(0);
        }

        let index = self.tests.len();
        self.tests.push(test);
        &mut self.tests[index].results
    }

    pub(super) fn bytes(&self) -> usize {
        self.tests.iter().map(|test| test.results.len()).sum()
    }
}
