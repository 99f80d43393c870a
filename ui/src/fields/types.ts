/**
 * Helpers for field types. Rust defines the types. A view checks a type's `cell` and `editor`
 * properties rather than its name.
 */
import type { FieldEntry, FieldId, FieldType } from "../bindings.generated";
import type { Option } from "../controls/menu";
import { fieldTypes } from "./types.generated";

export { fieldTypes };

/** All field types, as the items of a `Select`. */
export const fieldTypeOptions: Option<FieldType>[] = Object.entries(fieldTypes).map(
  ([kind, { label, icon }]) => ({ value: kind as FieldType, label, icon }),
);

/** Whether the type's values are picked from a calendar. */
export function isDate(kind: FieldType): boolean {
  const { editor } = fieldTypes[kind];
  return editor === "date" || editor === "date-time";
}

/** Whether the type's values are drawn as numbers, which are right-aligned. */
export function isNumber(kind: FieldType): boolean {
  return fieldTypes[kind].cell === "number";
}

/** A table's fields, as the items of a `Select`. */
export function fieldOptions(fields: FieldEntry[]): Option<FieldId>[] {
  return fields.map(({ id, name, kind }) => ({
    value: id,
    label: name,
    icon: fieldTypes[kind].icon,
  }));
}
