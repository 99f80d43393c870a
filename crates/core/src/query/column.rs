use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::ranks::Ranks;
use super::search::Folded;
use super::strings::Strings;
use crate::{Format, RowId, Value};

/// One field of a table, as a dictionary of its cells and a code for each row.
///
/// Comparing, folding and matching are done once per dictionary entry, which leaves an array lookup
/// per row. An edit adds an entry; ranks and folded text catch up when they are next needed.
pub(super) struct Column {
    pub(super) dictionary: Dictionary,
    codes: Vec<u32>,
    ranks: Ranks,
    folded: Folded,
}

/// Entry 0 is the blank. The same text may be in it twice.
pub(super) struct Dictionary {
    pub(super) format: Format,
    cells: Strings,
}

impl Dictionary {
    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    pub(super) fn cell(&self, code: usize) -> &str {
        self.cells.get(code)
    }

    pub(super) fn value(&self, code: usize) -> Value<'_> {
        self.format.read(self.cell(code))
    }
}

impl Column {
    pub(super) fn new(format: Format) -> Self {
        let mut cells = Strings::default();
        cells.push(|_| {});
        Self {
            dictionary: Dictionary { format, cells },
            codes: Vec::new(),
            ranks: Ranks::default(),
            folded: Folded::default(),
        }
    }

    pub(super) fn set_format(&mut self, format: Format) {
        if self.dictionary.format != format {
            (self.dictionary.format, self.ranks, self.folded) =
                (format, Ranks::default(), Folded::default());
        }
    }

    /// The first row that has not been loaded.
    pub(super) fn end(&self) -> usize {
        self.codes.len()
    }

    pub(super) fn loader(&mut self) -> Loader<'_> {
        Loader { column: self, known: HashTable::new(), hasher: RandomState::default() }
    }

    pub(super) fn code(&self, row: RowId) -> usize {
        self.codes.get(row.index()).map_or(0, |&code| code as usize)
    }

    pub(super) fn ranks(&self) -> &Ranks {
        &self.ranks
    }

    pub(super) fn update_ranks(&mut self) {
        self.ranks.catch_up(&self.dictionary);
    }

    /// For each entry, whether it contains `folded_needle`.
    pub(super) fn containing(&mut self, folded_needle: &str) -> Vec<bool> {
        self.folded.catch_up(&self.dictionary);
        self.folded.containing(folded_needle)
    }
}

/// Writes cells into a column, giving equal ones one entry.
pub(super) struct Loader<'a> {
    column: &'a mut Column,
    /// Each entry with its hash, so that growing does not have to read the text again.
    known: HashTable<(u32, u32)>,
    hasher: RandomState,
}

impl Loader<'_> {
    pub(super) fn set(&mut self, row: RowId, cell: &str) {
        let Column { dictionary: Dictionary { cells, .. }, codes, .. } = self.column;
        let code = if cell.is_empty() {
            0
        } else {
            let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
            let hash = self.hasher.hash_one(cell) as u32;
            let is_same =
                |&(other, code): &(u32, u32)| other == hash && cells.get(code as usize) == cell;
            let entry = self.known.entry(spread(hash), is_same, |&(hash, _)| spread(hash));
            entry.or_insert_with(|| (hash, cells.push(|text| text.push_str(cell)))).get().1
        };
        if codes.len() <= row.index() {
            codes.resize(row.index() + 1, 0);
        }
        codes[row.index()] = code;
    }

    /// Gives back the spare room after a first load.
    pub(super) fn compact(self) {
        self.column.dictionary.cells.shrink_to_fit();
        self.column.codes.shrink_to_fit();
    }
}
