//! sea-orm's models of Kartei's own SQL tables, as `kartei-migrations` creates them.

#![expect(unreachable_pub, reason = "sea-orm's macros need public models")]

/// Defines the items that sea-orm requires of an entity, with no relations and no hooks.
macro_rules! without_relations {
    () => {
        #[derive(Debug, Clone, Copy, EnumIter, DeriveRelation)]
        pub enum Relation {}

        impl ActiveModelBehavior for ActiveModel {}
    };
}

pub(crate) mod table {
    use sea_orm::entity::prelude::*;

    #[derive(Debug, Clone, DeriveEntityModel)]
    #[sea_orm(table_name = "_kartei_tables")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub id: String,
        pub name: String,
        pub position: i64,
        /// A deleted table keeps its records, so that it can be restored.
        pub deleted: bool,
        /// A live table's `Source` as JSON.
        pub source: Option<String>,
    }

    without_relations!();
}

pub(crate) mod field {
    use sea_orm::entity::prelude::*;

    #[derive(Debug, Clone, DeriveEntityModel)]
    #[sea_orm(table_name = "_kartei_fields")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub id: String,
        pub table_id: String,
        pub name: String,
        pub position: i64,
        /// A `Format` as JSON.
        pub format: String,
        /// The field's `Settings` as JSON.
        pub settings: String,
    }

    without_relations!();
}

pub(crate) mod view {
    use sea_orm::entity::prelude::*;

    #[derive(Debug, Clone, DeriveEntityModel)]
    #[sea_orm(table_name = "_kartei_views")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub id: String,
        pub table_id: String,
        pub name: String,
        /// A `View` as JSON.
        pub definition: String,
    }

    without_relations!();
}

pub(crate) mod view_state {
    use sea_orm::entity::prelude::*;

    /// The last view state of a table or a saved view.
    #[derive(Debug, Clone, DeriveEntityModel)]
    #[sea_orm(table_name = "_kartei_view_states")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub id: String,
        /// A `View` as JSON.
        pub definition: String,
    }

    without_relations!();
}

pub(crate) mod image {
    use sea_orm::entity::prelude::*;

    #[derive(Debug, Clone, DeriveEntityModel)]
    #[sea_orm(table_name = "_kartei_images")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub id: String,
        pub preview: Vec<u8>,
        pub original: Vec<u8>,
    }

    without_relations!();
}

pub(crate) mod history {
    use sea_orm::entity::prelude::*;

    #[derive(Debug, Clone, DeriveEntityModel)]
    #[sea_orm(table_name = "_kartei_history")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub revision: i64,
        pub written_at: String,
        /// The code of an `Origin`.
        pub origin: String,
        /// The code of an `Action`.
        pub action: String,
        /// `done` if the entry can be undone, `undone` if it can be redone.
        pub undo: Option<String>,
    }

    without_relations!();
}

pub(crate) mod chunk {
    use sea_orm::entity::prelude::*;

    /// A part of what one history entry has changed.
    #[derive(Debug, Clone, DeriveEntityModel)]
    #[sea_orm(table_name = "_kartei_changes")]
    pub struct Model {
        /// Increases in the order in which the chunks were applied.
        #[sea_orm(primary_key)]
        pub id: i64,
        pub revision: i64,
        pub kind: String,
        pub table_id: String,
        pub field_id: Option<String>,
        /// The record's row, if the chunk is about one record.
        pub row: Option<u32>,
        /// The block that contains the records, if the chunk is about several records.
        pub block: Option<u32>,
        /// A `Change` as JSON.
        pub body: String,
    }

    without_relations!();
}
