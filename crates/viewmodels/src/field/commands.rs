use std::sync::Arc;

use kartei_core::{Edit, Field, FieldId, FieldType, Table, free_name};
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
        let (_, table) = cx.read(Self::parts)?;
        let name = free_name("Field", |name| table.field_named(name).is_ok());
        Self::define(&cx, Field::new(name, FieldType::Text)).await
    }

    #[command(can_execute = is_writable)]
    async fn edit(cx: Cx<Self>, field: FieldId) -> Result<()> {
        let (_, table) = cx.read(Self::parts)?;
        Self::define(&cx, table.field(field)?.clone()).await
    }

    /// Puts a field in the place of another.
    #[command(parallel, can_execute = is_writable)]
    async fn place(cx: Cx<Self>, field: FieldId, to: FieldId) -> Result<()> {
        let (scope, table) = cx.read(Self::parts)?;
        scope.write(Edit::MoveField { table: table.id, field, to }).await?;
        Ok(())
    }

    #[command(can_execute = can_delete)]
    async fn delete(cx: Cx<Self>, field: FieldId) -> Result<()> {
        let (scope, table) = cx.read(Self::parts)?;
        let catalogue = scope.database.catalogue();
        let keyed = catalogue
            .links_to(table.id)
            .filter(|(_, link)| link.link().is_some_and(|link| link.key == field));
        let effects = keyed.map(|(other, link)| {
            format!(
                "The links in “{}” of “{}” will show the first field instead.\n",
                link.name, other.name
            )
        });
        let question =
            Question::new(format!("Delete “{}” and all its values?", table.field(field)?.name))
                .message(effects.collect::<String>() + "You can undo this afterwards.");
        if scope.window.dialogs.confirm(&cx, question.accept("Delete").destructive()).await {
            scope.write(Edit::DeleteField { table: table.id, field }).await?;
        }
        Ok(())
    }

    /// Shows what is in a field, and filters by what is picked there.
    #[command]
    async fn summarise(cx: Cx<Self>, field: FieldId) -> Result<()> {
        let (scope, table) = cx.read(Self::parts)?;
        let filter =
            cx.read(|own| own.arrangement.read(|arrangement| arrangement.filter.clone()))?;
        let (field, query) =
            (table.field(field)?.clone(), filter.read(|filter| filter.narrowable()));
        let (table, id) = (table.id, field.id);
        let summary = scope
            .database
            .read(move |reader| kartei_core::query::summarise(reader, table, &query, id))
            .await?;
        let build = |_: &_, closer| FieldSummary::new(&field, summary, closer);
        if let Some(conditions) = scope.window.dialogs.show(&cx, AnyDialog::new, build).await {
            filter.update(|filter| filter.narrow(conditions));
        }
        Ok(())
    }

    async fn define(cx: &Cx<Self>, field: Field) -> Result<()> {
        let (scope, table) = cx.read(Self::parts)?;
        let build = |cx: &_, closer| FieldDialog::new(cx, scope.clone(), table, field, closer);
        scope.window.dialogs.show(cx, AnyDialog::new, build).await;
        Ok(())
    }

    fn parts(&self) -> (DatabaseScope, Arc<Table>) {
        (self.scope.clone(), self.arrangement.read(Arrangement::table))
    }

    fn is_writable(&self) -> bool {
        self.scope.is_writable()
    }

    fn can_delete(&self) -> bool {
        self.is_writable() && self.arrangement.read(Arrangement::table).fields.len() > 1
    }
}
