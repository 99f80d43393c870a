mod columns;
mod cursor;
mod filter;
mod grid;
mod page;
mod rows;

pub(crate) use page::TablePage;
