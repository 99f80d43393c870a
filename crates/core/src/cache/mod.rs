//! Columns in memory, on which queries run.
//!
//! A [`Column`] holds one field of a table as a *dictionary* of its distinct cells, the *entries*,
//! and one *code* per row, which is the index of that row's entry:
//!
//! ```text
//! row    1     2     3    4    5        code   0    1      2
//! cell   Oslo  Bern       Oslo Oslo     entry  ""   "Oslo" "Bern"
//! code   1     2     0    1    1        rank   2    1      0
//! ```
//!
//! An entry's *rank* is its position in sorted order, where the blank comes last.
//!
//! Costly work, such as parsing, comparing and searching, is done once per entry. That leaves one
//! array lookup per row. An edit only adds entries, so the results for the existing entries stay
//! valid.
//!
//! A column is loaded when a query first needs it. Before each query, the cache replays the history
//! entries that it has not seen, so it also picks up the writes of other processes.
//!
//! - `table`: the cache of one table, and how it replays the history.
//! - `load`: reads columns from SQLite, on all cores.
//! - `column`, `dictionary`: the codes and the entries of one field.
//! - `string_list`, `interner`: store the entries, and find the entry for a cell.
//! - `ranks`, `search`, `sum`, `test_results`: data that is computed per entry for sorting,
//!   searching, summing and filtering.
//! - `sort`, `kept_orders`: sort rows by their ranks, and keep the last few orders up to date.
//! - `run_length`: finds the end of a run of items in a sorted list.

mod column;
mod dictionary;
mod interner;
mod kept_orders;
mod load;
mod ranks;
mod run_length;
mod search;
mod sort;
mod string_list;
mod sum;
mod table;
mod test_results;

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;

pub(crate) use self::column::Column;
pub(crate) use self::run_length::run_length;
pub(crate) use self::sum::{PackedNumber, Sum};
pub(crate) use self::table::TableCache;
use crate::id::TableId;

/// Enough to search all fields of ten million ordinary records.
const DEFAULT_BUDGET_BYTES: usize = 2_000_000_000;

/// The cached columns of all tables of one database.
pub struct Caches {
    tables: Mutex<HashMap<TableId, Arc<Mutex<TableCache>>>>,
    budget_bytes: AtomicUsize,
}

impl Caches {
    pub(crate) fn new() -> Self {
        Self { tables: Mutex::default(), budget_bytes: DEFAULT_BUDGET_BYTES.into() }
    }

    /// The memory that the caches use, in bytes.
    pub fn bytes(&self) -> usize {
        self.all_tables().iter().map(|table| table.lock().bytes()).sum()
    }

    /// Sets how much memory the caches may keep between queries. A running query may exceed this
    /// budget.
    pub fn set_budget(&self, bytes: usize) {
        self.budget_bytes.store(bytes, Relaxed);
        self.trim_to_budget();
    }

    /// Evicts the least recently used columns until the cache fits the budget. Skips any table with
    /// a running query, since that query calls this method when it ends.
    pub(crate) fn trim_to_budget(&self) {
        let tables = self.all_tables();
        let mut idle_tables: Vec<_> = tables.iter().filter_map(|table| table.try_lock()).collect();
        loop {
            let bytes: usize = idle_tables.iter().map(|table| table.bytes()).sum();
            if bytes <= self.budget_bytes.load(Relaxed) {
                return;
            }
            let with_columns = idle_tables.iter_mut().filter(|table| !table.columns.is_empty());
            match with_columns.min_by_key(|table| table.oldest_use()) {
                Some(table) => table.forget_oldest_column(),
                None => return,
            }
        }
    }

    pub(crate) fn of_table(&self, table: TableId) -> Arc<Mutex<TableCache>> {
        self.tables.lock().entry(table).or_default().clone()
    }

    fn all_tables(&self) -> Vec<Arc<Mutex<TableCache>>> {
        self.tables.lock().values().cloned().collect()
    }
}
