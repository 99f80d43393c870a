//! Why a sync fails, other than by a fault of the network.

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum SyncError {
    #[error("{}", kartei_protocol::REMOTE_NAME_RULE)]
    BadRemoteName,
    #[error(
        "The server does not accept this token for “{0}”. It is wrong, revoked, or for another remote."
    )]
    Unauthorised(String),
    #[error("The server has refused. {0}")]
    Refused(String),
    #[error("{host} does not answer like a Kartei server ({cause}). Check the address.")]
    NotAServer { host: String, cause: String },
    #[error("The server has a change that this Kartei cannot read ({0}). Update Kartei.")]
    Unreadable(String),
    #[error("The server keeps asking to start over. Try again later.")]
    NoHeadway,
    #[error("Another program has changed where this database syncs.")]
    Relinked,
    #[error(
        "“{0}” holds another database already. Join that, or share this one under a new remote."
    )]
    Occupied(String),
}
