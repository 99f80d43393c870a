//! Three-way merges of definitions: `mine` and `theirs` have both grown from `base`. Where they
//! clash, mine stands, and a change outweighs a deletion.

use std::collections::HashSet;

use super::{Field, Rules, SavedView, Settings, Table, free_name, is_same_name};
use crate::id::FieldId;

/// What did not make it into a merged table.
#[derive(Debug, PartialEq)]
pub(crate) enum Overruled {
    Name(String),
    /// The field as it would be if theirs had stood.
    Field(Box<Field>),
    Deletion(FieldId),
}

/// The versions of one thing, of which at least one exists.
pub(crate) struct Versions<'a, T> {
    pub(crate) base: Option<&'a T>,
    pub(crate) mine: Option<&'a T>,
    pub(crate) theirs: Option<&'a T>,
}

pub(crate) enum Outcome<'a, T> {
    Settled(Option<&'a T>),
    /// One side has deleted what the other has changed.
    Rescued(&'a T),
    /// Mine and theirs, to be merged part by part.
    Both(&'a T, &'a T),
}

impl<'a, T: PartialEq> Versions<'a, T> {
    /// `is_in_use` says that mine counts as changed, even if its definition is not.
    pub(crate) fn outcome(&self, is_in_use: bool) -> Outcome<'a, T> {
        match (self.base, self.mine, self.theirs) {
            (_, Some(mine), Some(theirs)) => Outcome::Both(mine, theirs),
            (Some(base), Some(mine), None) if mine != base || is_in_use => Outcome::Rescued(mine),
            (Some(base), None, Some(theirs)) if theirs != base => Outcome::Rescued(theirs),
            (Some(_), ..) => Outcome::Settled(None),
            (None, mine, theirs) => Outcome::Settled(mine.or(theirs)),
        }
    }
}

impl Table {
    /// Fields that are `in_use` here survive their deletion there.
    pub(crate) fn merged(
        base: Option<&Self>,
        mine: &Self,
        theirs: &Self,
        in_use: &HashSet<FieldId>,
    ) -> (Self, Vec<Overruled>) {
        let (mut fields, mut overruled) = (Vec::new(), Vec::new());
        for (id, versions) in
            align(base.map_or(&[], |base| &base.fields), &mine.fields, &theirs.fields, |field| {
                field.id
            })
        {
            match versions.outcome(in_use.contains(&id)) {
                Outcome::Settled(field) => fields.extend(field.cloned()),
                Outcome::Rescued(field) => {
                    fields.push(field.clone());
                    overruled.push(Overruled::Deletion(id));
                }
                Outcome::Both(mine, theirs) => {
                    let (field, other) = (
                        Field::merged(versions.base, mine, theirs),
                        Field::merged(versions.base, theirs, mine),
                    );
                    overruled
                        .extend((!field.is_like(&other)).then(|| Overruled::Field(other.into())));
                    fields.push(field);
                }
            }
        }
        // Each has deleted what the other had left.
        if fields.is_empty() {
            fields.clone_from(&mine.fields);
            overruled.extend(fields.iter().map(|field| Overruled::Deletion(field.id)));
        }
        make_distinct(
            &mut fields,
            |field| &mut field.name,
            |field| theirs.field(field.id).is_ok_and(|own| own.name == field.name),
        );

        let (name, other) = (
            pick(base, mine, theirs, |table| &table.name),
            pick(base, theirs, mine, |table| &table.name),
        );
        overruled.extend((name != other).then_some(Overruled::Name(other)));
        (
            Self {
                id: mine.id,
                name,
                fields,
                source: pick(base, mine, theirs, |table| &table.source),
            },
            overruled,
        )
    }
}

impl Rules {
    fn merged(base: Option<&Self>, mine: &Self, theirs: &Self) -> Self {
        Self {
            required: pick(base, mine, theirs, |rules| &rules.required),
            unique: pick(base, mine, theirs, |rules| &rules.unique),
            min_length: pick(base, mine, theirs, |rules| &rules.min_length),
            max_length: pick(base, mine, theirs, |rules| &rules.max_length),
            min: pick(base, mine, theirs, |rules| &rules.min),
            max: pick(base, mine, theirs, |rules| &rules.max),
            pattern: pick(base, mine, theirs, |rules| &rules.pattern),
            comparison: pick(base, mine, theirs, |rules| &rules.comparison),
        }
    }
}

impl Field {
    /// An edit of `original`, carried over to what the field has become meanwhile.
    pub fn rebased(&self, original: &Self, now: &Self) -> Self {
        if original == now { self.clone() } else { Self::merged(Some(original), self, now) }
    }

    fn merged(base: Option<&Self>, mine: &Self, theirs: &Self) -> Self {
        let lists = align(
            base.map_or(&[], |base| &base.settings.choices),
            &mine.settings.choices,
            &theirs.settings.choices,
            |choice| choice.id,
        );
        let choices = lists.into_iter().filter_map(|(_, versions)| match versions.outcome(false) {
            Outcome::Settled(choice) => choice.cloned(),
            Outcome::Rescued(choice) => Some(choice.clone()),
            Outcome::Both(mine, theirs) => Some(pick(versions.base, mine, theirs, |choice| choice)),
        });
        let mut names = HashSet::new();
        let settings = Settings {
            choices: choices.filter(|choice| names.insert(choice.name.clone())).collect(),
            link: pick(base, mine, theirs, |field| &field.settings.link),
            is_bar: pick(base, mine, theirs, |field| &field.settings.is_bar),
            default: pick(base, mine, theirs, |field| &field.settings.default),
            rules: Rules::merged(
                base.map(|base| &base.settings.rules),
                &mine.settings.rules,
                &theirs.settings.rules,
            ),
            feed: pick(base, mine, theirs, |field| &field.settings.feed),
        };
        Self {
            id: mine.id,
            name: pick(base, mine, theirs, |field| &field.name),
            format: pick(base, mine, theirs, |field| &field.format),
            settings,
        }
    }

    /// Equal but for the order and colours of choices, which are not worth a conflict.
    fn is_like(&self, other: &Self) -> bool {
        let essence = |field: &Self| {
            let mut field = field.clone();
            let names: HashSet<_> =
                field.settings.choices.drain(..).map(|choice| choice.name).collect();
            (field, names)
        };
        essence(self) == essence(other)
    }
}

impl SavedView {
    pub(crate) fn merged(base: Option<&Self>, mine: &Self, theirs: &Self) -> Self {
        Self {
            name: pick(base, mine, theirs, |saved| &saved.name),
            view: pick(base, mine, theirs, |saved| &saved.view),
            ..*mine
        }
    }
}

/// Numbers the names that are repeated. Those that `is_settled` keep theirs first.
pub(crate) fn make_distinct<T>(
    items: &mut [T],
    name: impl Fn(&mut T) -> &mut String,
    is_settled: impl Fn(&T) -> bool,
) {
    let mut items: Vec<_> = items.iter_mut().collect();
    items.sort_by_key(|item| !is_settled(item));
    let mut names: Vec<_> = items.iter_mut().map(|item| name(item).clone()).collect();
    for (index, item) in items.into_iter().enumerate() {
        if names[..index].iter().any(|earlier| is_same_name(earlier, &names[index])) {
            names[index] = free_name(&names[index], |free| {
                names.iter().any(|other| is_same_name(other, free))
            });
            name(item).clone_from(&names[index]);
        }
    }
}

fn pick<T, P: PartialEq + Clone>(
    base: Option<&T>,
    mine: &T,
    theirs: &T,
    part: impl Fn(&T) -> &P,
) -> P {
    part(if base.map(&part) == Some(part(mine)) { theirs } else { mine }).clone()
}

/// Pairs up the items of lists. Their order is theirs, unless mine has been reordered.
fn align<'a, T, I: PartialEq + Copy>(
    base: &'a [T],
    mine: &'a [T],
    theirs: &'a [T],
    id: impl Fn(&T) -> I,
) -> Vec<(I, Versions<'a, T>)> {
    let find = |list: &'a [T], wanted: I| list.iter().find(|item| id(item) == wanted);
    let is_reordered =
        !mine.iter().filter_map(|item| base.iter().position(|old| id(old) == id(item))).is_sorted();
    let (first, second) = if is_reordered { (mine, theirs) } else { (theirs, mine) };
    let mut ids: Vec<_> = first.iter().map(&id).collect();
    for (index, item) in
        second.iter().enumerate().filter(|(_, item)| find(first, id(item)).is_none())
    {
        // Before its next neighbour, if that has a place.
        let next = second[index + 1..]
            .iter()
            .find_map(|next| ids.iter().position(|&placed| placed == id(next)));
        ids.insert(next.unwrap_or(ids.len()), id(item));
    }
    ids.into_iter()
        .map(|id| {
            (id, Versions { base: find(base, id), mine: find(mine, id), theirs: find(theirs, id) })
        })
        .collect()
}
