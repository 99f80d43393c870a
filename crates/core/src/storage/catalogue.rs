//! Tables, fields and views, to and from their entities.

use std::collections::HashMap;
use std::sync::Arc;

use sea_orm::sea_query::{Expr, OnConflict};
use sea_orm::{
    ColumnTrait, ConnectionTrait, EntityTrait, IntoActiveModel, QueryFilter, QueryOrder,
};

use super::entities::{field, table, view};
use super::layout;
use crate::{Field, Result, Table, TableId, View};

pub(crate) async fn tables(connection: &impl ConnectionTrait) -> Result<Vec<Arc<Table>>> {
    let mut fields = HashMap::<String, Vec<Field>>::new();
    for model in field::Entity::find().order_by_asc(field::Column::Position).all(connection).await?
    {
        let field = Field {
            id: model.id.parse()?,
            name: model.name,
            format: serde_json::from_str(&model.format)?,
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
        Ok(Arc::new(Table { id: model.id.parse()?, name: model.name, fields }))
    });
    tables.collect()
}

/// Lists a table whose SQL table and columns exist: where it was before, or else last.
pub(crate) async fn list(connection: &impl ConnectionTrait, table: &Table) -> Result<()> {
    let position = next_position(connection).await?;
    let model = table::Model {
        id: table.id.to_string(),
        name: table.name.clone(),
        position,
        deleted: false,
    };
    let revive = OnConflict::column(table::Column::Id)
        .update_columns([table::Column::Name, table::Column::Deleted])
        .to_owned();
    table::Entity::insert(model.into_active_model())
        .on_conflict(revive)
        .exec_without_returning(connection)
        .await?;
    let mut fields = Vec::new();
    for (position, field) in (0..).zip(&table.fields) {
        let (id, name, format) =
            (field.id.to_string(), field.name.clone(), serde_json::to_string(&field.format)?);
        fields.push(
            field::Model { id, table_id: table.id.to_string(), name, position, format }
                .into_active_model(),
        );
    }
    field::Entity::insert_many(fields).exec_without_returning(connection).await?;
    connection.execute_unprepared(&layout::create_view(table)).await?;
    Ok(())
}

/// Marks a table as deleted, leaving its records.
pub(crate) async fn unlist(connection: &impl ConnectionTrait, table: &Table) -> Result<()> {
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

pub(crate) async fn last_view(connection: &impl ConnectionTrait, table: TableId) -> Result<View> {
    let model = view::Entity::find_by_id(table.to_string()).one(connection).await?;
    Ok(model.map(|model| serde_json::from_str(&model.definition)).transpose()?.unwrap_or_default())
}

pub(crate) async fn save_last_view(
    connection: &impl ConnectionTrait,
    table: TableId,
    view: &View,
) -> Result<()> {
    let model = view::Model {
        id: table.to_string(),
        table_id: table.to_string(),
        name: None,
        definition: serde_json::to_string(view)?,
    };
    let replace =
        OnConflict::column(view::Column::Id).update_column(view::Column::Definition).to_owned();
    view::Entity::insert(model.into_active_model())
        .on_conflict(replace)
        .exec_without_returning(connection)
        .await?;
    Ok(())
}
