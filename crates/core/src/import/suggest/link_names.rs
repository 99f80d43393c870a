//! Whether a column's name suggests that the column refers to a key of another table.

use heck::ToSnakeCase;

use crate::text::fold;

/// Column names that any table may have. Two columns that share such a name need not be related.
const GENERIC_WORDS: [&str; 12] =
    ["id", "no", "nr", "num", "number", "nummer", "key", "code", "name", "title", "index", "ref"];

/// The endings of English and German plurals, each with the ending of its singular.
const PLURAL_ENDINGS: [(&str, &str); 6] =
    [("s", ""), ("es", ""), ("ies", "y"), ("n", ""), ("en", ""), ("e", "")];

/// What a column's name has in common with a key. A later variant is a stronger sign of a link.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum NameMatch {
    None,
    /// The column has the key's name, such as `isbn`.
    Key,
    /// The column names the key's table, as `customer` and `billing_customer_id` name `Customers`.
    Table,
}

/// Compares the name of a column with the names of a key and of the key's table.
pub(super) fn compare(column: &str, table: &str, key: &str) -> NameMatch {
    if names_table(column, table) {
        return NameMatch::Table;
    }
    let key_words = words(key);
    // A column without a name of its own is called `Field 3`.
    let is_uninformative =
        |word: &String| is_generic(word) || word == "field" || word.parse::<u32>().is_ok();
    if words(column) == key_words && !key_words.iter().all(is_uninformative) {
        return NameMatch::Key;
    }
    NameMatch::None
}

/// Whether the column's name ends with the table's, ignoring a final generic word. `order_id` names
/// `Orders`, and `order_count` does not.
pub(super) fn names_table(column: &str, table: &str) -> bool {
    let mut column_words = words(column);
    if column_words.len() > 1 && column_words.last().is_some_and(|word| is_generic(word)) {
        column_words.pop();
    }
    let table_names = name_and_singulars(&words(table).concat());
    let is_table_name = |name: &str| table_names.iter().any(|table_name| table_name == name);

    for start in 0..column_words.len() {
        let ending = column_words[start..].concat();
        // German and SQL write `Kundennummer` and `customerid` as one word.
        let mut stems = GENERIC_WORDS.iter().filter_map(|word| ending.strip_suffix(word));
        if is_table_name(&ending) || stems.any(is_table_name) {
            return true;
        }
    }
    false
}

/// The name itself, and each word that the name could be the plural of.
fn name_and_singulars(name: &str) -> Vec<String> {
    let mut names = vec![name.to_owned()];
    for (plural_ending, singular_ending) in PLURAL_ENDINGS {
        if let Some(stem) = name.strip_suffix(plural_ending) {
            names.push(format!("{stem}{singular_ending}"));
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

/// The words of a name in lower case and without accents, whether it is `orderId` or `Order ID`.
fn words(name: &str) -> Vec<String> {
    fold(&name.to_snake_case()).split('_').map(str::to_owned).collect()
}

fn is_generic(word: &str) -> bool {
    GENERIC_WORDS.contains(&word)
}
