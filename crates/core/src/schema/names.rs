//! The names of tables, fields and views, which have to differ from each other.

use crate::error::{Error, ItemKind, Result};

/// Names have to differ by more than case, because they are also names in SQL.
pub(crate) fn is_same_name(a: &str, b: &str) -> bool {
    a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
}

/// Fails if `name` is blank, or equals one of the `taken` names, ignoring case.
pub(super) fn check_name<'a>(
    item: ItemKind,
    name: &str,
    mut taken: impl Iterator<Item = &'a String>,
) -> Result<()> {
    let name = name.trim();
    if name.is_empty() {
        return Err(Error::BlankName);
    }
    match taken.find(|other| is_same_name(other, name)) {
        Some(other) => Err(Error::name_taken(item, other)),
        None => Ok(()),
    }
}

/// `name`, or the first of `name 2`, `name 3`… that is free.
pub fn free_name(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut candidate = name.to_owned();
    let mut number = 1;
    while is_taken(&candidate) {
        number += 1;
        candidate = format!("{name} {number}");
    }
    candidate
}
