//! The columns that queries have needed so far. They follow the history, and keep to a budget.

mod column;
mod dictionary;
mod load;
mod lookup;
mod numbers;
mod order;
mod ranks;
mod run_length;
mod search;
mod strings;
mod table;

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;

pub(crate) use self::column::Column;
pub(crate) use self::numbers::{Packed, Sum};
pub(crate) use self::run_length::run_length;
pub(crate) use self::table::TableCache;
use crate::id::TableId;

/// Enough to search all fields of ten million ordinary records.
const DEFAULT_BUDGET: usize = 2_000_000_000;

/// The cached columns of all tables of one database.
pub struct Caches {
    tables: Mutex<HashMap<TableId, Arc<Mutex<TableCache>>>>,
    budget: AtomicUsize,
}

impl Caches {
    pub(crate) fn new() -> Self {
        Self { tables: Mutex::default(), budget: DEFAULT_BUDGET.into() }
    }

    /// How much memory they take.
    pub fn bytes(&self) -> usize {
        self.all().iter().map(|table| table.lock().bytes()).sum()
    }

    /// Sets how much memory they may keep between queries. A running query holds all that it needs.
    pub fn set_budget(&self, bytes: usize) {
        self.budget.store(bytes, Relaxed);
        self.trim();
    }

    /// Drops the columns that have been unused for longest. A query that is running trims after itself.
    pub(crate) fn trim(&self) {
        let tables = self.all();
        let mut idle: Vec<_> = tables.iter().filter_map(|table| table.try_lock()).collect();
        while idle.iter().map(|table| table.bytes()).sum::<usize>() > self.budget.load(Relaxed) {
            let candidates = idle.iter_mut().filter_map(|table| Some((table.least_used()?, table)));
            let Some(((_, field), table)) = candidates.min_by_key(|(oldest, _)| *oldest) else {
                break;
            };
            table.forget(field);
        }
    }

    pub(crate) fn of_table(&self, table: TableId) -> Arc<Mutex<TableCache>> {
        self.tables.lock().entry(table).or_default().clone()
    }

    fn all(&self) -> Vec<Arc<Mutex<TableCache>>> {
        self.tables.lock().values().cloned().collect()
    }
}
