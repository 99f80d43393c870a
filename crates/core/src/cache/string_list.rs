use std::ops::Range;

/// What this many cells have taken tells how much room all will.
pub(super) const SAMPLE: usize = 1 << 16;

/// Many short strings in one allocation.
#[derive(Default)]
pub(super) struct Strings {
    text: String,
    ends: Vec<usize>,
}

impl Strings {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn get(&self, index: usize) -> &str {
        &self.text[self.range(index)]
    }

    pub(super) fn bytes_of(&self, index: usize) -> &[u8] {
        &self.text.as_bytes()[self.range(index)]
    }

    /// Adds the string that `write` appends, and returns its index.
    pub(super) fn push(&mut self, write: impl FnOnce(&mut String)) -> u32 {
        write(&mut self.text);
        self.ends.push(self.text.len());
        self.ends.len() as u32 - 1
    }

    /// Another tool may have stored bytes that are no text.
    pub(super) fn push_bytes(&mut self, bytes: &[u8]) -> u32 {
        self.push(|text| match str::from_utf8(bytes) {
            Ok(valid) => text.push_str(valid),
            Err(_) => text.push_str(&String::from_utf8_lossy(bytes)),
        })
    }

    /// Makes room for `factor` times as much. Growing bit by bit would leave holes in the heap.
    pub(super) fn reserve_times(&mut self, factor: usize) {
        // It is a guess, and need not be granted.
        self.text.try_reserve_exact(self.text.len().saturating_mul(factor)).ok();
        self.ends.try_reserve_exact(self.ends.len().saturating_mul(factor)).ok();
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.ends.truncate(len);
        self.text.truncate(self.start_of(self.len()));
    }

    /// Tells of each string from `first` on that contains `needle`, which is not empty. One SIMD scan covers them all.
    pub(super) fn find(&self, needle: &str, first: usize, mut found: impl FnMut(usize)) {
        let finder = memchr::memmem::Finder::new(needle);
        let (mut index, mut start) = (first, self.start_of(first));
        while let Some(offset) = finder.find(&self.text.as_bytes()[start..]) {
            let at = start + offset;
            index += super::run_length(&self.ends[index..], |&end| end <= at);
            // A match that runs on into the next string is none, and none can start after it.
            if at + needle.len() <= self.ends[index] {
                found(index);
            }
            start = self.ends[index];
        }
    }

    /// Spare capacity does not count: the system gives it no memory until it is used.
    pub(super) fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.ends[..])
    }

    fn start_of(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.ends[before])
    }

    fn range(&self, index: usize) -> Range<usize> {
        self.start_of(index)..self.ends[index]
    }
}
