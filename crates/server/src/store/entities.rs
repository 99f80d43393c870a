//! The sea-orm entities for the SQL tables that `migration.rs` creates.

#![expect(unreachable_pub, reason = "sea-orm's macros need public models")]

/// A remote: one shared database.
pub(crate) mod remote {
    use sea_orm::entity::prelude::*;

    #[sea_orm::model]
    #[derive(Debug, Clone, DeriveEntityModel)]
    #[sea_orm(table_name = "kartei_remotes")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub name: String,
        /// The number of the remote's last entry, or 0 while the log is empty.
        pub head: i64,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

/// An entry of a remote's log.
pub(crate) mod entry {
    use sea_orm::entity::prelude::*;

    #[sea_orm::model]
    #[derive(Debug, Clone, DeriveEntityModel)]
    #[sea_orm(table_name = "kartei_entries")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub remote: String,
        /// The entry's position in the log. Numbers start at 1, have no gaps, and follow the order
        /// of the commits.
        #[sea_orm(primary_key, auto_increment = false)]
        pub number: i64,
        /// The UUID of the push, as 32 hex digits.
        pub id: String,
        /// The length of `body`, so that a page can be sized without reading the bodies.
        pub bytes: i64,
        /// The entry's `Footprint`, as JSON.
        pub touches: String,
        pub body: String,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

/// A token, which gives access to one remote.
pub(crate) mod token {
    use sea_orm::entity::prelude::*;

    /// What the server knows about a token. The secret itself is never stored.
    #[sea_orm::model]
    #[derive(Debug, Clone, DeriveEntityModel)]
    #[sea_orm(table_name = "kartei_tokens")]
    pub struct Model {
        /// The first characters of the secret. The operator lists and revokes tokens by this id.
        #[sea_orm(primary_key, auto_increment = false)]
        pub id: String,
        /// The SHA-256 hash of the secret, in hex.
        pub hash: String,
        /// The name of the remote that the token gives access to.
        pub remote: String,
        pub read_only: bool,
        /// When the token was created, as an RFC 3339 timestamp in UTC.
        pub created: String,
    }

    impl ActiveModelBehavior for ActiveModel {}
}
