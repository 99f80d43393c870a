//! Tokens are long and random, so a plain hash keeps them as safe as a slow one would.

use kartei_protocol::is_remote_name;
use sea_orm::sea_query::OnConflict;
use sea_orm::{ColumnTrait, EntityTrait, IntoActiveModel, QueryFilter, QueryOrder};
use sha2::{Digest, Sha256};

use super::entities::{remote, token};
use super::{Store, Token};
use crate::error::{Error, Result};

const ID_BYTES: usize = 4;
const SECRET_BYTES: usize = 32;

impl Store {
    /// Gives the token, which is not kept. A remote begins with its first token.
    pub async fn create_token(&self, remote: &str, read_only: bool) -> Result<String> {
        if !is_remote_name(remote) {
            return Err(Error::BadName);
        }
        let keep_known = OnConflict::column(remote::Column::Name).do_nothing().to_owned();
        remote::Entity::insert(
            remote::Model { name: remote.to_owned(), head: 0 }.into_active_model(),
        )
        .on_conflict(keep_known)
        .exec_without_returning(&self.0)
        .await?;

        let mut random = [0; ID_BYTES + SECRET_BYTES];
        getrandom::fill(&mut random)?;
        let id = hex::encode(&random[..ID_BYTES]);
        let secret = format!("{id}-{}", hex::encode(&random[ID_BYTES..]));
        let created = format!("{:.0}", jiff::Timestamp::now());
        let token =
            Token { id, hash: hash(&secret), remote: remote.to_owned(), read_only, created };
        token::Entity::insert(token.into_active_model()).exec_without_returning(&self.0).await?;
        Ok(secret)
    }

    pub async fn tokens(&self) -> Result<Vec<Token>> {
        let by_remote = token::Entity::find().order_by_asc(token::Column::Remote);
        Ok(by_remote.order_by_asc(token::Column::Created).all(&self.0).await?)
    }

    /// Takes a token's id, or the whole token.
    pub async fn revoke_token(&self, token: &str) -> Result<()> {
        let id = token.split_once('-').map_or(token, |(id, _)| id);
        match token::Entity::delete_by_id(id).exec(&self.0).await?.rows_affected {
            0 => Err(Error::UnknownToken(id.to_owned())),
            _ => Ok(()),
        }
    }

    pub(crate) async fn find_token(&self, secret: &str) -> Result<Option<Token>> {
        Ok(token::Entity::find().filter(token::Column::Hash.eq(hash(secret))).one(&self.0).await?)
    }

    pub(crate) async fn has_token(&self, id: &str) -> Result<bool> {
        Ok(token::Entity::find_by_id(id).one(&self.0).await?.is_some())
    }
}

fn hash(secret: &str) -> String {
    hex::encode(Sha256::digest(secret))
}
