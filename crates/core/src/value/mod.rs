//! Field types, and what the text in a cell means.
//!
//! Cells are stored as the text that was typed or imported. A field's [`Format`] says how to read
//! that text, so no type, and no change of type, can lose any of it:
//!
//! ```text
//! Format::of(FieldType::Integer).read("1,200")  // Value::Number(1200)
//! Format::of(FieldType::Integer).read("many")   // Value::Misfit("many")
//! ```
//!
//! - `types` has a file for each [`FieldType`], with its whole definition.
//! - `format` parses cells and converts typed text, by calling the type's definition.
//!   `stored_format` is a format's JSON.
//! - `meaning` has the [`Value`] that a cell is read as, and `order` compares values. `moment`,
//!   `reference` and `scientific` are kinds of values.
//! - `number`, `amount` and `date` parse text as people write it. `currency` lists the currency
//!   signs.
//! - `notation` writes and reads values in the way that the user prefers.
//! - `csv_injection` keeps a spreadsheet from running a value as a formula.

mod amount;
pub(crate) mod csv_injection;
mod currency;
pub(crate) mod date;
mod format;
mod meaning;
mod moment;
mod notation;
pub(crate) mod number;
mod order;
mod reference;
mod scientific;
mod stored_format;
#[cfg(test)]
mod tests;
mod types;

pub(crate) use amount::{Amount, Unit};
pub use currency::Currency;
pub use date::DateOrder;
pub use format::Format;
pub use meaning::Value;
pub use moment::Moment;
pub use notation::{DateStyle, Notation, NumberStyle};
pub use number::DecimalMark;
pub use reference::Reference;
pub use scientific::Scientific;
pub use types::address::WebAddress;
pub use types::{CellShape, Editor, FieldType, Presentation};
pub(crate) use types::{Filters, SqlType, Totals, address, boolean};
