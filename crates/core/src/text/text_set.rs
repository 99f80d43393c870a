//! A set of texts that is small enough to hold a whole column.

use string_interner::StringInterner;
use string_interner::backend::StringBackend;
use string_interner::symbol::{Symbol, SymbolUsize};

/// Numbers distinct texts from 0, in the order in which they are inserted. All texts lie in one string,
/// so a million short ones take a third of the memory of a `HashSet<String>`.
pub(crate) struct TextSet {
    texts: StringInterner<StringBackend<SymbolUsize>, foldhash::fast::RandomState>,
}

impl Default for TextSet {
    fn default() -> Self {
        Self { texts: StringInterner::new() }
    }
}

impl TextSet {
    /// Gives the text's number, whether it is new or not.
    pub(crate) fn insert(&mut self, text: &str) -> usize {
        self.texts.get_or_intern(text).to_usize()
    }

    pub(crate) fn find(&self, text: &str) -> Option<usize> {
        self.texts.get(text).map(Symbol::to_usize)
    }

    /// The text with this number, or an empty one if there is none.
    pub(crate) fn get(&self, number: usize) -> &str {
        let symbol = SymbolUsize::try_from_usize(number);
        symbol.and_then(|symbol| self.texts.resolve(symbol)).unwrap_or_default()
    }
}
