//! The top modules of core and of the view-models depend on each other in one direction only.
//!
//! Each crate's `lib.rs` lists its modules in a table. A module may use only those that stand before it.

use std::fs;
use std::path::{Path, PathBuf};

const LAYERED_CRATES: [&str; 2] = ["core", "viewmodels"];

/// The deprecated names may stand for anything.
const EXEMPT_MODULES: [&str; 2] = ["lib", "compat"];

#[test]
fn each_module_uses_only_the_layers_below_it() {
    for name in LAYERED_CRATES {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates").join(name).join("src");
        let layers = layers_in(&fs::read_to_string(source.join("lib.rs")).unwrap());
        let mut faults = Vec::new();
        for file in rust_files(&source) {
            let code = fs::read_to_string(&file).unwrap();
            faults.extend(faults_in(file.strip_prefix(&source).unwrap(), &code, &layers));
        }
        assert!(faults.is_empty(), "in crates/{name}/src:\n{}", faults.join("\n"));
    }
}

#[test]
fn every_way_of_reaching_upwards_is_found() {
    let layers = layers_in("//! | `low` | a |\n//! | `high` | b |");
    let count_faults = |file: &str, code: &str| faults_in(Path::new(file), code, &layers).len();

    assert_eq!(count_faults("high/a.rs", "use crate::low::A;\nuse super::B;"), 0);
    assert_eq!(count_faults("low/a.rs", "/// See [`crate::high`]."), 0);
    assert_eq!(count_faults("low/a.rs", "let b = crate::high::B;"), 1);
    assert_eq!(count_faults("low/a.rs", "use crate::{\n    low::{A, C},\n    high::B,\n};"), 1);
    assert_eq!(count_faults("low/a.rs", "use crate::ReExported;"), 1);
    assert_eq!(count_faults("low/mod.rs", "use super::high::B;"), 1);
    assert_eq!(count_faults("low/a.rs", "use super::super::high::B;"), 1);
    assert_eq!(count_faults("unlisted.rs", ""), 1);
}

/// The first column of the table in a crate's opening comment.
fn layers_in(lib: &str) -> Vec<String> {
    let rows = lib.lines().filter_map(|line| line.strip_prefix("//! | `"));
    rows.map(|row| row.split('`').next().unwrap().to_owned()).collect()
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(rust_files(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files
}

/// `file` is relative to the crate's `src`.
fn faults_in(file: &Path, code: &str, layers: &[String]) -> Vec<String> {
    let module_path = file.with_extension("");
    let mut modules: Vec<&str> = module_path.iter().map(|part| part.to_str().unwrap()).collect();
    modules.retain(|&module| module != "mod");
    let own = modules[0];
    if EXEMPT_MODULES.contains(&own) {
        return Vec::new();
    }
    let Some(own_layer) = layers.iter().position(|layer| layer == own) else {
        return vec![format!("`{own}` is missing from the table in lib.rs")];
    };

    // Within a module of unit tests, `super` is the file itself.
    let code = code.split("mod tests {").next().unwrap();
    let lines: Vec<_> = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = lines.join("\n").replace(&"super::".repeat(modules.len()), "crate::");

    let mut faults = Vec::new();
    for path in code.split("crate::").skip(1) {
        for used in first_segments(path) {
            if !layers[..=own_layer].iter().any(|layer| layer == used) {
                faults
                    .push(format!("{} uses `{used}`, which is no layer below it", file.display()));
            }
        }
    }
    faults
}

/// The name with which a path starts, or those of all paths in a group such as `{a::B, c}`.
fn first_segments(path: &str) -> Vec<&str> {
    let Some(group) = path.strip_prefix('{') else {
        return vec![first_word(path)];
    };
    let mut names = vec![first_word(group)];
    let mut depth = 0;
    for (index, character) in group.char_indices() {
        match character {
            '{' => depth += 1,
            '}' if depth == 0 => break,
            '}' => depth -= 1,
            ',' if depth == 0 => names.push(first_word(&group[index + 1..])),
            _ => {}
        }
    }
    // A group may end with a comma.
    names.retain(|name| !name.is_empty());
    names
}

fn first_word(text: &str) -> &str {
    let is_outside_word = |character: char| !character.is_alphanumeric() && character != '_';
    text.trim_start().split(is_outside_word).next().unwrap()
}
