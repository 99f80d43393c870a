//! Reads JSON that has its records one after the other, each as an object or an array.

use struson::reader::ValueType;

use super::added_column;
use super::parser::Parser;
use crate::error::Result;
use crate::import::keyed::{KeyedRecords, ValuePath};
use crate::import::row::{DeclaredType, TableSummary, Visit};
use crate::import::tabular::{EmptyColumns, Tabular};
use crate::import::{ImportOptions, Lines};

pub(super) struct Records<'a> {
    options: &'a ImportOptions,
    /// Moves into `table` at the first record, whose type decides the kind of table.
    visit: Option<Visit<'a>>,
    table: Option<Table<'a>>,
}

enum Table<'a> {
    /// The records are objects, which name their values.
    Objects(KeyedRecords<'a>),
    /// The records are arrays below a header, like the lines of a CSV file.
    Arrays(Box<Tabular<'a>>),
}

impl<'a> Records<'a> {
    pub(super) fn new(options: &'a ImportOptions, visit: Visit<'a>) -> Self {
        Self { options, visit: Some(visit), table: None }
    }

    /// Reads each outermost value as a record.
    pub(super) fn read_lines(mut self, parser: &mut Parser) -> Result<TableSummary> {
        parser.for_each_outermost_value(|parser| self.read_record(parser, None))?;
        self.finish()
    }

    /// Reads each member of the outermost object as a record.
    pub(super) fn read_members(mut self, parser: &mut Parser) -> Result<TableSummary> {
        parser.for_each_outermost_value(|parser| {
            parser.for_each_member(|parser, key| self.read_record(parser, Some(&key)))
        })?;
        self.finish()
    }

    /// Reads each item of the array at `path` as a record. Members outside `path` are recorded in
    /// `left_out`.
    pub(super) fn read_array(
        mut self,
        parser: &mut Parser,
        path: &[String],
        left_out: &mut Lines,
    ) -> Result<TableSummary> {
        parser.for_each_outermost_value(|parser| self.follow_path(parser, path, left_out))?;
        self.finish()
    }

    fn follow_path(
        &mut self,
        parser: &mut Parser,
        path: &[String],
        left_out: &mut Lines,
    ) -> Result<()> {
        let Some((next_name, rest_of_path)) = path.split_first() else {
            return parser.for_each_item(|parser| self.read_record(parser, None));
        };
        parser.for_each_member(|parser, name| {
            if name == *next_name {
                return self.follow_path(parser, rest_of_path, left_out);
            }
            left_out.note_value(parser.line(), &name);
            parser.skip()
        })
    }

    /// Reads the next value as a record. `key` is its name, if it is the member of an object.
    fn read_record(&mut self, parser: &mut Parser, key: Option<&str>) -> Result<()> {
        let value_type = parser.peek()?;
        parser.start_record();
        if let Some(visit) = self.visit.take() {
            self.table = Some(match value_type {
                ValueType::Array => Table::Arrays(Box::new(Tabular::new(self.options, visit))),
                _ => Table::Objects(KeyedRecords::new(visit)),
            });
        }

        match &mut self.table {
            Some(Table::Objects(records)) => {
                records.begin_record(parser.line());
                if let Some(key) = key {
                    records.set(&added_column("key"), key, DeclaredType::String)?;
                }
                let path = match value_type {
                    ValueType::Object => ValuePath::record(),
                    _ => ValuePath::record().child("value"),
                };
                flatten(parser, &path, records)?;
                records.end_record()
            }
            Some(Table::Arrays(table)) => table.push(&mut parser.read_row()?),
            None => Ok(()),
        }
    }

    fn finish(self) -> Result<TableSummary> {
        match self.table {
            Some(Table::Objects(records)) => Ok(records.finish()),
            Some(Table::Arrays(table)) => table.finish(EmptyColumns::Keep),
            None => Ok(TableSummary::default()),
        }
    }
}

/// Reads the next value into the column at `path`. The members of an object get columns of their
/// own, with dotted names such as `address.town`.
fn flatten(parser: &mut Parser, path: &ValuePath, records: &mut KeyedRecords) -> Result<()> {
    if parser.peek()? == ValueType::Object {
        return parser.for_each_member(|parser, name| flatten(parser, &path.child(&name), records));
    }
    let cell = parser.read_cell()?;
    records.set(path, &cell.text, cell.declared)
}
