//! The types of fields. Each type, or close family of types, is defined in one file here.
//!
//! - `definition` lists the properties of a type: its names, how its cells are read, which rules,
//!   filters and totals it supports, and more.
//! - `presentation` lists the ways in which a type can be shown and edited.
//! - The other files each hold the [`Definition`]s of a family.
//!
//! Other code asks a type about a property, as in `kind.is_list()`, and does not match on the
//! variant. Sorting and the exports use the [`Value`](super::Value) that a cell is read as.
//!
//! To add a type, write its `Definition`, list it in this file (the compiler shows where), and run
//! `cargo xtask bindings`, which exports its presentation to the views.

pub(crate) mod address;
pub(crate) mod boolean;
mod choice;
mod date;
mod definition;
mod image;
mod link;
mod number;
mod presentation;
mod text;

use serde::{Deserialize, Serialize};
use specta::Type;
use strum::EnumCount;

use self::definition::{Definition, ExtraRules, Family};
pub(crate) use self::definition::{Filters, SqlType, Totals};
pub use self::presentation::{CellShape, Editor, Presentation};

#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize, Type, EnumCount,
)]
#[serde(rename_all = "kebab-case")]
pub enum FieldType {
    #[default]
    Text,
    LongText,
    Integer,
    Decimal,
    Boolean,
    Date,
    DateTime,
    Choice,
    MultipleChoice,
    Email,
    Url,
    Image,
    Link,
}

impl FieldType {
    /// In the order in which the types are offered to the user.
    pub const ALL: [Self; Self::COUNT] = [
        Self::Text,
        Self::LongText,
        Self::Integer,
        Self::Decimal,
        Self::Boolean,
        Self::Date,
        Self::DateTime,
        Self::Choice,
        Self::MultipleChoice,
        Self::Email,
        Self::Url,
        Self::Image,
        Self::Link,
    ];

    pub(super) fn definition(self) -> &'static Definition {
        match self {
            Self::Text => &text::TEXT,
            Self::LongText => &text::LONG_TEXT,
            Self::Integer => &number::INTEGER,
            Self::Decimal => &number::DECIMAL,
            Self::Boolean => &boolean::BOOLEAN,
            Self::Date => &date::DATE,
            Self::DateTime => &date::DATE_TIME,
            Self::Choice => &choice::CHOICE,
            Self::MultipleChoice => &choice::MULTIPLE_CHOICE,
            Self::Email => &address::EMAIL,
            Self::Url => &address::URL,
            Self::Image => &image::IMAGE,
            Self::Link => &link::LINK,
        }
    }

    /// The type's name in a database, in sync and on the command line.
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// Words that complete "… is not", such as "a whole number".
    pub fn example(self) -> &'static str {
        self.definition().example
    }

    pub fn presentation(self) -> Presentation {
        self.definition().presentation
    }

    /// Whether every text fits the type.
    pub fn is_text(self) -> bool {
        self.definition().family == Family::AnyText
    }

    pub fn is_number(self) -> bool {
        self.definition().family == Family::Number
    }

    pub fn is_date(self) -> bool {
        self.definition().family == Family::Date
    }

    pub fn has_choices(self) -> bool {
        self.definition().family == Family::Choices
    }

    /// Whether a cell links to a record, so that the field needs a target table.
    pub fn is_link(self) -> bool {
        self.definition().family == Family::Link
    }

    /// Whether a cell refers to something that is stored elsewhere: a record or an image.
    pub fn is_reference(self) -> bool {
        matches!(self.definition().family, Family::Link | Family::Image)
    }

    /// Whether a cell can hold several values, with commas between them.
    pub fn is_list(self) -> bool {
        self.definition().is_list
    }

    /// Whether the values are free text, which can have a length and a pattern.
    pub fn is_written(self) -> bool {
        self.definition().extra_rules == ExtraRules::LengthAndPattern
    }

    /// Whether the values are ordered quantities, such as numbers or dates, which can have a range.
    pub fn is_quantity(self) -> bool {
        self.definition().extra_rules == ExtraRules::Range
    }

    /// Whether a rule can compare a field of this type with a field of the other.
    pub fn compares_with(self, other: Self) -> bool {
        let group = self.definition().comparison_group;
        group.is_some() && group == other.definition().comparison_group
    }

    /// Whether a field can have a value that new records start with.
    pub fn has_default(self) -> bool {
        self.definition().resolve_default.is_some()
    }

    /// Whether a value can be opened: a linked record, an image, or a web or email address.
    pub fn can_be_opened(self) -> bool {
        self.is_reference() || self.definition().address.is_some()
    }

    /// Whether a column of an imported file can be given this type.
    pub fn can_be_imported(self) -> bool {
        self.definition().can_be_imported
    }

    /// Whether an import may guess that a field of this type is the key field of a link.
    pub fn is_link_key_candidate(self) -> bool {
        self.definition().is_link_key_candidate
    }

    /// The names in a cell, without the spaces around them. Only a list can have more than one.
    pub fn choices_in(self, cell: &str) -> impl Iterator<Item = &str> {
        let is_list = self.is_list();
        cell.split(move |c| c == ',' && is_list).map(str::trim).filter(|name| !name.is_empty())
    }

    /// Returns the initial text in a new record for the field's `default` setting. For example, a
    /// date type resolves `today`.
    pub(crate) fn resolve_default(self, default: &str) -> String {
        match self.definition().resolve_default {
            Some(resolve) => resolve(default),
            None => String::new(),
        }
    }

    /// A custom message for a misfit, if the type's [example](Self::example) is not enough.
    pub(crate) fn misfit_message(self) -> Option<&'static str> {
        self.definition().misfit_message
    }

    pub(crate) fn filters(self) -> Filters {
        self.definition().filters
    }

    pub(crate) fn totals(self) -> Totals {
        self.definition().totals
    }

    pub(crate) fn sql_type(self) -> SqlType {
        self.definition().sql_type
    }
}
