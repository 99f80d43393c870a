//! The old names of what has been renamed or replaced, for programs that use them.

#[deprecated = "use `IMPORT_FILE_EXTENSIONS`, which has all formats"]
pub const IMPORT_EXTENSIONS: [&str; 11] =
    ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "json", "jsonl", "ndjson", "xml"];
