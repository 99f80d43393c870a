//! Reads JSON that has a member for each column, as pandas saves it by default:
//! `{"town": {"0": "Ulm", "1": "Graz"}}`, or `{"town": ["Ulm", "Graz"]}`.

use struson::reader::ValueType;

use super::parser::Parser;
use super::{INDEX_NAME, added_column, are_row_numbers};
use crate::error::Result;
use crate::import::keyed::{KeyedRecords, ValuePath};
use crate::import::row::{DeclaredType, Row, TableSummary, Visit};

/// The whole table, held in memory because no record is complete until the last column is read.
#[derive(Default)]
struct Table {
    columns: Vec<Column>,
    /// The keys of the first column, if that is an object.
    row_labels: Row,
    /// For each record, the line of its cell in the first column.
    lines: Vec<u64>,
}

struct Column {
    path: ValuePath,
    /// The column's cells from top to bottom. A `Row` stores them compactly, with their types.
    cells: Row,
}

/// Calls `visit` for each record.
pub(super) fn read(parser: &mut Parser, visit: Visit) -> Result<TableSummary> {
    let mut table = Table::default();
    parser.for_each_member(|parser, name| table.read_column(parser, &name))?;

    let Table { mut columns, row_labels, lines } = table;
    if !are_row_numbers(row_labels.cells.iter()) {
        columns.insert(0, Column { path: added_column(INDEX_NAME), cells: row_labels });
    }

    let mut records = KeyedRecords::new(visit);
    for (index, line) in lines.into_iter().enumerate() {
        records.begin_record(line);
        for Column { path, cells } in &columns {
            let text = cells.cells.get(index).unwrap_or_default();
            records.set(path, text, cells.declared(index))?;
        }
        records.end_record()?;
    }
    Ok(records.finish())
}

impl Table {
    fn read_column(&mut self, parser: &mut Parser, name: &str) -> Result<()> {
        let mut cells = Row::default();
        if parser.peek()? == ValueType::Object {
            parser.for_each_member(|parser, label| {
                self.read_cell(parser, Some(&label), &mut cells)
            })?;
        } else {
            parser.for_each_item(|parser| self.read_cell(parser, None, &mut cells))?;
        }
        self.columns.push(Column { path: ValuePath::record().child(name), cells });
        Ok(())
    }

    fn read_cell(
        &mut self,
        parser: &mut Parser,
        row_label: Option<&str>,
        cells: &mut Row,
    ) -> Result<()> {
        parser.start_record();
        let is_first_column = self.columns.is_empty();
        if is_first_column {
            self.lines.push(parser.line());
            if let Some(row_label) = row_label {
                self.row_labels.push(row_label, DeclaredType::Nothing);
            }
        }
        let cell = parser.read_cell()?;
        cells.push(&cell.text, cell.declared);
        Ok(())
    }
}
