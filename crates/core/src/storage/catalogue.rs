//! Tables, fields, views and images, to and from their entities.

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

pub(crate) async fn read(connection: &impl ConnectionTrait) -> Result<Arc<Catalogue>> {
    let mut views = Vec::new();
    for model in view::Entity::find().order_by_asc(view::Column::Id).all(connection).await? {
        let (id, table) = (model.id.parse()?, model.table_id.parse()?);
        views.push(SavedView {
            id,
            table,
            name: model.name,
            view: parse_stored(&model.definition)?,
        });
    }
    Ok(Arc::new(Catalogue { tables: tables(connection).await?, views }))
}

async fn tables(connection: &impl ConnectionTrait) -> Result<Vec<Arc<Table>>> {
    let mut fields = HashMap::<String, Vec<Field>>::new();
    for model in field::Entity::find().order_by_asc(field::Column::Position).all(connection).await?
    {
        let field = Field {
            id: model.id.parse()?,
            name: model.name,
            format: parse_stored(&model.format)?,
            settings: parse_stored(&model.settings)?,
        };
        fields.entry(model.table_id).or_default().push(field);
    }
    let models = table::Entity::find()
        .filter(table::Column::Deleted.eq(false))
        .order_by_asc(table::Column::Position)
        .all(connection)
        .await?;
    let tables = models.into_iter().map(|model| {
        let fields = fields.remove(&model.id).unwrap_or_default();
        let source = model.source.as_deref().map(parse_stored).transpose()?;
        Ok(Arc::new(Table { id: model.id.parse()?, name: model.name, fields, source }))
    });
    tables.collect()
}

/// Lists a table: where it was before, or else last.
pub(crate) async fn save_table(connection: &impl ConnectionTrait, table: &Table) -> Result<()> {
    make_room(connection, table).await?;
    let position = next_position(connection).await?;
    let model = table::Model {
        id: table.id.to_string(),
        name: table.name.clone(),
        position,
        deleted: false,
        source: table.source.as_ref().map(serde_json::to_string).transpose()?,
    };
    let revive = OnConflict::column(table::Column::Id)
        .update_columns([table::Column::Name, table::Column::Deleted, table::Column::Source])
        .to_owned();
    table::Entity::insert(model.into_active_model())
        .on_conflict(revive)
        .exec_without_returning(connection)
        .await?;
    let mut fields = Vec::new();
    for (position, field) in (0..).zip(&table.fields) {
        let model = field::Model {
            id: field.id.to_string(),
            table_id: table.id.to_string(),
            name: field.name.clone(),
            position,
            format: serde_json::to_string(&field.format)?,
            settings: serde_json::to_string(&field.settings)?,
        };
        fields.push(model.into_active_model());
    }
    field::Entity::insert_many(fields).exec_without_returning(connection).await?;
    connection.execute_unprepared(&layout::create_view(table)).await?;
    Ok(())
}

/// Marks a table as deleted, leaving its records.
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

/// Creates what the table lacks in SQL. No cell is ever dropped there, so that undo finds it again.
async fn make_room(connection: &impl ConnectionTrait, table: &Table) -> Result<()> {
    columns::provide(connection, table.id, &table.field_ids().collect()).await?;
    for link in table.fields.iter().filter_map(Field::link) {
        // Sync may bring a link before its table.
        if !columns::list(connection, link.table).await?.is_empty() {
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

/// It takes a reading connection, since sea-orm's is held by each write for as long as that lasts.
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

pub(crate) async fn store_image(
    connection: &impl ConnectionTrait,
    NewImage { id, original, preview }: NewImage,
) -> Result<()> {
    let model = image::Model { id: id.to_string(), preview, original };
    let keep_known = OnConflict::column(image::Column::Id).do_nothing().to_owned();
    image::Entity::insert(model.into_active_model())
        .on_conflict(keep_known)
        .exec_without_returning(connection)
        .await?;
    Ok(())
}

pub(crate) async fn database_id(connection: &impl ConnectionTrait) -> Result<DatabaseId> {
    let row = connection
        .query_one_raw(Statement::from_string(DbBackend::Sqlite, "SELECT id FROM _kartei_database"))
        .await?;
    row.ok_or_else(|| Error::damaged("it has no id"))?.try_get_by_index::<String>(0)?.parse()
}
