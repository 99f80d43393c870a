//! All that a body of version 1 can hold, which is what Kartei's first release reads and writes.
//!
//! **Never add to this description.** That release is in use and does not change. Anything not
//! listed here is automatically sent under a later version. So a new key has to be left out of the
//! JSON while it is unused, or every database would lock the first release out. The tests on that
//! release's recorded bodies fail if a key is not left out.

use serde_json::value::RawValue;

use super::shape::Shape::{
    self, Boolean, Count, Either, List, Map, Nullable, Object, OneOf, Pair, Text,
};
use crate::schema::{Catalogue, Field, Operator, SavedView, Table};
use crate::sync::batch::{Batch, Definitions, Image, Records};

const ID: Shape = Text;

const DEFINITIONS_BODY: Shape = Object(&[(
    "definitions",
    Object(&[
        ("tables", List(&Pair(&ID, &Nullable(&TABLE)))),
        ("views", List(&Pair(&ID, &Nullable(&SAVED_VIEW)))),
    ]),
)]);

const CONFLICTS_BODY: Shape =
    Object(&[("conflicts", Object(&[("opened", List(&CONFLICT)), ("settled", List(&ID))]))]);

const TABLE: Shape =
    Object(&[("id", ID), ("name", Text), ("fields", List(&FIELD)), ("source", Nullable(&SOURCE))]);

const FIELD: Shape =
    Object(&[("id", ID), ("name", Text), ("format", FORMAT), ("settings", SETTINGS)]);

const FORMAT: Shape = Object(&[
    ("type", FIELD_TYPE),
    ("decimal_mark", OneOf(&["point", "comma"])),
    ("date_order", Nullable(&OneOf(&["dmy", "mdy"]))),
    ("currency", CURRENCY),
]);

const FIELD_TYPE: Shape = OneOf(&[
    "text",
    "long-text",
    "integer",
    "decimal",
    "boolean",
    "date",
    "date-time",
    "choice",
    "multiple-choice",
    "email",
    "url",
    "image",
    "link",
]);

const CURRENCY: Shape = OneOf(&[
    "$", "€", "£", "¥", "￥", "₹", "₩", "₽", "₺", "₪", "₫", "₴", "₦", "₱", "฿", "R$", "US$", "C$",
    "CA$", "A$", "AU$", "HK$", "NZ$", "S$", "kr", "kr.", "zł", "Kč", "Ft", "lei", "Fr.", "Rs",
    "Rs.", "Rp", "руб.", "грн", "円", "元", "원", "AUD", "BRL", "CAD", "CHF", "CNY", "CZK", "DKK",
    "EUR", "GBP", "HUF", "INR", "JPY", "MXN", "NOK", "NZD", "PLN", "RUB", "SEK", "TRY", "USD",
    "ZAR",
]);

const SETTINGS: Shape = Object(&[
    ("choices", List(&CHOICE)),
    ("link", Nullable(&LINK)),
    ("is_bar", Boolean),
    ("default", Text),
    ("rules", RULES),
    ("feed", Nullable(&Either(&[OneOf(&["gone"]), Object(&[("column", Text)])]))),
]);

const CHOICE: Shape = Object(&[("id", ID), ("name", Text), ("colour", COLOUR)]);

const COLOUR: Shape =
    OneOf(&["blue", "green", "yellow", "red", "purple", "teal", "orange", "pink", "grey"]);

const LINK: Shape = Object(&[("table", ID), ("key", ID)]);

const RULES: Shape = Object(&[
    ("required", Boolean),
    ("unique", Boolean),
    ("min_length", Nullable(&Count)),
    ("max_length", Nullable(&Count)),
    ("min", Text),
    ("max", Text),
    ("pattern", Text),
    ("comparison", Nullable(&Object(&[("operator", OPERATOR), ("field", ID)]))),
]);

const OPERATOR: Shape = OneOf(&[
    "equals",
    "not-equals",
    "less",
    "at-most",
    "greater",
    "at-least",
    "contains",
    "not-contains",
    "has",
    "has-not",
    "blank",
    "not-blank",
    "flagged",
]);

const SOURCE: Shape = Object(&[
    ("url", Text),
    ("kind", OneOf(&["http", "web-socket", "events"])),
    ("key", Text),
    ("list", Text),
    ("next", Text),
    ("header", Text),
    ("allows_plain_http", Boolean),
    ("minutes", Count),
    ("columns", List(&Text)),
]);

const SAVED_VIEW: Shape = Object(&[("id", ID), ("table", ID), ("name", Text), ("view", VIEW)]);

const VIEW: Shape = Object(&[
    ("query", QUERY),
    ("layout", OneOf(&["grid", "list", "gallery"])),
    ("widths", Map(&Count)),
    ("hidden", List(&ID)),
    ("is_unfrozen", Boolean),
    ("page_size", Nullable(&Count)),
]);

const QUERY: Shape = Object(&[
    ("conditions", List(&CONDITION)),
    ("join", OneOf(&["all", "any"])),
    ("only_flagged", Boolean),
    ("search", Text),
    ("sort", List(&SORT_KEY)),
    ("group", Nullable(&SORT_KEY)),
    ("totals", List(&TOTAL)),
]);

const CONDITION: Shape =
    Object(&[("field", ID), ("operator", OPERATOR), ("operand", Text), ("choice", ID)]);

const SORT_KEY: Shape =
    Object(&[("field", ID), ("direction", OneOf(&["ascending", "descending"]))]);

const TOTAL: Shape = Object(&[
    ("field", ID),
    ("aggregate", OneOf(&["count", "sum", "average", "minimum", "maximum"])),
]);

const CONFLICT: Shape = Object(&[
    ("id", ID),
    ("table", ID),
    ("record", Nullable(&ID)),
    ("field", Nullable(&ID)),
    ("other", LOSING_CHANGE),
    // The first release ignores these two keys. It then offers the losing side unconverted, as it
    // does for its own conflicts.
    ("link", LINK),
    ("choices", List(&CHOICE)),
]);

const LOSING_CHANGE: Shape = Either(&[
    OneOf(&["delete-record", "delete-field", "delete-table"]),
    Object(&[
        ("cell", Text),
        ("delete-view", ID),
        ("format", FORMAT),
        ("table-name", Text),
        ("field", FIELD),
        ("view", SAVED_VIEW),
    ]),
]);

/// Whether the first release can safely read `batch`. `json` is the serialised batch.
pub(super) fn can_hold(batch: &Batch, json: &RawValue, catalogue: &Catalogue) -> bool {
    // Records and images are too large to parse again for a shape check. Instead, their patterns
    // list every struct field, so adding one causes a compile error here. Make the arm return false
    // for batches that use the new field.
    match batch {
        Batch::Definitions(definitions) => {
            has_shape(json, &DEFINITIONS_BODY) && !has_relative_dates(definitions, catalogue)
        }
        Batch::Conflicts { .. } => has_shape(json, &CONFLICTS_BODY),
        Batch::Records(Records {
            table: _,
            fields: _,
            added: _,
            changed: _,
            // The first release ignores this key and treats the converted cells as edits, as it
            // does with its own conversions.
            converted: _,
            deleted: _,
            restored: _,
        }) => true,
        Batch::Images(images) => images.iter().all(|Image { original: _, preview: _ }| true),
    }
}

fn has_shape(json: &RawValue, shape: &Shape) -> bool {
    // Parsing can fail only on the value of an unknown key, for example if it is nested too deeply.
    serde_json::from_str(json.get()).is_ok_and(|json| shape.matches(&json))
}

/// Whether a rule or a filter compares dates with a word such as `today`. Such a word passes the
/// shape check, but the first release ignores the rule, or drops the filter from its view.
fn has_relative_dates(definitions: &Definitions, catalogue: &Catalogue) -> bool {
    let mut tables = definitions.tables.iter().filter_map(|(_, table)| table.as_ref());
    let mut views = definitions.views.iter().filter_map(|(_, view)| view.as_ref());
    tables.any(|table| has_relative_range(&table.known))
        || views.any(|view| has_relative_filter(&view.known, catalogue))
}

fn has_relative_range(table: &Table) -> bool {
    table.fields.iter().any(|field| {
        let rules = &field.settings.rules;
        is_relative_date(field, &rules.min) || is_relative_date(field, &rules.max)
    })
}

fn has_relative_filter(saved: &SavedView, catalogue: &Catalogue) -> bool {
    let Ok(table) = catalogue.table(saved.table) else { return false };
    saved.view.query.conditions.iter().any(|condition| {
        let Ok(field) = table.field(condition.field) else { return false };
        let searches_text =
            matches!(condition.operator, Operator::Contains | Operator::NotContains);
        let compares_values = condition.operator.takes_operand() && !searches_text;
        compares_values && is_relative_date(field, &condition.operand)
    })
}

/// Whether `operand` is a relative date such as `today`: a valid date without a digit. Every date
/// that the first release can read has a digit.
fn is_relative_date(field: &Field, operand: &str) -> bool {
    let has_digit = operand.chars().any(char::is_numeric);
    field.kind().is_date() && !has_digit && field.format.is_comparable(operand)
}
