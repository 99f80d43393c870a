use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{FieldId, Query};

/// How a table is being looked at.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    pub query: Query,
    /// Column widths in pixels.
    pub widths: BTreeMap<FieldId, u32>,
}
