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
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[index]]
    }

    /// Adds the string that `write` appends, and returns its index.
    pub(super) fn push(&mut self, write: impl FnOnce(&mut String)) -> u32 {
        write(&mut self.text);
        self.ends.push(self.text.len());
        self.ends.len() as u32 - 1
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.text.shrink_to_fit();
        self.ends.shrink_to_fit();
    }

    /// For each string, whether it contains `needle`. One SIMD scan covers them all.
    pub(super) fn containing(&self, needle: &str) -> Vec<bool> {
        let finder = memchr::memmem::Finder::new(needle);
        let mut found = vec![needle.is_empty(); self.len()];
        let (mut index, mut start) = (0, 0);
        while !needle.is_empty()
            && let Some(offset) = finder.find(&self.text.as_bytes()[start..])
        {
            let at = start + offset;
            while self.ends[index] <= at {
                index += 1;
            }
            // A match that runs on into the next string is none, and none can start after it.
            found[index] = at + needle.len() <= self.ends[index];
            start = self.ends[index];
        }
        found
    }
}
