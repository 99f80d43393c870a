use std::time::Instant;

use fixedbitset::{Block, FixedBitSet};
use rusqlite::Connection;

use super::dictionary::Dictionary;
use super::numbers::Numbers;
use super::ranks::Ranks;
use super::search::Folded;
use super::strings::SAMPLE;
use crate::error::Result;
use crate::id::RowId;
use crate::links::LinkTargets;
use crate::monitor::Monitor;
use crate::schema::{Catalogue, Field, Link, Operator};
use crate::value::{Format, Value};

const REMEMBERED_TESTS: usize = 3;
/// What is fetched ahead for this many stays in the processor's cache.
const CELLS_AT_ONCE: usize = 512;

/// One field of a table, as a dictionary of its cells and a code for each row.
///
/// Comparing, folding and matching are done once per dictionary entry, which leaves an array lookup
/// per row. An edit adds an entry; what is derived from entries catches up when it is next needed.
pub(crate) struct Column {
    pub(crate) dictionary: Dictionary,
    pub(crate) last_used: Instant,
    codes: Vec<u32>,
    derived: Derived,
    /// For a link: where it leads, and how many entries have their present labels.
    refreshed: Option<(Link, usize)>,
}

#[derive(Default)]
struct Derived {
    ranks: Ranks,
    folded: Folded,
    numbers: Numbers,
    /// By entry. Outside text, spaces are blank too.
    blanks: Vec<bool>,
    /// The last tests, the latest last, each with its verdict on the entries that there were.
    verdicts: Vec<((Operator, String), Vec<bool>)>,
}

impl Column {
    pub(crate) fn new(format: Format) -> Self {
        Self {
            dictionary: Dictionary::new(format),
            last_used: Instant::now(),
            codes: Vec::new(),
            derived: Derived::default(),
            refreshed: None,
        }
    }

    pub(crate) fn set_format(&mut self, format: Format) {
        (self.dictionary.format, self.derived) = (format, Derived::default());
    }

    /// The link whose labels have replaced the stored ones.
    pub(crate) fn link(&self) -> Option<Link> {
        self.refreshed.map(|(link, _)| link)
    }

    pub(crate) fn serves(&self, field: &Field) -> bool {
        self.dictionary.format == field.format
            && self.link().is_none_or(|link| field.link() == Some(link))
    }

    /// Gives the new entries of a link their records' present labels.
    pub(crate) fn refresh_links(
        &mut self,
        field: &Field,
        catalogue: &Catalogue,
        connection: &Connection,
    ) -> Result<()> {
        if let Some((link, targets)) =
            field.link().zip(LinkTargets::of(field, catalogue, connection))
        {
            let start = self.refreshed.map_or(0, |(_, count)| count);
            self.dictionary.rewrite_from(start, |cell| Ok(targets.refresh(cell)?.into_owned()))?;
            self.refreshed = Some((link, self.dictionary.len()));
        }
        Ok(())
    }

    /// The first row that has not been loaded.
    pub(crate) fn end(&self) -> usize {
        self.codes.len()
    }

    /// Takes the cells of the rows from `start` on, as far as they are new. There will be `rows` in all.
    pub(crate) fn append(&mut self, start: usize, cells: &[&[u8]], rows: usize) {
        self.codes.reserve(rows - self.end());
        let before = self.end();
        let new = cells.get(self.end() - start..).unwrap_or_default();
        new.chunks(CELLS_AT_ONCE).for_each(|cells| self.dictionary.encode(cells, &mut self.codes));
        if (before..self.end()).contains(&SAMPLE) {
            self.dictionary.cells.reserve_times(rows / SAMPLE);
        }
    }

    pub(crate) fn finish_loading(&mut self, rows: usize) {
        self.codes.resize(rows, 0);
        self.dictionary.seal();
    }

    /// Overwrites cells, except in rows that are yet to be loaded. Seal the dictionary after the last call.
    pub(crate) fn change<'a>(&mut self, cells: impl Iterator<Item = (RowId, &'a str)>) {
        let (rows, cells): (Vec<_>, Vec<_>) = cells
            .filter(|(row, _)| row.index() < self.end())
            .map(|(row, cell)| (row, cell.as_bytes()))
            .unzip();
        let mut codes = Vec::new();
        self.dictionary.encode(&cells, &mut codes);
        rows.into_iter().zip(codes).for_each(|(row, code)| self.codes[row.index()] = code);
    }

    pub(crate) fn code(&self, row: RowId) -> usize {
        self.codes[row.index()] as usize
    }

    pub(crate) fn cell(&self, row: RowId) -> &str {
        self.dictionary.cell(self.code(row))
    }

    pub(crate) fn value(&self, row: RowId) -> Value<'_> {
        self.dictionary.value(self.code(row))
    }

    pub(crate) fn ranks(&self) -> &Ranks {
        &self.derived.ranks
    }

    pub(crate) fn update_ranks(&mut self, monitor: &Monitor) -> Result<()> {
        self.derived.ranks.catch_up(&self.dictionary, monitor)
    }

    pub(crate) fn numbers(&self) -> &Numbers {
        &self.derived.numbers
    }

    pub(crate) fn update_numbers(&mut self) {
        self.derived.numbers.catch_up(&self.dictionary);
    }

    pub(crate) fn is_blank(&self, code: usize) -> bool {
        self.derived.blanks[code]
    }

    pub(crate) fn update_blanks(&mut self) {
        let (blanks, format) = (&mut self.derived.blanks, self.dictionary.format);
        blanks.extend(self.dictionary.map(blanks.len(), |cell| format.read(cell) == Value::Blank));
    }

    /// Turns a verdict on each entry into one on each row.
    pub(crate) fn rows_with(&self, verdicts: &[bool]) -> FixedBitSet {
        if !verdicts.contains(&true) {
            return FixedBitSet::with_capacity(self.codes.len());
        }
        let blocks = self.codes.chunks(Block::BITS as usize).map(|codes| {
            codes
                .iter()
                .enumerate()
                .fold(0, |block, (bit, &code)| block | Block::from(verdicts[code as usize]) << bit)
        });
        FixedBitSet::with_capacity_and_blocks(self.codes.len(), blocks)
    }

    /// The rows whose cell passes a test, which `operator` and `operand` have to describe fully.
    pub(crate) fn rows_passing(
        &mut self,
        operator: Operator,
        operand: &str,
        test: impl Fn(&str) -> bool + Sync,
    ) -> FixedBitSet {
        self.remembering((operator, operand.to_owned()), |column, start| {
            column.dictionary.map(start, test)
        })
    }

    pub(crate) fn rows_containing(
        &mut self,
        folded_needle: &str,
        monitor: &Monitor,
    ) -> Result<FixedBitSet> {
        self.derived.folded.catch_up(&self.dictionary, monitor)?;
        Ok(self.remembering((Operator::Contains, folded_needle.to_owned()), |column, start| {
            column.derived.folded.containing(&column.dictionary, folded_needle, start)
        }))
    }

    pub(crate) fn bytes(&self) -> usize {
        let Derived { ranks, folded, numbers, blanks, verdicts } = &self.derived;
        let verdicts: usize = verdicts.iter().map(|(_, verdicts)| verdicts.len()).sum();
        self.dictionary.bytes()
            + size_of_val(&self.codes[..])
            + ranks.bytes()
            + folded.bytes()
            + numbers.bytes()
            + blanks.len()
            + verdicts
    }

    /// `judge` gives the verdicts on the entries from one on. After an edit, those are only the new ones.
    fn remembering(
        &mut self,
        test: (Operator, String),
        judge: impl FnOnce(&Self, usize) -> Vec<bool>,
    ) -> FixedBitSet {
        let known = &mut self.derived.verdicts;
        let mut verdicts = known
            .iter()
            .position(|(other, _)| *other == test)
            .map_or_else(Vec::new, |index| known.remove(index).1);
        known.drain(..(known.len() + 1).saturating_sub(REMEMBERED_TESTS));
        verdicts.extend(judge(self, verdicts.len()));
        let rows = self.rows_with(&verdicts);
        self.derived.verdicts.push((test, verdicts));
        rows
    }
}
