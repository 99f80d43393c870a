//! What has been entered but not saved is kept in the database as drafts. If the app ends without
//! asking, as at a logout or in a crash, they are offered when the database is next opened.

mod offer;
mod store;

pub(crate) use offer::DraftOffer;
pub(crate) use store::DraftStore;
