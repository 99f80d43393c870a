//! Tables to start from, with made-up records.

mod pictures;

use serde::{Deserialize, Serialize};
use specta::Type;

use crate::error::{Error, Result};
use crate::id::TableId;
use crate::schema::{
    Aggregate, Choice, Comparison, Condition, Direction, Field, Layout, Link, Operator, Query,
    SavedView, Settings, SortKey, Table, Total, View,
};
use crate::storage::NewImage;
use crate::value::FieldType;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum Template {
    Shop,
    Contacts,
    Collection,
}

/// One table of a template.
pub(crate) struct TemplateTable {
    pub(crate) table: Table,
    /// A link is the first cell of the record that it leads to.
    pub(crate) records: Vec<Vec<String>>,
    pub(crate) images: Vec<NewImage>,
    pub(crate) views: Vec<SavedView>,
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
            Self::Shop => shop(),
            Self::Contacts => contacts(),
            Self::Collection => collection(),
        }
    }
}

fn shop() -> Result<Vec<TemplateTable>> {
    use FieldType::*;
    let kinds = [Text, Choice, Email, Text, Url, LongText];
    let mut customers = TemplateTable::read("Customers", include_str!("customers.csv"), &kinds)?;
    customers.settings(0).rules.unique = true;

    let kinds = [Text, Text, Choice, Decimal, Integer, Boolean];
    let mut products = TemplateTable::read("Products", include_str!("products.csv"), &kinds)?;
    products.settings(1).rules.unique = true;
    products.settings(1).rules.pattern = "[A-Z]{2}-[0-9]{3}".into();
    products.settings(3).rules.min = "0".into();
    products.settings(4).is_bar = true;
    let running_low = Condition::new(products.table.fields[4].id, Operator::Less, "20");
    products.add_view("Running low", Layout::Grid, Query::matching([running_low]));

    let kinds = [Integer, Link, Link, Integer, Choice, Date, Date];
    let mut orders = TemplateTable::read("Orders", include_str!("orders.csv"), &kinds)?;
    let [quantity, status, ordered] = [3, 4, 5].map(|index| orders.table.fields[index].id);
    orders.settings(0).rules.unique = true;
    orders.settings(1).link = Some(customers.link());
    orders.settings(2).link = Some(products.link());
    orders.settings(3).rules.min = "1".into();
    orders.settings(3).default = "1".into();
    orders.settings(4).default = "Open".into();
    orders.settings(5).default = "today".into();
    orders.settings(6).rules.comparison =
        Some(Comparison { operator: Operator::AtLeast, field: ordered });
    let by_status = Query {
        group: Some(SortKey { field: status, direction: Direction::Ascending }),
        totals: vec![Total { field: quantity, aggregate: Aggregate::Sum }],
        ..Query::default()
    };
    orders.add_view("By status", Layout::Grid, by_status);
    Ok(vec![customers, products, orders])
}

fn contacts() -> Result<Vec<TemplateTable>> {
    use FieldType::*;
    let kinds = [Text, Image, MultipleChoice, Date, Email, Text, LongText];
    let mut contacts = TemplateTable::read("Contacts", include_str!("contacts.csv"), &kinds)?;
    contacts.add_pictures(1, pictures::portrait)?;
    contacts.add_view("Address book", Layout::List, Query::default());
    Ok(vec![contacts])
}

fn collection() -> Result<Vec<TemplateTable>> {
    use FieldType::*;
    let kinds = [Text, Image, Choice, Integer, Choice, Decimal, Date, Boolean];
    let mut tiles = TemplateTable::read("Tiles", include_str!("tiles.csv"), &kinds)?;
    tiles.add_pictures(1, pictures::tile)?;
    tiles.settings(5).is_bar = true;
    tiles.add_view("Showcase", Layout::Gallery, Query::default());
    Ok(vec![tiles])
}

impl TemplateTable {
    /// The first field is required, and choices are the values that occur.
    fn read(name: &str, csv: &str, kinds: &[FieldType]) -> Result<Self> {
        let lines = csv::ReaderBuilder::new().has_headers(false).from_reader(csv.as_bytes());
        let mut records: Vec<Vec<String>> =
            lines.into_deserialize().collect::<Result<_, _>>().map_err(Error::damaged)?;
        let mut fields: Vec<_> = records
            .remove(0)
            .into_iter()
            .zip(kinds)
            .map(|(name, &kind)| Field::new(name, kind))
            .collect();
        fields[0].settings.rules.required = true;
        for (index, field) in
            fields.iter_mut().enumerate().filter(|(_, field)| field.kind().has_choices())
        {
            let kind = field.kind();
            for name in records.iter().flat_map(|cells| kind.choices_in(&cells[index])) {
                if field.choice(name).is_none() {
                    field.settings.choices.push(Choice::nth(field.settings.choices.len(), name));
                }
            }
        }
        let table = Table::new(TableId::new(), name, fields);
        Ok(Self { table, records, images: Vec::new(), views: Vec::new() })
    }

    fn settings(&mut self, field: usize) -> &mut Settings {
        &mut self.table.fields[field].settings
    }

    fn link(&self) -> Link {
        Link { table: self.table.id, key: self.table.fields[0].id }
    }

    fn add_view(&mut self, name: &str, layout: Layout, query: Query) {
        let view = View { query, layout, ..View::default() };
        self.views.push(SavedView::new(self.table.id, name.to_owned(), view));
    }

    fn add_pictures(
        &mut self,
        field: usize,
        draw: fn(usize) -> image::ImageResult<Vec<u8>>,
    ) -> Result<()> {
        for (number, cells) in self.records.iter_mut().enumerate() {
            let png = draw(number).map_err(Error::damaged)?;
            let image = NewImage::new(png.clone(), png);
            cells[field] = image.cell(&format!("{}.png", cells[0]));
            self.images.push(image);
        }
        Ok(())
    }
}
