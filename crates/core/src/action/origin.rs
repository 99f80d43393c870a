//! Where a write came from.

use strum::{EnumString, IntoStaticStr};

/// The history stores a variant's name in kebab case, so a variant must not be renamed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, EnumString, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Origin {
    Window,
    Import,
    CommandLine,
    /// An undo or a redo.
    Undo,
    Sync,
    /// A live table's source.
    Source,
    /// Another program has written to the file. Only notices have this origin.
    Elsewhere,
}

impl Origin {
    /// Whether writes of this origin can be undone. Only the user's own writes can.
    pub(crate) fn can_be_undone(self) -> bool {
        matches!(self, Self::Window | Self::Import | Self::CommandLine)
    }

    pub(crate) fn code(self) -> &'static str {
        self.into()
    }

    pub(crate) fn from_code(code: &str) -> Self {
        code.parse().unwrap_or(Self::Elsewhere)
    }
}
