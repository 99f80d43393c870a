//! A set of texts that is small enough to hold a whole column.

use string_interner::StringInterner;
use string_interner::backend::StringBackend;
use string_interner::symbol::{Symbol, SymbolUsize};

/// Assigns each distinct text an index, from 0 in insertion order. All texts share one buffer, so a
/// million short texts take a third of the memory of a `HashSet<String>`.
pub(crate) struct TextSet {
    texts: StringInterner<StringBackend<SymbolUsize>, foldhash::fast::RandomState>,
}

impl Default for TextSet {
    fn default() -> Self {
        Self { texts: StringInterner::new() }
    }
}

impl TextSet {
    /// Inserts `text` if it is new, and returns its index.
    pub(crate) fn insert(&mut self, text: &str) -> usize {
        self.texts.get_or_intern(text).to_usize()
    }

    pub(crate) fn find(&self, text: &str) -> Option<usize> {
        self.texts.get(text).map(Symbol::to_usize)
    }

    /// Returns the text at `index`, or an empty string if there is none.
    pub(crate) fn get(&self, index: usize) -> &str {
        let symbol = SymbolUsize::try_from_usize(index);
        symbol.and_then(|symbol| self.texts.resolve(symbol)).unwrap_or_default()
    }
}
