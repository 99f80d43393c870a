//! The fields, rules and views of each template's tables.

use super::{TemplateTable, pictures};
use crate::error::Result;
use crate::schema::{
    Aggregate, Comparison, Condition, Direction, Layout, Operator, Query, SortKey, Total,
};
use crate::value::FieldType::{
    Boolean, Choice, Date, Decimal, Email, Image, Integer, Link, LongText, MultipleChoice, Text,
    Url,
};

pub(super) fn shop() -> Result<Vec<TemplateTable>> {
    let customers = customers()?;
    let products = products()?;
    let orders = orders(&customers, &products)?;
    Ok(vec![customers, products, orders])
}

fn customers() -> Result<TemplateTable> {
    let kinds = [Text, Choice, Email, Text, Url, LongText];
    let mut customers = TemplateTable::read("Customers", include_str!("customers.csv"), &kinds)?;
    customers.settings("Name")?.rules.unique = true;
    Ok(customers)
}

fn products() -> Result<TemplateTable> {
    let kinds = [Text, Text, Choice, Decimal, Integer, Boolean];
    let mut products = TemplateTable::read("Products", include_str!("products.csv"), &kinds)?;
    products.settings("Code")?.rules.unique = true;
    products.settings("Code")?.rules.pattern = "[A-Z]{2}-[0-9]{3}".into();
    products.settings("Price")?.rules.min = "0".into();
    products.settings("In stock")?.is_bar = true;

    let running_low = Condition::new(products.field_id("In stock")?, Operator::Less, "20");
    products.add_view("Running low", Layout::Grid, Query::matching([running_low]));
    Ok(products)
}

fn orders(customers: &TemplateTable, products: &TemplateTable) -> Result<TemplateTable> {
    let kinds = [Integer, Link, Link, Integer, Choice, Date, Date];
    let mut orders = TemplateTable::read("Orders", include_str!("orders.csv"), &kinds)?;
    orders.settings("Number")?.rules.unique = true;
    orders.settings("Customer")?.link = Some(customers.link());
    orders.settings("Product")?.link = Some(products.link());
    orders.settings("Quantity")?.rules.min = "1".into();
    orders.settings("Quantity")?.default = "1".into();
    orders.settings("Status")?.default = "Open".into();
    orders.settings("Ordered")?.default = "today".into();
    let not_before_order =
        Comparison { operator: Operator::AtLeast, field: orders.field_id("Ordered")? };
    orders.settings("Shipped")?.rules.comparison = Some(not_before_order);

    let by_status = Query {
        group: Some(SortKey { field: orders.field_id("Status")?, direction: Direction::Ascending }),
        totals: vec![Total { field: orders.field_id("Quantity")?, aggregate: Aggregate::Sum }],
        ..Query::default()
    };
    orders.add_view("By status", Layout::Grid, by_status);
    Ok(orders)
}

pub(super) fn contacts() -> Result<Vec<TemplateTable>> {
    let kinds = [Text, Image, MultipleChoice, Date, Email, Text, LongText];
    let mut contacts = TemplateTable::read("Contacts", include_str!("contacts.csv"), &kinds)?;
    contacts.add_pictures("Picture", pictures::portrait)?;
    contacts.add_view("Address book", Layout::List, Query::default());
    Ok(vec![contacts])
}

pub(super) fn collection() -> Result<Vec<TemplateTable>> {
    let kinds = [Text, Image, Choice, Integer, Choice, Decimal, Date, Boolean];
    let mut tiles = TemplateTable::read("Tiles", include_str!("tiles.csv"), &kinds)?;
    tiles.add_pictures("Picture", pictures::tile)?;
    tiles.settings("Value")?.is_bar = true;
    tiles.add_view("Showcase", Layout::Gallery, Query::default());
    Ok(vec![tiles])
}
