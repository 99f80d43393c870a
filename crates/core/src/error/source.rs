//! Why a live table cannot be refreshed or changed.

use super::{ImportError, list_of_known};

#[derive(Debug, thiserror::Error)]
pub enum SourceError {
    #[error("“{0}” follows no source.")]
    NotLive(String),
    #[error(
        "The source of this table was set up elsewhere, and {0} is not contacted until you allow it."
    )]
    NeedsConsent(String),
    #[error("{0} needs a token or key.")]
    NeedsSecret(String),
    #[error("{0} wants a token or key, or does not accept this one.")]
    Unauthorised(String),
    #[error("“{0}” cannot be the name of an HTTP header.")]
    BadHeader(String),
    #[error("The source's reply cannot be read: {0}")]
    Unreadable(ImportError),
    #[error("The source's reply has no list at “{0}”.")]
    NoList(String),
    #[error("The source has sent a single value and no list, so nothing has been changed.")]
    NotAList,
    #[error("The source has sent a web page and no list, so nothing has been changed.")]
    WebPage,
    #[error("The source reports an error, so nothing has been changed: {0}")]
    Reported(String),
    #[error("The source has sent no records, so nothing has been changed.")]
    NoRecords,
    #[error(
        "The source has sent records without “{key}”, so nothing has been changed. {}",
        list_of_known("columns", known)
    )]
    NoKey { key: String, known: Vec<String> },
    #[error("The source's pages or redirects go round in a circle.")]
    Loop,
    #[error("The source has more than {0}, which is the limit.")]
    TooMuch(String),
    #[error("The source leads on to an address that Kartei does not follow: it is {0}.")]
    BadLink(&'static str),
    #[error("The source is a stream of events, not a list.")]
    IsStream,
    #[error("The source is not a stream of events.")]
    IsNoStream,
    #[error("The source has ended its stream.")]
    Ended,
    #[error("The table's source has been changed meanwhile.")]
    Changed,
    #[error(
        "“{0}” is filled by the table's source, and cannot be edited. Add a field of your own."
    )]
    ReadOnlyField(String),
    #[error("The records of “{0}” come from its source, so none can be added.")]
    ReadOnlyTable(String),
}
