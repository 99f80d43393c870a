/** How each type of field is presented. The type check fails until a new type is listed here. */
import AtSign from "~icons/lucide/at-sign";
import Calendar from "~icons/lucide/calendar";
import CalendarClock from "~icons/lucide/calendar-clock";
import CircleChevronDown from "~icons/lucide/circle-chevron-down";
import DecimalsArrowRight from "~icons/lucide/decimals-arrow-right";
import Globe from "~icons/lucide/globe";
import Hash from "~icons/lucide/hash";
import Image from "~icons/lucide/image";
import LinkHorizontal from "~icons/lucide/link-horizontal";
import ListChecks from "~icons/lucide/list-checks";
import type { IconComponent } from "../controls/icon";
import SquareCheck from "~icons/lucide/square-check";
import TextAlignStart from "~icons/lucide/text-align-start";
import Type from "~icons/lucide/type";
import type { FieldEntry, FieldId, FieldType } from "../bindings.generated";
import type { Option } from "../controls/menu";

interface FieldTypeAppearance {
  label: string;
  icon: IconComponent;
  /** The hint in a form's empty text box. */
  placeholder?: string;
}

export const fieldTypes: Record<FieldType, FieldTypeAppearance> = {
  text: { label: "Text", icon: Type },
  "long-text": { label: "Long text", icon: TextAlignStart },
  integer: { label: "Whole number", icon: Hash },
  decimal: { label: "Decimal number", icon: DecimalsArrowRight },
  boolean: { label: "Checkbox", icon: SquareCheck },
  date: { label: "Date", icon: Calendar },
  "date-time": { label: "Date and time", icon: CalendarClock },
  choice: { label: "Choice", icon: CircleChevronDown },
  "multiple-choice": { label: "Multiple choice", icon: ListChecks },
  email: { label: "Email", icon: AtSign },
  url: { label: "Web address", icon: Globe },
  image: { label: "Image", icon: Image },
  link: { label: "Link to a record", icon: LinkHorizontal, placeholder: "Search for a record" },
};

/** All field types, as the items of a `Select`. */
export const fieldTypeOptions: Option<FieldType>[] = Object.entries(fieldTypes).map(
  ([kind, { label, icon }]) => ({ value: kind as FieldType, label, icon }),
);

export function isDate(kind: FieldType): boolean {
  return kind === "date" || kind === "date-time";
}

export function isNumber(kind: FieldType): boolean {
  return kind === "integer" || kind === "decimal";
}

export function hasChoices(kind: FieldType): boolean {
  return kind === "choice" || kind === "multiple-choice";
}

/** A table's fields, as the items of a `Select`. */
export function fieldOptions(fields: FieldEntry[]): Option<FieldId>[] {
  return fields.map(({ id, name, kind }) => ({
    value: id,
    label: name,
    icon: fieldTypes[kind].icon,
  }));
}
