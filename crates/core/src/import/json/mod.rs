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
//! - `survey` finds a file's shape. It asks `orientation` whether an object's members are columns.
//! - `records` reads the first three shapes, `columns` the fourth, and `split` the fifth.
//! - `parser` steps through the JSON for all of these, after `non_finite` has mended Python's `NaN`.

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
/// What pandas calls the labels of rows.
const INDEX_NAME: &str = "index";

/// How a file holds its records.
pub(super) struct Layout {
    shape: Shape,
    /// What the file itself suggests, if it could be read by columns as well as by records.
    orientation: Option<Orientation>,
    /// Whether the file has `NaN` or `Infinity`.
    has_non_finite: bool,
}

enum Shape {
    /// Each outermost value in the file is a record.
    Lines,
    /// The records are in an array, to which a sheet's path leads.
    Array,
    /// Each member of the file's one object is a record, and the member's name is its key.
    Members,
    /// Each member of the file's one object is a column.
    Columns,
    /// One member has the columns' names, and another has the rows.
    Split(Split),
}

/// Whether a file that starts with `sample` is JSON. The file's extension settles a doubtful start.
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

/// Hands each record to `visit`. For [`Shape::Array`], `path` names the members that lead to the array.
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

/// The path for a column that is not among a record's members, such as the record's key. The column
/// stays apart from a member of the same name.
fn added_column(name: &str) -> ValuePath {
    ValuePath::record().child_of_kind(name, "added")
}

/// Whether the rows' labels only count the rows from 0, and so need no field.
fn only_count_rows<'a>(labels: impl Iterator<Item = &'a str>) -> bool {
    labels.enumerate().all(|(index, label)| label.parse() == Ok(index))
}
