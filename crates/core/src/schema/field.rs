use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use specta::Type;

use super::is_same_name;
use crate::error::{Error, ItemKind, Result, SourceError};
use crate::id::{ChoiceId, FieldId, TableId};
use crate::schema::{Check, Condition, Feed, Operator, Table};
use crate::text::undecodable;
use crate::value::{FieldType, Format, Notation, Value};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Field {
    pub id: FieldId,
    pub name: String,
    pub format: Format,
    pub settings: Settings,
}

/// What does not apply to a field's type is ignored but kept, for when the type is changed back.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub choices: Vec<Choice>,
    pub link: Option<Link>,
    /// Whether a number is also drawn as a bar.
    pub is_bar: bool,
    /// What a new record starts with. In a date or date-time it may be `today` or `now`.
    pub default: String,
    pub rules: Rules,
    /// What the table's source writes into it.
    pub feed: Option<Feed>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Choice {
    /// Lets filters follow it when it is renamed.
    pub id: ChoiceId,
    pub name: String,
    pub colour: Colour,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum Colour {
    Blue,
    Green,
    Yellow,
    Red,
    Purple,
    Teal,
    Orange,
    Pink,
    Grey,
}

/// Where a link field leads.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Link {
    pub table: TableId,
    /// The field there that a link shows, and that text is matched with.
    pub key: FieldId,
}

/// All but `required` let a blank pass. An empty bound or pattern is none.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Rules {
    pub required: bool,
    pub unique: bool,
    pub min_length: Option<u32>,
    pub max_length: Option<u32>,
    pub min: String,
    pub max: String,
    /// A regular expression for the whole value.
    pub pattern: String,
    pub comparison: Option<Comparison>,
}

/// How a value has to stand to another of the same record.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Comparison {
    pub operator: Operator,
    pub field: FieldId,
}

impl Field {
    pub fn new(name: impl Into<String>, kind: FieldType) -> Self {
        let (id, format) = (FieldId::new(), Format::of(kind));
        Self { id, name: name.into(), format, settings: Settings::default() }
    }

    pub fn kind(&self) -> FieldType {
        self.format.kind
    }

    pub fn link(&self) -> Option<Link> {
        self.settings.link.filter(|_| self.kind() == FieldType::Link)
    }

    /// Whether a source fills it, so that people cannot.
    pub fn is_fed(&self) -> bool {
        self.settings.feed.is_some()
    }

    /// Fails if it [is fed](Self::is_fed).
    pub fn check_editable(&self) -> Result<()> {
        if self.is_fed() {
            Err(SourceError::ReadOnlyField(self.name.clone()).into())
        } else {
            Ok(())
        }
    }

    pub fn choice(&self, name: &str) -> Option<&Choice> {
        self.settings.choices.iter().find(|choice| choice.name == name)
    }

    /// Fails unless a cell can name each of the choices.
    pub fn check_choices(&self) -> Result<()> {
        let names = self.settings.choices.iter().map(|choice| choice.name.as_str());
        for (index, name) in names.clone().enumerate().filter(|_| self.kind().has_choices()) {
            if name.trim().is_empty() {
                return Err(Error::BlankName);
            } else if self.kind() == FieldType::MultipleChoice && name.contains(',') {
                return Err(Error::CommaInChoice(name.to_owned()));
            } else if names.clone().take(index).any(|earlier| earlier == name) {
                return Err(Error::name_taken(ItemKind::Choice, name));
            }
        }
        Ok(())
    }

    /// Fails unless `bound` is empty, or can be an end of the field's range.
    pub fn check_bound(&self, bound: &str) -> Result<()> {
        match bound.trim() {
            "" => Ok(()),
            _ if !self.kind().is_quantity() => Err(Error::NoRange),
            bound => Condition::new(self.id, Operator::AtLeast, bound).check(self),
        }
    }

    /// Fails if no value could be within the field's range.
    pub fn check_range(&self) -> Result<()> {
        let [min, max] = [&self.settings.rules.min, &self.settings.rules.max]
            .map(|bound| self.format.operand(bound));
        let order =
            min.0.read(&min.1).compare(max.0.read(&max.1)).filter(|_| self.kind().is_quantity());
        if order.is_some_and(|order| order.is_gt()) { Err(Error::CrossedRange) } else { Ok(()) }
    }

    /// Fails if every new record would start flagged. A link's default may match a record only later.
    pub fn check_default(&self, table: &Table) -> Result<()> {
        self.check_default_in(Notation::default(), table)
    }

    /// Like [`check_default`](Self::check_default), with the error in `notation`.
    pub fn check_default_in(&self, notation: Notation, table: &Table) -> Result<()> {
        let alone = table.only(|_| false).with_field(self.clone());
        let check = Check::new(&alone, 0).in_notation(notation);
        let default = self.default_text();
        let problem = check
            .problem_alone(&self.accept(&default))
            .filter(|_| !default.is_empty() && self.link().is_none());
        problem.map_or(Ok(()), |problem| Err(check.refuse(problem, &default)))
    }

    /// Whether two cells mean the same, however they are spelt or labelled.
    pub fn holds_the_same(&self, cell: &str, other: &str) -> bool {
        cell == other || self.format.read(cell).equals(self.format.read(other))
    }

    /// Whether a value is of the field's type and, if that has choices, among them. Text with a byte
    /// that an import could not decode fits no field.
    pub fn fits(&self, value: Value) -> bool {
        match value {
            Value::Misfit(_) => false,
            Value::Text(text) if undecodable::is_in(text) => false,
            Value::Text(text) if self.kind().has_choices() => {
                self.kind().choices_in(text).all(|name| self.choice(name).is_some())
            }
            _ => true,
        }
    }

    /// What to store for text that a person typed. A choice may be typed in any case.
    pub fn accept<'a>(&self, typed: &'a str) -> Cow<'a, str> {
        if !self.kind().has_choices() || self.fits(self.format.read(typed)) {
            return self.format.accept(typed);
        }
        let choices = &self.settings.choices;
        self.respell_choices(typed, |name| {
            let alike = || choices.iter().find(|choice| is_same_name(&choice.name, name));
            self.choice(name).or_else(alike).map(|choice| choice.name.as_str())
        })
    }

    /// `cell` with the choices that `respell` has another name for under that name.
    pub(crate) fn respell_choices<'a, 'b>(
        &self,
        cell: &'a str,
        respell: impl Fn(&str) -> Option<&'b str>,
    ) -> Cow<'a, str> {
        let names: Vec<_> = self.kind().choices_in(cell).collect();
        let respelt: Vec<_> = names.iter().map(|name| respell(name).unwrap_or(name)).collect();
        if respelt == names { cell.into() } else { respelt.join(", ").into() }
    }

    /// The default, as if typed just now.
    pub fn default_text(&self) -> String {
        let default = &self.settings.default;
        let is_now = ["today", "now"].iter().any(|word| default.trim().eq_ignore_ascii_case(word));
        match self.kind() {
            FieldType::Date if is_now => jiff::ZonedDateTime::now().date().to_string(),
            FieldType::DateTime if is_now => {
                jiff::ZonedDateTime::now().strftime("%F %R").to_string()
            }
            FieldType::Image => String::new(),
            _ => default.clone(),
        }
    }
}

impl Choice {
    /// Choices for the names that have the highest counts, in sorted order.
    pub(crate) fn most_frequent<'a>(
        counts: impl IntoIterator<Item = (&'a str, usize)>,
    ) -> Vec<Self> {
        const MAX_SUGGESTED: usize = 100;
        let mut names: Vec<_> = counts.into_iter().collect();
        names.sort_unstable_by_key(|&(name, count)| (std::cmp::Reverse(count), name));
        names.truncate(MAX_SUGGESTED);
        names.sort_by_cached_key(|&(name, _)| Value::Text(name).sort_key());
        names.into_iter().enumerate().map(|(index, (name, _))| Self::nth(index, name)).collect()
    }

    /// A field's choice number `index`, in the colour that has until the user picks one.
    pub fn nth(index: usize, name: impl Into<String>) -> Self {
        use Colour::*;
        const COLOURS: [Colour; 9] = [Blue, Green, Yellow, Red, Purple, Teal, Orange, Pink, Grey];
        Self { id: ChoiceId::new(), name: name.into(), colour: COLOURS[index % COLOURS.len()] }
    }
}
