//! Writes the table by which the views know each field type's label, icon, cell shape and editor.

use kartei_core::FieldType;
use serde_json::json;

#[test]
fn field_type_bindings_are_current() {
    let committed = concat!(env!("CARGO_MANIFEST_DIR"), "/../../ui/src/fields/types.generated.ts");
    kartei_mvvm::testing::assert_current(committed, &typescript_table());
}

fn typescript_table() -> String {
    let mut imports = String::new();
    let mut rows = String::new();
    for kind in FieldType::ALL {
        let presentation = kind.presentation();
        let icon = format!("{kind:?}Icon");
        imports += &format!("import {icon} from \"~icons/lucide/{}\";\n", presentation.icon);
        rows += &format!(
            "\t{}: {{ label: {}, icon: {icon}, cell: {}, editor: {}, isList: {}, canBeImported: {} }},\n",
            json!(kind),
            json!(presentation.label),
            json!(presentation.cell),
            json!(presentation.editor),
            kind.is_list(),
            kind.can_be_imported(),
        );
    }
    format!(
        "// Generated from the field types in kartei-core. Do not edit.\n\
         {imports}\n\
         export const fieldTypes = {{\n{rows}}} as const;\n"
    )
}
