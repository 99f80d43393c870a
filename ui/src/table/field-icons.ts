import {
  Calendar,
  CalendarClock,
  DecimalsArrowRight,
  Hash,
  type LucideIcon,
  SquareCheck,
  Type,
} from "@lucide/svelte";
import type { FieldType } from "../bindings.generated";

export const fieldIcons: Record<FieldType, LucideIcon> = {
  text: Type,
  integer: Hash,
  decimal: DecimalsArrowRight,
  boolean: SquareCheck,
  date: Calendar,
  "date-time": CalendarClock,
};
