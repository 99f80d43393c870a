//! The properties and functions that define a field type.

use std::borrow::Cow;

use super::{CellShape, Editor, FieldType, Presentation};
use crate::value::{Format, Value};

/// Defines one field type. Each type overrides only what differs from [`Definition::BASE`].
pub(crate) struct Definition {
    /// The name in a database, in sync and on the command line: the variant's name in kebab case.
    pub(crate) name: &'static str,
    /// Words that complete "… is not" and "Must be …".
    pub(crate) example: &'static str,
    /// A custom message for a misfit, for types where "Must be" plus `example` is not enough.
    pub(crate) misfit_message: Option<&'static str>,
    pub(crate) presentation: Presentation,
    pub(crate) family: Family,
    /// Whether a cell can hold several values, with commas between them.
    pub(crate) is_list: bool,

    /// Parses a stored cell. Queries call this for millions of cells, so it has to be quick.
    pub(crate) read: fn(Format, &str) -> Value<'_>,
    /// A more permissive type, used to show and compare this type's misfits as values. For example,
    /// `2.5` in an integer field is read as a decimal.
    pub(crate) lenient_type: Option<FieldType>,
    /// Converts typed text to the cell to store.
    pub(crate) accept: fn(Format, &str) -> Cow<'_, str>,
    /// Returns the format for reading a typed filter operand or range bound.
    pub(crate) operand_format: fn(Format, &str) -> Format,
    /// Turns the field's default setting into the initial text in a new record. A type without this
    /// function has no default.
    pub(crate) resolve_default: Option<fn(&str) -> String>,
    /// Returns the URL for a trimmed cell. Set only for types whose values open in another program.
    pub(crate) address: Option<fn(&str) -> Option<String>>,

    pub(crate) extra_rules: ExtraRules,
    /// A rule can compare two fields whose types are in the same group.
    pub(crate) comparison_group: Option<ComparisonGroup>,
    pub(crate) filters: Filters,
    pub(crate) totals: Totals,

    pub(crate) sql_type: SqlType,
    /// Whether a column of an imported file can be given this type.
    pub(crate) can_be_imported: bool,
    /// Whether an import may guess that such a field is the key field of a link. The values must be
    /// able to identify a record, and must have only one spelling.
    pub(crate) is_link_key_candidate: bool,
}

impl Definition {
    /// Text that is stored as it is typed, shown on one line, filtered as text, and only counted.
    pub(super) const BASE: Self = Self {
        name: "",
        example: "",
        misfit_message: None,
        presentation: Presentation {
            label: "",
            icon: "",
            cell: CellShape::Text,
            editor: Editor::Line,
        },
        family: Family::Other,
        is_list: false,
        read: |_, cell| read_trimmed(cell, |text| Some(Value::Text(text))),
        lenient_type: None,
        accept: |_, typed| Cow::Borrowed(typed),
        operand_format: |format, _| format.lenient(),
        resolve_default: Some(str::to_owned),
        address: None,
        extra_rules: ExtraRules::None,
        comparison_group: None,
        filters: Filters::Text,
        totals: Totals::Count,
        sql_type: SqlType::Text,
        can_be_imported: true,
        is_link_key_candidate: false,
    };
}

/// A group of types that share the same settings and the code that handles them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    /// Any text fits, and surrounding spaces are part of the value.
    AnyText,
    /// The field has a decimal mark, and follows the user's notation for numbers.
    Number,
    /// The field has an order of day and month, and follows the user's notation for dates.
    Date,
    /// The field has a list of choices, which its cells name.
    Choices,
    /// The field has a target table, and a cell holds the id of a record in that table.
    Link,
    /// A cell has the id of a stored image.
    Image,
    /// The field has no settings of its own.
    Other,
}

/// The rules that a field can have besides "required" and "unique".
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ExtraRules {
    None,
    LengthAndPattern,
    Range,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ComparisonGroup {
    Words,
    Numbers,
    Dates,
}

/// Which operators a filter offers, besides those for blank and flagged cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Filters {
    /// "Contains" and "is".
    Text,
    /// Only "is".
    Equality,
    /// "Is", "more than" and "less than".
    Amounts,
    /// "After", "before" and "is".
    Times,
    /// "Has".
    Membership,
}

/// Which totals a field can have. Each variant includes the ones before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Totals {
    Count,
    MinimumAndMaximum,
    SumAndAverage,
}

/// A field's column type in its table's SQL view, which other tools read.
#[derive(Clone, Copy)]
pub(crate) enum SqlType {
    Text,
    /// An SQL integer if the cell is written plainly, and else text.
    Integer,
}

/// Trims a cell and parses it. An empty cell is blank. If `parse` returns `None`, the cell is a
/// misfit.
#[inline]
pub(super) fn read_trimmed<'a>(
    cell: &'a str,
    parse: impl FnOnce(&'a str) -> Option<Value<'a>>,
) -> Value<'a> {
    let text = cell.trim();
    if text.is_empty() {
        return Value::Blank;
    }
    parse(text).unwrap_or(Value::Misfit(cell))
}
