//! JSON that has the columns' names in one member and the rows in another:
//! `{"columns": ["town"], "index": ["a1"], "data": [["Ulm"]]}`.

use struson::reader::ValueType;

use super::parser::Parser;
use super::{INDEX_NAME, added_column, are_row_numbers};
use crate::error::Result;
use crate::import::Lines;
use crate::import::keyed::{KeyedRecords, ValuePath};
use crate::import::row::{DeclaredType, TableSummary, Visit};

/// Accepted names for the member that holds the column names.
pub(super) const NAMES_MEMBERS: [&str; 6] =
    ["columns", "cols", "fields", "headers", "header", "column_names"];
/// Accepted names for the member that holds the rows.
pub(super) const ROWS_MEMBERS: [&str; 3] = ["data", "rows", "values"];
/// If a column is described by an object without `name`, one of these members supplies its name.
const FALLBACK_NAME_MEMBERS: [&str; 3] = ["title", "label", "id"];

/// The column names and row labels of a split file. They are read in a separate pass, since they
/// may follow the rows.
#[derive(Default)]
pub(super) struct Split {
    names_member: String,
    rows_member: String,
    column_names: Vec<String>,
    /// Empty if the rows have no labels, or if the labels are just 0, 1, 2 and so on.
    row_labels: Vec<String>,
}

impl Split {
    /// Reads the column names and row labels from the siblings of `rows_member`. Returns `None` if
    /// no member has the column names.
    pub(super) fn find(parser: &mut Parser, rows_member: &str) -> Result<Option<Self>> {
        let mut split = Self { rows_member: rows_member.to_owned(), ..Self::default() };
        parser.for_each_member(|parser, member| split.survey_member(parser, member))?;
        if split.column_names.is_empty() {
            return Ok(None);
        }
        if are_row_numbers(split.row_labels.iter().map(String::as_str)) {
            split.row_labels = Vec::new();
        }
        Ok(Some(split))
    }

    fn survey_member(&mut self, parser: &mut Parser, member: String) -> Result<()> {
        if parser.peek()? != ValueType::Array {
            return parser.skip();
        }
        if NAMES_MEMBERS.contains(&member.as_str()) && self.column_names.is_empty() {
            self.names_member = member;
            parser.for_each_item(|parser| {
                self.column_names.push(read_column_name(parser)?);
                Ok(())
            })
        } else if member == INDEX_NAME {
            parser.for_each_item(|parser| {
                parser.start_record();
                self.row_labels.push(parser.read_cell()?.text);
                Ok(())
            })
        } else {
            parser.skip()
        }
    }

    /// Calls `visit` for each row. Members that are not part of the table are recorded in
    /// `left_out`.
    pub(super) fn read(
        &self,
        parser: &mut Parser,
        left_out: &mut Lines,
        visit: Visit,
    ) -> Result<TableSummary> {
        let mut records = KeyedRecords::new(visit);
        let mut labels = self.row_labels.iter();
        let label_path = added_column(INDEX_NAME);
        let column_paths: Vec<_> =
            self.column_names.iter().map(|name| ValuePath::record().child(name)).collect();
        let unnamed_path = ValuePath::record().child("");

        let mut read_record = |parser: &mut Parser| {
            parser.start_record();
            let row = parser.read_row()?;
            records.begin_record(row.line);
            if let Some(label) = labels.next() {
                records.set(&label_path, label, DeclaredType::Nothing)?;
            }
            for (column, cell) in row.cells.iter().enumerate() {
                let path = column_paths.get(column).unwrap_or(&unnamed_path);
                records.set(path, cell, row.declared(column))?;
            }
            records.end_record()
        };

        parser.for_each_member(|parser, member| {
            if member == self.rows_member {
                return parser.for_each_item(&mut read_record);
            }
            if member != self.names_member && member != INDEX_NAME {
                left_out.note_value(parser.line(), &member);
            }
            parser.skip()
        })?;
        Ok(records.finish())
    }
}

/// Reads a column's name, which is either a plain value or in an object that describes the column.
fn read_column_name(parser: &mut Parser) -> Result<String> {
    if parser.peek()? != ValueType::Object {
        return Ok(parser.read_cell()?.text);
    }
    let mut name = String::new();
    parser.for_each_member(|parser, member| {
        let text = parser.read_cell()?.text;
        let is_first_fallback = name.is_empty() && FALLBACK_NAME_MEMBERS.contains(&member.as_str());
        if member == "name" || is_first_fallback {
            name = text;
        }
        Ok(())
    })?;
    Ok(name)
}
