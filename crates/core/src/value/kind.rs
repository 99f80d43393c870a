use serde::{Deserialize, Serialize};
use specta::Type;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize, Type)]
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
    pub const ALL: [Self; 13] = {
        use FieldType::*;
        [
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
        ]
    };

    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::LongText => "long-text",
            Self::Integer => "integer",
            Self::Decimal => "decimal",
            Self::Boolean => "boolean",
            Self::Date => "date",
            Self::DateTime => "date-time",
            Self::Choice => "choice",
            Self::MultipleChoice => "multiple-choice",
            Self::Email => "email",
            Self::Url => "url",
            Self::Image => "image",
            Self::Link => "link",
        }
    }

    /// Completes "… is not".
    pub fn example(self) -> &'static str {
        match self {
            Self::Text | Self::LongText => "text",
            Self::Integer => "a whole number",
            Self::Decimal => "a number such as 12.50",
            Self::Boolean => "true or false",
            Self::Date => "a date such as 2024-12-31",
            Self::DateTime => "a date and time such as 2024-12-31 14:30",
            Self::Choice => "one of the choices",
            Self::MultipleChoice => "among the choices",
            Self::Email => "an email address such as name@example.com",
            Self::Url => "a web address such as https://example.com",
            Self::Image => "an image",
            Self::Link => "a record of the linked table",
        }
    }

    /// Whether every text fits it.
    pub fn is_text(self) -> bool {
        matches!(self, Self::Text | Self::LongText)
    }

    /// Whether its values are free text, which can have a length and a pattern.
    pub fn is_written(self) -> bool {
        self.is_text() || matches!(self, Self::Email | Self::Url)
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Decimal)
    }

    pub fn is_date(self) -> bool {
        matches!(self, Self::Date | Self::DateTime)
    }

    /// Whether its values lie on a scale, and can have a range.
    pub fn is_quantity(self) -> bool {
        self.is_number() || self.is_date()
    }

    pub fn has_choices(self) -> bool {
        matches!(self, Self::Choice | Self::MultipleChoice)
    }

    /// Whether its cells refer to something that is stored elsewhere.
    pub fn is_reference(self) -> bool {
        matches!(self, Self::Image | Self::Link)
    }

    pub fn compares_with(self, other: Self) -> bool {
        let is_wordy = |kind: Self| kind.is_written() || kind == Self::Choice;
        [Self::is_number, Self::is_date, is_wordy].iter().any(|is| is(self) && is(other))
    }

    /// The names in a cell. In a multiple choice, commas separate them.
    pub fn choices_in(self, cell: &str) -> impl Iterator<Item = &str> {
        cell.split(move |c| c == ',' && self == Self::MultipleChoice)
            .map(str::trim)
            .filter(|name| !name.is_empty())
    }
}
