//! Reading and writing the definitions of tables, fields and views, as well as view states, images
//! and the database id.

use std::collections::HashMap;
use std::sync::Arc;

use rusqlite::OptionalExtension;
use sea_orm::sea_query::{Expr, OnConflict};
use sea_orm::{
    ColumnTrait, ConnectionTrait, DbBackend, EntityTrait, IntoActiveModel, QueryFilter, QueryOrder,
    Statement,
};

use super::entities::{field, image, table, view, view_state};
use super::{columns, layout};
use crate::error::{Error, Result};
use crate::id::DatabaseId;
use crate::schema::{Catalogue, Field, SavedView, Table, View};
use crate::storage::{NewImage, parse_stored};

/// Reads the definitions of all tables that are not deleted, and all saved views.
pub(crate) async fn read(connection: &impl ConnectionTrait) -> Result<Arc<Catalogue>> {
    let views = read_views(connection).await?;
    let tables = read_tables(connection).await?;
    Ok(Arc::new(Catalogue { tables, views }))
}

async fn read_views(connection: &impl ConnectionTrait) -> Result<Vec<SavedView>> {
    let models = view::Entity::find().order_by_asc(view::Column::Id).all(connection).await?;
    let mut views = Vec::new();
    for model in models {
        views.push(SavedView {
            id: model.id.parse()?,
            table: model.table_id.parse()?,
            name: model.name,
            view: parse_stored(&model.definition)?,
        });
    }
    Ok(views)
}

async fn read_tables(connection: &impl ConnectionTrait) -> Result<Vec<Arc<Table>>> {
    let mut fields_by_table = read_fields(connection).await?;
    let models = table::Entity::find()
        .filter(table::Column::Deleted.eq(false))
        .order_by_asc(table::Column::Position)
        .all(connection)
        .await?;

    let mut tables = Vec::new();
    for model in models {
        tables.push(Arc::new(Table {
            id: model.id.parse()?,
            name: model.name,
            fields: fields_by_table.remove(&model.id).unwrap_or_default(),
            source: model.source.as_deref().map(parse_stored).transpose()?,
        }));
    }
    Ok(tables)
}

/// Returns each table's fields in order, keyed by the table's id as stored text.
async fn read_fields(connection: &impl ConnectionTrait) -> Result<HashMap<String, Vec<Field>>> {
    let models =
        field::Entity::find().order_by_asc(field::Column::Position).all(connection).await?;
    let mut fields_by_table = HashMap::<String, Vec<Field>>::new();
    for model in models {
        let field = Field {
            id: model.id.parse()?,
            name: model.name,
            format: parse_stored(&model.format)?,
            settings: parse_stored(&model.settings)?,
        };
        fields_by_table.entry(model.table_id).or_default().push(field);
    }
    Ok(fields_by_table)
}

/// Saves the definition of a table that is new, or that [`remove_table`] has removed. A removed
/// table gets its old position back, and a new table goes last.
pub(crate) async fn save_table(connection: &impl ConnectionTrait, table: &Table) -> Result<()> {
    ensure_columns_and_indexes(connection, table).await?;
    upsert_table(connection, table).await?;
    insert_fields(connection, table).await?;
    connection.execute_unprepared(&layout::create_view(table)).await?;
    Ok(())
}

async fn upsert_table(connection: &impl ConnectionTrait, table: &Table) -> Result<()> {
    let model = table::Model {
        id: table.id.to_string(),
        name: table.name.clone(),
        position: next_position(connection).await?,
        deleted: false,
        source: table.source.as_ref().map(serde_json::to_string).transpose()?,
    };
    let update_all_but_position = OnConflict::column(table::Column::Id)
        .update_columns([table::Column::Name, table::Column::Deleted, table::Column::Source])
        .to_owned();
    table::Entity::insert(model.into_active_model())
        .on_conflict(update_all_but_position)
        .exec_without_returning(connection)
        .await?;
    Ok(())
}

async fn insert_fields(connection: &impl ConnectionTrait, table: &Table) -> Result<()> {
    let mut models = Vec::new();
    for (position, field) in table.fields.iter().enumerate() {
        let model = field::Model {
            id: field.id.to_string(),
            table_id: table.id.to_string(),
            name: field.name.clone(),
            position: position as i64,
            format: serde_json::to_string(&field.format)?,
            settings: serde_json::to_string(&field.settings)?,
        };
        models.push(model.into_active_model());
    }
    field::Entity::insert_many(models).exec_without_returning(connection).await?;
    Ok(())
}

/// Marks a table as deleted, and removes its fields' definitions. Its records stay, so that undo
/// can restore them.
pub(crate) async fn remove_table(connection: &impl ConnectionTrait, table: &Table) -> Result<()> {
    let id = table.id.to_string();
    table::Entity::update_many()
        .col_expr(table::Column::Deleted, Expr::value(true))
        .filter(table::Column::Id.eq(&id))
        .exec(connection)
        .await?;
    field::Entity::delete_many().filter(field::Column::TableId.eq(&id)).exec(connection).await?;
    connection.execute_unprepared(&layout::drop_view(table)).await?;
    Ok(())
}

async fn next_position(connection: &impl ConnectionTrait) -> Result<i64> {
    let last = table::Entity::find().order_by_desc(table::Column::Position).one(connection).await?;
    Ok(last.map_or(0, |model| model.position + 1))
}

/// Creates any missing SQL columns for the table's fields, and an id index in each table that it
/// links to. No cell is ever dropped, so that undo can restore it.
async fn ensure_columns_and_indexes(
    connection: &impl ConnectionTrait,
    table: &Table,
) -> Result<()> {
    columns::provide(connection, table.id, &table.field_ids().collect()).await?;
    for link in table.fields.iter().filter_map(Field::link) {
        // Sync may deliver a link before its target table.
        let has_target = !columns::list(connection, link.table).await?.is_empty();
        if has_target {
            connection.execute_unprepared(&layout::index_ids(link.table)).await?;
        }
    }
    Ok(())
}

pub(crate) async fn add_view(connection: &impl ConnectionTrait, view: &SavedView) -> Result<()> {
    let model = view::Model {
        id: view.id.to_string(),
        table_id: view.table.to_string(),
        name: view.name.clone(),
        definition: serde_json::to_string(&view.view)?,
    };
    view::Entity::insert(model.into_active_model()).exec_without_returning(connection).await?;
    Ok(())
}

pub(crate) async fn remove_view(connection: &impl ConnectionTrait, view: &SavedView) -> Result<()> {
    view::Entity::delete_by_id(view.id.to_string()).exec(connection).await?;
    Ok(())
}

/// Returns the last view state of the table or saved view with this id. It reads through rusqlite,
/// because a running write holds sea-orm's only connection.
pub(crate) fn view_state(connection: &rusqlite::Connection, id: &str) -> Result<Option<View>> {
    let mut statement =
        connection.prepare_cached("SELECT definition FROM _kartei_view_states WHERE id = ?")?;
    let definition: Option<String> = statement.query_row([id], |row| row.get(0)).optional()?;
    definition.as_deref().map(parse_stored).transpose()
}

pub(crate) async fn save_view_state(
    connection: &impl ConnectionTrait,
    id: String,
    view: &View,
) -> Result<()> {
    let model = view_state::Model { id, definition: serde_json::to_string(view)? };
    let replace = OnConflict::column(view_state::Column::Id)
        .update_column(view_state::Column::Definition)
        .to_owned();
    view_state::Entity::insert(model.into_active_model())
        .on_conflict(replace)
        .exec_without_returning(connection)
        .await?;
    Ok(())
}

/// Stores an image, unless the database has it already.
pub(crate) async fn store_image(
    connection: &impl ConnectionTrait,
    NewImage { id, original, preview }: NewImage,
) -> Result<()> {
    let model = image::Model { id: id.to_string(), preview, original };
    let ignore_duplicate = OnConflict::column(image::Column::Id).do_nothing().to_owned();
    image::Entity::insert(model.into_active_model())
        .on_conflict(ignore_duplicate)
        .exec_without_returning(connection)
        .await?;
    Ok(())
}

pub(crate) async fn database_id(connection: &impl ConnectionTrait) -> Result<DatabaseId> {
    let statement = Statement::from_string(DbBackend::Sqlite, "SELECT id FROM _kartei_database");
    let Some(row) = connection.query_one_raw(statement).await? else {
        return Err(Error::damaged("it has no id"));
    };
    let id: String = row.try_get_by_index(0)?;
    id.parse()
}
