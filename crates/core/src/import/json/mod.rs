//! JSON and JSON Lines. The same table can be written in several shapes:
//!
//! | [`Shape`] | Example |
//! |---|---|
//! | `Lines` | `{"town": "Ulm"}` on each line |
//! | `Array` | `[{"town": "Ulm"}]`, or `{"results": [{"town": "Ulm"}]}` |
//! | `Members` | `{"a1": {"town": "Ulm"}, "a2": {"town": "Graz"}}` |
//! | `Columns` | `{"town": ["Ulm", "Graz"]}` |
//! | `Split` | `{"columns": ["town"], "data": [["Ulm"]]}` |
//!
//! - `survey` detects a file's shape. It uses `orientation` to decide whether an object's members
//!   are columns.
//! - `records` reads `Lines`, `Array` and `Members`. `columns` reads `Columns`, and `split` reads
//!   `Split`.
//! - `parser` is the streaming parser that they all use. `non_finite` rewrites Python's `NaN` and
//!   `Infinity` before parsing.

mod columns;
mod non_finite;
mod orientation;
mod parser;
mod records;
mod split;
mod survey;

use self::orientation::Orientation;
use self::parser::Parser;
use self::records::Records;
use self::split::Split;
pub(super) use self::survey::survey;
use super::decode::Decoder;
use super::keyed::ValuePath;
use super::row::{TableSummary, Visit};
use super::{ImportOptions, ImportSource, Lines, Warning};
use crate::error::Result;

const JSON_LINES_EXTENSIONS: [&str; 2] = ["jsonl", "ndjson"];
/// The name that pandas uses for the row labels.
const INDEX_NAME: &str = "index";

/// How a file holds its records.
pub(super) struct Layout {
    shape: Shape,
    /// The detected orientation, if the file could be read either by columns or by records.
    orientation: Option<Orientation>,
    /// Whether the file has `NaN` or `Infinity`.
    has_non_finite: bool,
}

enum Shape {
    /// Each outermost value in the file is a record.
    Lines,
    /// The records are in an array at the sheet's path.
    Array,
    /// Each member of the file's one object is a record, and the member's name is its key.
    Members,
    /// Each member of the file's one object is a column.
    Columns,
    /// One member has the columns' names, and another has the rows.
    Split(Split),
}

/// Whether a file that starts with `sample` is JSON. If the start is ambiguous, the file's
/// extension decides.
pub(super) fn is_json(sample: &str, source: &ImportSource) -> bool {
    let mut characters = sample.chars().filter(|character| !character.is_whitespace());
    let first = characters.next();
    let second = characters.next();
    match (first, second) {
        (Some('{'), Some('"' | '}')) | (Some('['), Some('{' | '[' | '"' | ']')) => true,
        (Some('{' | '[' | '/'), _) => {
            source.has_extension(&["json"]) || source.has_extension(&JSON_LINES_EXTENSIONS)
        }
        _ => false,
    }
}

/// Calls `visit` for each record. For [`Shape::Array`], `path` is the list of member names from the
/// root to the array.
pub(super) fn read(
    text: Decoder,
    layout: &Layout,
    path: &[String],
    options: &ImportOptions,
    visit: Visit,
) -> Result<TableSummary> {
    let parser = &mut Parser::new(text, layout.has_non_finite);
    let mut left_out = Lines::default();
    let mut summary = match &layout.shape {
        Shape::Lines => Records::new(options, visit).read_lines(parser)?,
        Shape::Array => Records::new(options, visit).read_array(parser, path, &mut left_out)?,
        Shape::Members => Records::new(options, visit).read_members(parser)?,
        Shape::Columns => columns::read(parser, visit)?,
        Shape::Split(split) => split.read(parser, &mut left_out, visit)?,
    };

    if let Some(Orientation { is_by_columns, is_certain: false }) = layout.orientation
        && options.is_by_columns.is_none()
    {
        summary.warnings.push(Warning::UnclearOrientation { is_by_columns });
    }
    if layout.has_non_finite {
        summary.warnings.push(Warning::NonFiniteNumbers);
    }
    if let Some(lines) = left_out.non_empty() {
        summary.warnings.push(Warning::Outside(lines));
    }
    Ok(summary)
}

/// The path for a column that the import adds, such as the record's key. It never collides with a
/// member of the same name.
fn added_column(name: &str) -> ValuePath {
    ValuePath::record().child_of_kind(name, "added")
}

/// Whether the row labels are just 0, 1, 2 and so on. Such labels need no field.
fn are_row_numbers<'a>(labels: impl Iterator<Item = &'a str>) -> bool {
    labels.enumerate().all(|(index, label)| label.parse() == Ok(index))
}
