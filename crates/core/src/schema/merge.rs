//! Three-way merges of definitions: `mine` and `theirs` are both derived from `base`.
//!
//! Each part of a definition, such as a name or one rule, comes from the side that has changed it.
//! If both have, mine wins. A change wins over a deletion.

use std::collections::HashSet;

use super::{Choice, Field, Rules, SavedView, Settings, Table, free_name, is_same_name};
use crate::id::FieldId;

/// A change that was discarded in the merge of a table.
#[derive(Debug, PartialEq)]
pub(crate) enum Overruled {
    /// Their name for the table.
    Name(String),
    /// The field as it would be if their changes had won.
    Field(Box<Field>),
    /// The deletion of a field, by either side.
    Deletion(FieldId),
}

/// The versions of one definition. At least one of them exists.
pub(crate) struct Versions<'a, T> {
    pub(crate) base: Option<&'a T>,
    pub(crate) mine: Option<&'a T>,
    pub(crate) theirs: Option<&'a T>,
}

/// The merge result for a definition that one side may have added or deleted.
pub(crate) enum Outcome<'a, T> {
    /// No conflict. `Some` if one side has added the definition, and `None` if it is deleted.
    Settled(Option<&'a T>),
    /// One side has deleted what the other has changed, so the changed version stays.
    Rescued(&'a T),
    /// Both sides have the definition. These are mine and theirs, to be merged part by part.
    Both(&'a T, &'a T),
}

impl<'a, T: PartialEq> Versions<'a, T> {
    /// Decides whether the definition is kept, deleted or merged. If `is_in_use` is true, `mine`
    /// survives their deletion even if it is unchanged from `base`.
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

/// The versions of a definition that both sides have. There is no base if both have added it.
struct Sides<'a, T> {
    base: Option<&'a T>,
    mine: &'a T,
    theirs: &'a T,
}

impl<'a, T> Sides<'a, T> {
    /// The versions of one part of the definition.
    fn part<P>(&self, part_of: impl Fn(&'a T) -> &'a P) -> Sides<'a, P> {
        Sides {
            base: self.base.map(&part_of),
            mine: part_of(self.mine),
            theirs: part_of(self.theirs),
        }
    }

    /// Merges one part as a whole: mine if that has changed, and else theirs.
    fn pick<P: PartialEq + Clone + 'a>(&self, part_of: impl Fn(&'a T) -> &'a P) -> P {
        let Sides { base, mine, theirs } = self.part(part_of);
        if base == Some(mine) { theirs.clone() } else { mine.clone() }
    }

    /// Swaps mine and theirs. Merging the swapped sides shows which of their changes were
    /// overruled.
    fn swapped(&self) -> Self {
        Self { base: self.base, mine: self.theirs, theirs: self.mine }
    }
}

impl Table {
    /// Returns the merged table and the changes that were overruled. Fields of `mine` that are
    /// listed in `in_use` are kept even if the other side has deleted them.
    pub(crate) fn merged(
        base: Option<&Self>,
        mine: &Self,
        theirs: &Self,
        in_use: &HashSet<FieldId>,
    ) -> (Self, Vec<Overruled>) {
        let sides = Sides { base, mine, theirs };
        let mut overruled = Vec::new();

        let mut fields =
            merge_field_lists(sides.part(|table| &table.fields), in_use, &mut overruled);
        // If two fields end up with the same name, the field that has it in `theirs` keeps it.
        let has_their_name =
            |field: &Field| theirs.field(field.id).is_ok_and(|their| their.name == field.name);
        make_distinct(&mut fields, |field| &mut field.name, has_their_name);

        let name = sides.pick(|table| &table.name);
        let name_if_they_won = sides.swapped().pick(|table| &table.name);
        if name != name_if_they_won {
            overruled.push(Overruled::Name(name_if_they_won));
        }

        let source = sides.pick(|table| &table.source);
        (Self { id: mine.id, name, fields, source }, overruled)
    }
}

impl Field {
    /// Reapplies the changes from `original` to `self` on top of `now`, the field's current
    /// version.
    pub fn rebased(&self, original: &Self, now: &Self) -> Self {
        if original == now {
            return self.clone();
        }
        merge_field(&Sides { base: Some(original), mine: self, theirs: now })
    }
}

impl SavedView {
    pub(crate) fn merged(base: Option<&Self>, mine: &Self, theirs: &Self) -> Self {
        let sides = Sides { base, mine, theirs };
        Self {
            id: mine.id,
            table: mine.table,
            name: sides.pick(|saved| &saved.name),
            view: sides.pick(|saved| &saved.view),
        }
    }
}

fn merge_field_lists(
    lists: Sides<Vec<Field>>,
    in_use: &HashSet<FieldId>,
    overruled: &mut Vec<Overruled>,
) -> Vec<Field> {
    let mut fields = Vec::new();
    for (id, versions) in align(&lists, |field| field.id) {
        match versions.outcome(in_use.contains(&id)) {
            Outcome::Settled(None) => {}
            Outcome::Settled(Some(field)) => fields.push(field.clone()),
            Outcome::Rescued(field) => {
                fields.push(field.clone());
                overruled.push(Overruled::Deletion(id));
            }
            Outcome::Both(mine, theirs) => {
                let sides = Sides { base: versions.base, mine, theirs };
                let field = merge_field(&sides);
                let field_if_they_won = merge_field(&sides.swapped());
                if differ_enough_for_conflict(&field, &field_if_they_won) {
                    overruled.push(Overruled::Field(Box::new(field_if_they_won)));
                }
                fields.push(field);
            }
        }
    }

    // The two sides together have deleted all fields. A table needs at least one, so keep mine.
    if fields.is_empty() {
        fields.clone_from(lists.mine);
        overruled.extend(fields.iter().map(|field| Overruled::Deletion(field.id)));
    }
    fields
}

fn merge_field(field: &Sides<Field>) -> Field {
    let settings = field.part(|field| &field.settings);
    Field {
        id: field.mine.id,
        name: field.pick(|field| &field.name),
        format: field.pick(|field| &field.format),
        settings: Settings {
            choices: merge_choice_lists(settings.part(|settings| &settings.choices)),
            link: settings.pick(|settings| &settings.link),
            is_bar: settings.pick(|settings| &settings.is_bar),
            default: settings.pick(|settings| &settings.default),
            rules: merge_rules(settings.part(|settings| &settings.rules)),
            feed: settings.pick(|settings| &settings.feed),
        },
    }
}

fn merge_rules(rules: Sides<Rules>) -> Rules {
    Rules {
        required: rules.pick(|rules| &rules.required),
        unique: rules.pick(|rules| &rules.unique),
        min_length: rules.pick(|rules| &rules.min_length),
        max_length: rules.pick(|rules| &rules.max_length),
        min: rules.pick(|rules| &rules.min),
        max: rules.pick(|rules| &rules.max),
        pattern: rules.pick(|rules| &rules.pattern),
        comparison: rules.pick(|rules| &rules.comparison),
    }
}

/// Merges choices by id. If several end up with the same name, only the first is kept.
fn merge_choice_lists(lists: Sides<Vec<Choice>>) -> Vec<Choice> {
    let mut choices = Vec::new();
    let mut names = HashSet::new();
    for (_, versions) in align(&lists, |choice| choice.id) {
        let is_in_use = false;
        let choice = match versions.outcome(is_in_use) {
            Outcome::Settled(None) => continue,
            Outcome::Settled(Some(choice)) | Outcome::Rescued(choice) => choice.clone(),
            Outcome::Both(mine, theirs) => {
                Sides { base: versions.base, mine, theirs }.pick(|choice| choice)
            }
        };
        if names.insert(choice.name.clone()) {
            choices.push(choice);
        }
    }
    choices
}

/// Whether the fields differ in more than the order, colours and ids of their choices. Those
/// differences are not reported as conflicts.
fn differ_enough_for_conflict(a: &Field, b: &Field) -> bool {
    fn choice_names(field: &Field) -> HashSet<&str> {
        field.settings.choices.iter().map(|choice| choice.name.as_str()).collect()
    }
    fn without_choices(field: &Field) -> Field {
        let mut field = field.clone();
        field.settings.choices.clear();
        field
    }
    choice_names(a) != choice_names(b) || without_choices(a) != without_choices(b)
}

/// Makes names unique by appending a number to duplicates. Of the items that share a name, the
/// first one for which `has_priority` is true keeps it. If there is none, the first item keeps it.
pub(crate) fn make_distinct<T>(
    items: &mut [T],
    name_of: impl Fn(&mut T) -> &mut String,
    has_priority: impl Fn(&T) -> bool,
) {
    let mut items: Vec<_> = items.iter_mut().collect();
    // A stable sort that moves the items with priority to the front.
    items.sort_by_key(|item| !has_priority(item));
    let mut names: Vec<_> = items.iter_mut().map(|item| name_of(item).clone()).collect();

    for (index, item) in items.into_iter().enumerate() {
        let is_repeated = names[..index].iter().any(|earlier| is_same_name(earlier, &names[index]));
        if is_repeated {
            let is_taken = |candidate: &str| names.iter().any(|name| is_same_name(name, candidate));
            let new_name = free_name(&names[index], is_taken);
            name_of(item).clone_from(&new_name);
            names[index] = new_name;
        }
    }
}

/// Matches the items of the three lists by id. Returns each item's versions, in merged order.
fn align<'a, T, Id: PartialEq + Copy>(
    lists: &Sides<'a, Vec<T>>,
    id_of: impl Fn(&T) -> Id,
) -> Vec<(Id, Versions<'a, T>)> {
    let base = lists.base.map_or(&[][..], Vec::as_slice);
    let ids_in = |list: &[T]| list.iter().map(&id_of).collect::<Vec<_>>();
    let order = merge_order(&ids_in(base), ids_in(lists.mine), ids_in(lists.theirs));

    let mut aligned = Vec::new();
    for id in order {
        let find_in = |list: &'a [T]| list.iter().find(|item| id_of(item) == id);
        let versions = Versions {
            base: find_in(base),
            mine: find_in(lists.mine),
            theirs: find_in(lists.theirs),
        };
        aligned.push((id, versions));
    }
    aligned
}

/// Merges the ids of both sides into one list. Uses their order, unless `mine` has reordered the
/// items of `base`.
fn merge_order<Id: PartialEq + Copy>(base: &[Id], mine: Vec<Id>, theirs: Vec<Id>) -> Vec<Id> {
    let position_in = |list: &[Id], wanted: &Id| list.iter().position(|id| id == wanted);
    let is_reordered = !mine.iter().filter_map(|id| position_in(base, id)).is_sorted();
    let (mut order, other_side) = if is_reordered { (mine, theirs) } else { (theirs, mine) };

    for (index, id) in other_side.iter().enumerate() {
        if order.contains(id) {
            continue;
        }
        // Only `other_side` has this item. Insert it before the first of its successors that is
        // already in `order`, or else at the end.
        let mut successors = other_side[index + 1..].iter();
        let position = successors.find_map(|successor| position_in(&order, successor));
        order.insert(position.unwrap_or(order.len()), *id);
    }
    order
}
