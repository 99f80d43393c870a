//! Whether a column's name suggests that it refers to a key of another table.

use heck::ToSnakeCase;

use crate::text::fold;

/// Any table may have a column of such a name, so that two of them say nothing about each other.
const GENERIC: [&str; 12] =
    ["id", "no", "nr", "num", "number", "nummer", "key", "code", "name", "title", "index", "ref"];

/// The stronger ones come later.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum NameMatch {
    None,
    /// It has the key's name, as `isbn` does.
    Key,
    /// It has the table's name, as `customer` and `billing_customer_id` do for `Customers`.
    Table,
}

pub(super) fn compare(column: &str, table: &str, key: &str) -> NameMatch {
    let key = words(key);
    if names_table(column, table) {
        NameMatch::Table
    } else if words(column) == key
        && !key
            .iter()
            .all(|word| is_generic(word) || word == "field" || word.parse::<u32>().is_ok())
    {
        NameMatch::Key
    } else {
        NameMatch::None
    }
}

/// `order_id` names `Orders`, but `order_count` does not.
pub(super) fn names_table(column: &str, table: &str) -> bool {
    let mut own = words(column);
    if own.len() > 1 && own.last().is_some_and(|word| is_generic(word)) {
        own.pop();
    }
    let table = words(table).concat();
    let is_table = |name: &str| singulars(&table).any(|singular| singular == name);
    (0..own.len()).map(|start| own[start..].concat()).any(|name| {
        // German and SQL write `Kundennummer` and `customerid` as one word.
        is_table(&name)
            || GENERIC.iter().filter_map(|suffix| name.strip_suffix(suffix)).any(is_table)
    })
}

/// The name itself, and what it could be the plural of.
fn singulars(name: &str) -> impl Iterator<Item = String> {
    let endings = [("", ""), ("s", ""), ("es", ""), ("ies", "y"), ("n", ""), ("en", ""), ("e", "")];
    let stems = endings
        .into_iter()
        .filter_map(|(plural, singular)| Some(format!("{}{singular}", name.strip_suffix(plural)?)));
    stems.filter(|stem| !stem.is_empty())
}

fn words(name: &str) -> Vec<String> {
    fold(&name.to_snake_case()).split('_').map(str::to_owned).collect()
}

fn is_generic(word: &str) -> bool {
    GENERIC.contains(&word)
}
