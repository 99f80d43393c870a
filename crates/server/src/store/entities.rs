//! The SQL tables, as the migration creates them.

#![expect(unreachable_pub, reason = "sea-orm's macros need public models")]

pub(crate) mod remote {
    use sea_orm::entity::prelude::*;

    #[sea_orm::model]
    #[derive(Debug, Clone, DeriveEntityModel)]
    #[sea_orm(table_name = "kartei_remotes")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub name: String,
        /// The number of its last entry.
        pub head: i64,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

pub(crate) mod entry {
    use sea_orm::entity::prelude::*;

    #[sea_orm::model]
    #[derive(Debug, Clone, DeriveEntityModel)]
    #[sea_orm(table_name = "kartei_entries")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub remote: String,
        /// From 1 and without gaps, in the order of the commits.
        #[sea_orm(primary_key, auto_increment = false)]
        pub number: i64,
        pub id: String,
        /// The body's size.
        pub bytes: i64,
        /// A `Footprint` as JSON.
        pub touches: String,
        pub body: String,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

pub(crate) mod token {
    use sea_orm::entity::prelude::*;

    #[sea_orm::model]
    #[derive(Debug, Clone, DeriveEntityModel)]
    #[sea_orm(table_name = "kartei_tokens")]
    pub struct Model {
        /// The start of the token, by which it is listed and revoked.
        #[sea_orm(primary_key, auto_increment = false)]
        pub id: String,
        pub hash: String,
        pub remote: String,
        pub read_only: bool,
        pub created: String,
    }

    impl ActiveModelBehavior for ActiveModel {}
}
