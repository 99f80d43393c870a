//! A field's choices, and the operations on cells that contain choices.
//!
//! A cell holds the names of its choices, not their ids. Renaming a choice thus rewrites cells.

use std::borrow::Cow;
use std::cmp::Reverse;

use serde::{Deserialize, Serialize};
use specta::Type;

use super::{Field, is_same_name};
use crate::error::{Error, ItemKind, Result};
use crate::id::ChoiceId;
use crate::value::Value;

/// The maximum number of choices that are suggested from a column's values.
const MAX_SUGGESTED: usize = 100;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Choice {
    /// Lets filters follow the choice when it is renamed.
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

impl Choice {
    /// A new choice for position `index` in its field's list. The position determines its initial
    /// colour.
    pub fn nth(index: usize, name: impl Into<String>) -> Self {
        use Colour::*;
        const COLOURS: [Colour; 9] = [Blue, Green, Yellow, Red, Purple, Teal, Orange, Pink, Grey];
        Self { id: ChoiceId::new(), name: name.into(), colour: COLOURS[index % COLOURS.len()] }
    }

    /// Choices for the names that have the highest counts, in alphabetical order.
    pub(crate) fn most_frequent<'a>(
        counts: impl IntoIterator<Item = (&'a str, usize)>,
    ) -> Vec<Self> {
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_unstable_by_key(|&(name, count)| (Reverse(count), name));

        let mut names: Vec<_> = counts.iter().take(MAX_SUGGESTED).map(|&(name, _)| name).collect();
        names.sort_by_cached_key(|name| Value::Text(name).sort_key());
        names.into_iter().enumerate().map(|(index, name)| Self::nth(index, name)).collect()
    }
}

impl Field {
    /// The choice with exactly this name.
    pub fn choice(&self, name: &str) -> Option<&Choice> {
        self.settings.choices.iter().find(|choice| choice.name == name)
    }

    /// Fails if a choice's name is blank or a duplicate, or has a comma in a multiple-choice field.
    pub fn check_choices(&self) -> Result<()> {
        if !self.kind().has_choices() {
            return Ok(());
        }
        let choices = &self.settings.choices;
        for (index, Choice { name, .. }) in choices.iter().enumerate() {
            if name.trim().is_empty() {
                return Err(Error::BlankName);
            }
            if self.kind().is_list() && name.contains(',') {
                return Err(Error::CommaInChoice(name.clone()));
            }
            if choices[..index].iter().any(|earlier| earlier.name == *name) {
                return Err(Error::name_taken(ItemKind::Choice, name));
            }
        }
        Ok(())
    }

    /// Whether every name in `cell` is one of the field's choices.
    pub(super) fn has_all_choices_in(&self, cell: &str) -> bool {
        self.kind().choices_in(cell).all(|name| self.choice(name).is_some())
    }

    /// Returns the cell to store for typed choice names. A name that matches a choice except for
    /// case gets that choice's spelling.
    pub(super) fn accept_choices<'a>(&self, typed: &'a str) -> Cow<'a, str> {
        if self.has_all_choices_in(typed) {
            return typed.into();
        }
        self.respell_choices(typed, |name| {
            let choice = self.choice(name).or_else(|| self.choice_in_any_case(name))?;
            Some(choice.name.as_str())
        })
    }

    /// Replaces each name in `cell` for which `respell` returns a new name. If no name changes, the
    /// cell stays exactly as it was written.
    pub(crate) fn respell_choices<'a, 'b>(
        &self,
        cell: &'a str,
        respell: impl Fn(&str) -> Option<&'b str>,
    ) -> Cow<'a, str> {
        let names: Vec<_> = self.kind().choices_in(cell).collect();
        let respelt: Vec<_> = names.iter().map(|name| respell(name).unwrap_or(name)).collect();
        if respelt == names { cell.into() } else { respelt.join(", ").into() }
    }

    /// Returns `(old name, new name)` for each choice that was renamed since the `earlier` version
    /// of the field.
    pub(crate) fn choices_renamed_since(&self, earlier: &Self) -> Vec<(String, String)> {
        let mut renamed = Vec::new();
        for old in &earlier.settings.choices {
            if let Some(new) = self.choice_with_id(old.id)
                && new.name != old.name
            {
                renamed.push((old.name.clone(), new.name.clone()));
            }
        }
        renamed
    }

    pub(super) fn choice_with_id(&self, id: ChoiceId) -> Option<&Choice> {
        self.settings.choices.iter().find(|choice| choice.id == id)
    }

    fn choice_in_any_case(&self, name: &str) -> Option<&Choice> {
        self.settings.choices.iter().find(|choice| is_same_name(&choice.name, name))
    }
}
