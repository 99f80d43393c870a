//! Creates, finds and revokes tokens.
//!
//! The text that a client sends is the token's *secret*. It has the form `ID-RANDOM`, both in hex.
//! The store keeps the id and a hash of the whole secret. Secrets are long and random, so a fast
//! hash protects them as well as a slow password hash would.

use kartei_protocol::is_remote_name;
use sea_orm::sea_query::OnConflict;
use sea_orm::{ColumnTrait, EntityTrait, IntoActiveModel, QueryFilter, QueryOrder};
use sha2::{Digest, Sha256};

use super::entities::{remote, token};
use super::{Store, Token};
use crate::error::{Error, Result};

const ID_BYTES: usize = 4;
const RANDOM_BYTES: usize = 32;

impl Store {
    /// Creates a token for `remote`, and the remote too if it does not exist.
    ///
    /// Returns the token's secret, which is not stored and so cannot be shown again.
    pub async fn create_token(&self, remote: &str, read_only: bool) -> Result<String> {
        if !is_remote_name(remote) {
            return Err(Error::BadName);
        }
        self.create_remote_if_missing(remote).await?;

        let id = random_hex::<ID_BYTES>()?;
        let secret = format!("{id}-{}", random_hex::<RANDOM_BYTES>()?);
        let token = Token {
            id,
            hash: hash_secret(&secret),
            remote: remote.to_owned(),
            read_only,
            created: format!("{:.0}", jiff::Timestamp::now()),
        };
        token::Entity::insert(token.into_active_model())
            .exec_without_returning(&self.database)
            .await?;
        Ok(secret)
    }

    /// Lists all tokens, sorted by remote and then by time of creation.
    pub async fn tokens(&self) -> Result<Vec<Token>> {
        let tokens = token::Entity::find()
            .order_by_asc(token::Column::Remote)
            .order_by_asc(token::Column::Created)
            .all(&self.database)
            .await?;
        Ok(tokens)
    }

    /// Deletes a token. `token` is either its id or its whole secret.
    pub async fn revoke_token(&self, token: &str) -> Result<()> {
        let id = match token.split_once('-') {
            Some((id, _random)) => id,
            None => token,
        };
        let deletion = token::Entity::delete_by_id(id).exec(&self.database).await?;
        if deletion.rows_affected == 0 {
            return Err(Error::UnknownToken(id.to_owned()));
        }
        Ok(())
    }

    pub(crate) async fn find_token(&self, secret: &str) -> Result<Option<Token>> {
        let token = token::Entity::find()
            .filter(token::Column::Hash.eq(hash_secret(secret)))
            .one(&self.database)
            .await?;
        Ok(token)
    }

    pub(crate) async fn has_token(&self, id: &str) -> Result<bool> {
        let token = token::Entity::find_by_id(id).one(&self.database).await?;
        Ok(token.is_some())
    }

    async fn create_remote_if_missing(&self, name: &str) -> Result<()> {
        let remote = remote::Model { name: name.to_owned(), head: 0 };
        let keep_existing = OnConflict::column(remote::Column::Name).do_nothing().to_owned();
        remote::Entity::insert(remote.into_active_model())
            .on_conflict(keep_existing)
            .exec_without_returning(&self.database)
            .await?;
        Ok(())
    }
}

/// `BYTES` bytes from the system's secure random source, in hex.
fn random_hex<const BYTES: usize>() -> Result<String> {
    let mut bytes = [0; BYTES];
    getrandom::fill(&mut bytes)?;
    Ok(hex::encode(bytes))
}

fn hash_secret(secret: &str) -> String {
    hex::encode(Sha256::digest(secret))
}
