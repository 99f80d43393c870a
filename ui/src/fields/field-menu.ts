import ArrowDown from "~icons/lucide/arrow-down";
import ArrowLeft from "~icons/lucide/arrow-left";
import ArrowRight from "~icons/lucide/arrow-right";
import ArrowUp from "~icons/lucide/arrow-up";
import ChartColumn from "~icons/lucide/chart-column";
import EyeOff from "~icons/lucide/eye-off";
import Group from "~icons/lucide/group";
import Pencil from "~icons/lucide/pencil";
import Trash from "~icons/lucide/trash";
import type { FieldId, TablePage } from "../bindings.generated";
import { runIfEnabled, type MenuSections } from "../controls/menu";

/** What can be done with a field, which stands among `order`. */
export function fieldMenu(
  { fields, arrangement }: TablePage,
  field: FieldId,
  order: { id: FieldId }[],
): MenuSections {
  const place = order.findIndex(({ id }) => id === field);
  const move = (to: { id: FieldId } | undefined) => to && runIfEnabled(fields.place, field, to.id);
  const isGrouped = arrangement.group?.field === field;
  return [
    [
      { label: "Edit the field…", icon: Pencil, run: runIfEnabled(fields.edit, field) },
      { label: "Summary…", icon: ChartColumn, run: () => fields.summarise(field) },
    ],
    [
      {
        label: "Sort ascending",
        icon: ArrowUp,
        run: () => arrangement.sortBy({ field, direction: "ascending" }),
      },
      {
        label: "Sort descending",
        icon: ArrowDown,
        run: () => arrangement.sortBy({ field, direction: "descending" }),
      },
      {
        label: isGrouped ? "Stop grouping" : "Group by this field",
        icon: Group,
        run:
          arrangement.layout === "grid" &&
          (() => arrangement.setGroup(isGrouped ? null : { field, direction: "ascending" })),
      },
    ],
    [
      { label: "Move earlier", icon: ArrowLeft, run: move(order[place - 1]) },
      { label: "Move later", icon: ArrowRight, run: move(order[place + 1]) },
      {
        label: "Hide",
        icon: EyeOff,
        run: order.length > 1 && (() => arrangement.setHidden(field, true)),
      },
    ],
    [
      {
        label: "Delete the field…",
        icon: Trash,
        run: runIfEnabled(fields.delete, field),
      },
    ],
  ];
}
