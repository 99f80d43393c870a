//! Many short strings in one allocation.

use std::ops::Range;

use super::run_length;

/// The number of cells from which the memory use of a whole column is estimated.
pub(super) const SIZE_SAMPLE: usize = 1 << 16;

/// A list of strings, concatenated in one buffer.
#[derive(Default)]
pub(super) struct StringList {
    text: String,
    /// Where each string ends in `text`, which is also where the next one starts.
    ends: Vec<usize>,
}

impl StringList {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> &str {
        &self.text[self.range_of(index)]
    }

    /// Quicker than `get`, which reads the text to check that the range is on character boundaries.
    #[inline]
    pub(super) fn get_bytes(&self, index: usize) -> &[u8] {
        &self.text.as_bytes()[self.range_of(index)]
    }

    /// Adds a string, and returns its index.
    pub(super) fn push(&mut self, string: &str) -> u32 {
        self.push_with(|text| text.push_str(string))
    }

    /// Adds the string that `write` appends, and returns its index.
    pub(super) fn push_with(&mut self, write: impl FnOnce(&mut String)) -> u32 {
        write(&mut self.text);
        self.ends.push(self.text.len());
        self.ends.len() as u32 - 1
    }

    /// Adds a stored cell, and returns its index. Another tool may have stored bytes that are not
    /// UTF-8.
    pub(super) fn push_bytes(&mut self, bytes: &[u8]) -> u32 {
        match str::from_utf8(bytes) {
            Ok(valid) => self.push(valid),
            Err(_) => self.push(&String::from_utf8_lossy(bytes)),
        }
    }

    /// Reserves additional capacity of `factor` times the current size. Growing in small steps
    /// would fragment the heap.
    pub(super) fn reserve_times(&mut self, factor: usize) {
        // The size is only a guess, so it does no harm if the allocation fails.
        self.text.try_reserve_exact(self.text.len().saturating_mul(factor)).ok();
        self.ends.try_reserve_exact(self.ends.len().saturating_mul(factor)).ok();
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.ends.truncate(len);
        self.text.truncate(self.start_of(self.len()));
    }

    /// Calls `visit` with the index of each string from `first_index` on that contains `needle`,
    /// which must not be empty. All strings are searched as one text, which lets SIMD run at full
    /// speed.
    pub(super) fn for_each_containing(
        &self,
        needle: &str,
        first_index: usize,
        mut visit: impl FnMut(usize),
    ) {
        let finder = memchr::memmem::Finder::new(needle);
        let mut index = first_index;
        let mut search_start = self.start_of(first_index);
        while let Some(offset) = finder.find(&self.text.as_bytes()[search_start..]) {
            let match_start = search_start + offset;
            // Advance to the string in which the match starts.
            index += run_length(&self.ends[index..], |&end| end <= match_start);

            // A match that runs on into the next string does not count. Any later match in the same
            // string would run on too, so the search continues with the next string either way.
            let string_end = self.ends[index];
            if match_start + needle.len() <= string_end {
                visit(index);
            }
            search_start = string_end;
        }
    }

    /// Spare capacity does not count, because the system gives it no memory until it is used.
    pub(super) fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.ends[..])
    }

    fn start_of(&self, index: usize) -> usize {
        if index == 0 { 0 } else { self.ends[index - 1] }
    }

    #[inline]
    fn range_of(&self, index: usize) -> Range<usize> {
        self.start_of(index)..self.ends[index]
    }
}
