//! The line numbers and example values that a warning lists.

use std::fmt;

/// A warning lists this many lines, and only counts the rest.
const MAX_NAMED_LINES: usize = 5;
const MAX_EXAMPLES: usize = 3;
const MAX_EXAMPLE_CHARACTERS: usize = 40;

/// The lines that a warning applies to: their count, the first few line numbers, and some example
/// values.
#[derive(Debug, Default, Clone, PartialEq, Eq)]
pub struct Lines {
    pub(super) count: u64,
    /// The first few line numbers.
    first: Vec<u64>,
    /// The line that was noted most recently.
    last: u64,
    /// The first few different values, shortened.
    examples: Vec<String>,
}

impl Lines {
    /// Creates a list of one line, with `value` as its example.
    pub(super) fn at(line: u64, value: &str) -> Self {
        let mut lines = Self::default();
        lines.note_value(line, value);
        lines
    }

    /// Increments the count, even if `line` has been counted before. This is for counting cells:
    /// one line of JSON may hold all records.
    pub(super) fn count_in(&mut self, line: u64) {
        self.count += 1;
        self.last = line;
        if self.first.len() < MAX_NAMED_LINES {
            self.first.push(line);
        }
    }

    /// Counts `line`, unless the previous call already counted it.
    pub(super) fn note(&mut self, line: u64) {
        if self.count == 0 || line != self.last {
            self.count_in(line);
        }
    }

    /// Like [`note`](Self::note), and keeps `value` as an example.
    pub(super) fn note_value(&mut self, line: u64, value: &str) {
        self.note(line);
        self.add_example(value);
    }

    pub(super) fn examples(&self) -> &[String] {
        &self.examples
    }

    /// Merges the lines and examples of `other` into `self`.
    pub(super) fn join(mut self, other: Self) -> Self {
        self.count += other.count;
        self.first.extend(other.first);
        self.first.sort_unstable();
        self.first.truncate(MAX_NAMED_LINES);
        for example in &other.examples {
            self.add_example(example);
        }
        self
    }

    /// None if no line has been noted.
    pub(super) fn non_empty(self) -> Option<Self> {
        (self.count > 0).then_some(self)
    }

    fn add_example(&mut self, value: &str) {
        if self.examples.len() == MAX_EXAMPLES {
            return;
        }
        let value = value.trim();
        let first_line = value.lines().next().unwrap_or_default();
        let mut example: String = first_line.chars().take(MAX_EXAMPLE_CHARACTERS).collect();
        if example.len() < value.len() {
            example.push('…');
        }
        if !self.examples.contains(&example) {
            self.examples.push(example);
        }
    }
}

/// Formats as, for example, `line 4`, or `lines 4, 9 and 12 (“NULL”, “?”)`.
impl fmt::Display for Lines {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut named: Vec<_> = self.first.iter().map(u64::to_string).collect();
        named.dedup();
        let more = self.count - self.first.len() as u64;
        if more > 0 {
            named.push(format!("{more} more"));
        }

        match named.split_last() {
            Some((last, others)) if !others.is_empty() => {
                write!(f, "lines {} and {last}", others.join(", "))?;
            }
            _ => write!(f, "line {}", named.concat())?,
        }
        if !self.examples.is_empty() {
            write!(f, " (“{}”)", self.examples.join("”, “"))?;
        }
        Ok(())
    }
}
