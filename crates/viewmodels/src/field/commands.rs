//! The commands on a table's fields.

use std::sync::Arc;

use kartei_core::{Catalogue, Edit, Field, FieldId, FieldType, Table, TableId, free_name};
use kartei_mvvm::{Cx, Question, Result, ViewModel, Vm, view_model};

use super::dialog::FieldDialog;
use super::summary::FieldSummary;
use crate::arrangement::Arrangement;
use crate::window::{AnyDialog, DatabaseScope};

/// Adds, changes, moves, deletes and summarises the fields of a table.
#[derive(ViewModel)]
pub(crate) struct FieldCommands {
    pub(crate) scope: DatabaseScope,
    pub(crate) arrangement: Vm<Arrangement>,
}

#[view_model]
impl FieldCommands {
    #[command(can_execute = is_writable, label = "Add a field…", icon = "plus")]
    pub(crate) async fn add(cx: Cx<Self>) -> Result<()> {
        let table = cx.read(Self::table)?;
        let name = free_name("Field", |name| table.field_named(name).is_ok());
        Self::open_dialog(&cx, Field::new(name, FieldType::Text)).await
    }

    #[command(can_execute = is_writable)]
    async fn edit(cx: Cx<Self>, field: FieldId) -> Result<()> {
        let table = cx.read(Self::table)?;
        Self::open_dialog(&cx, table.field(field)?.clone()).await
    }

    /// Moves `field` to the position of the field `to`.
    #[command(parallel, can_execute = is_writable)]
    async fn place(cx: Cx<Self>, field: FieldId, to: FieldId) -> Result<()> {
        let scope = cx.read(Self::scope)?;
        let table = cx.read(Self::table)?;
        scope.write(Edit::MoveField { table: table.id, field, to }).await?;
        Ok(())
    }

    #[command(can_execute = can_delete)]
    async fn delete(cx: Cx<Self>, field: FieldId) -> Result<()> {
        let scope = cx.read(Self::scope)?;
        let table = cx.read(Self::table)?;
        let name = &table.field(field)?.name;
        let effects = effects_on_links(&scope.database.catalogue(), table.id, field);
        let question = Question::new(format!("Delete “{name}” and all its values?"))
            .message(effects + "You can undo this afterwards.")
            .accept("Delete")
            .destructive();
        if scope.window.dialogs.confirm(&cx, question).await {
            scope.write(Edit::DeleteField { table: table.id, field }).await?;
        }
        Ok(())
    }

    /// Shows a summary of the field's values. If the user picks a bar, filters the table by it.
    #[command]
    async fn summarise(cx: Cx<Self>, field: FieldId) -> Result<()> {
        let scope = cx.read(Self::scope)?;
        let table = cx.read(Self::table)?;
        let arrangement = cx.read(|commands| commands.arrangement.clone())?;
        let filter = arrangement.read(|arrangement| arrangement.filter.clone());
        let definition = table.field(field)?.clone();

        let query = filter.read(|filter| filter.query_to_narrow());
        let summary = scope
            .database
            .read(move |reader| kartei_core::query::summarise(reader, table.id, &query, field))
            .await?;

        let build = |_: &_, closer| FieldSummary::new(&definition, summary, closer);
        if let Some(conditions) = scope.window.dialogs.show(&cx, AnyDialog::new, build).await {
            filter.update(|filter| filter.narrow(conditions));
        }
        Ok(())
    }

    async fn open_dialog(cx: &Cx<Self>, field: Field) -> Result<()> {
        let scope = cx.read(Self::scope)?;
        let table = cx.read(Self::table)?;
        let build = |cx: &_, closer| FieldDialog::new(cx, scope.clone(), table, field, closer);
        scope.window.dialogs.show(cx, AnyDialog::new, build).await;
        Ok(())
    }

    fn scope(&self) -> DatabaseScope {
        self.scope.clone()
    }

    fn table(&self) -> Arc<Table> {
        self.arrangement.read(Arrangement::table)
    }

    fn is_writable(&self) -> bool {
        self.scope.is_writable()
    }

    fn can_delete(&self) -> bool {
        self.is_writable() && self.table().fields.len() > 1
    }
}

/// Returns a line of warning for each link field that uses the `deleted` field as its key.
fn effects_on_links(catalogue: &Catalogue, table: TableId, deleted: FieldId) -> String {
    let mut lines = String::new();
    for (linking_table, link_field) in catalogue.links_to(table) {
        if link_field.link().is_some_and(|link| link.key == deleted) {
            lines += &format!(
                "The links in “{}” of “{}” will show the first field instead.\n",
                link_field.name, linking_table.name
            );
        }
    }
    lines
}
