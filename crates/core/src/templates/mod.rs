//! Tables to start from, with made-up records.
//!
//! - `tables` defines each template's fields, rules and views. The records are in the CSV files.
//! - `template_table` reads one CSV file, and has the methods that set up its table.
//! - `pictures` draws the images.

mod pictures;
mod tables;
mod template_table;

use serde::{Deserialize, Serialize};
use specta::Type;

pub(crate) use self::template_table::TemplateTable;
use crate::error::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum Template {
    Shop,
    Contacts,
    Collection,
}

impl Template {
    pub const ALL: [Self; 3] = [Self::Shop, Self::Contacts, Self::Collection];

    pub fn name(self) -> &'static str {
        match self {
            Self::Shop => "Shop",
            Self::Contacts => "Contacts",
            Self::Collection => "Collection",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Shop => "Customers, products and orders",
            Self::Contacts => "People with birthday and picture",
            Self::Collection => "A catalogue of ceramic tiles",
        }
    }

    pub(crate) fn tables(self) -> Result<Vec<TemplateTable>> {
        match self {
            Self::Shop => tables::shop(),
            Self::Contacts => tables::contacts(),
            Self::Collection => tables::collection(),
        }
    }
}
