import ArrowDown from "~icons/lucide/arrow-down";
import ArrowLeft from "~icons/lucide/arrow-left";
import ArrowRight from "~icons/lucide/arrow-right";
import ArrowUp from "~icons/lucide/arrow-up";
import ChartColumn from "~icons/lucide/chart-column";
import EyeOff from "~icons/lucide/eye-off";
import Group from "~icons/lucide/group";
import Pencil from "~icons/lucide/pencil";
import Trash from "~icons/lucide/trash";
import type { Direction, FieldId, TablePage } from "../bindings.generated";
import { type MenuEntry, type MenuSections, runIfEnabled } from "../controls/menu";

/**
 * The menu of a field, for its column's header and for the Fields panel. `listedFields` are the
 * fields that the caller shows, in order. "Move earlier" and "Move later" move the field past its
 * neighbour in this list.
 */
export function fieldMenu(
  page: TablePage,
  field: FieldId,
  listedFields: { id: FieldId }[],
): MenuSections {
  const { fields, arrangement, canGroup } = page;
  const index = listedFields.findIndex(({ id }) => id === field);
  const isGrouped = arrangement.group?.field === field;
  const canHide = listedFields.length > 1;

  function sort(direction: Direction): void {
    arrangement.sortBy({ field, direction });
  }

  function toggleGrouping(): void {
    arrangement.setGroup(isGrouped ? null : { field, direction: "ascending" });
  }

  function hide(): void {
    arrangement.setHidden(field, true);
  }

  function moveTo(newIndex: number): MenuEntry["run"] {
    const neighbour = listedFields[newIndex];
    if (!neighbour) return undefined;
    return runIfEnabled(fields.place, field, neighbour.id);
  }

  return [
    [
      { label: "Edit the field…", icon: Pencil, run: runIfEnabled(fields.edit, field) },
      { label: "Summary…", icon: ChartColumn, run: () => fields.summarise(field) },
    ],
    [
      { label: "Sort ascending", icon: ArrowUp, run: () => sort("ascending") },
      { label: "Sort descending", icon: ArrowDown, run: () => sort("descending") },
      {
        label: isGrouped ? "Stop grouping" : "Group by this field",
        icon: Group,
        run: canGroup ? toggleGrouping : undefined,
      },
    ],
    [
      { label: "Move earlier", icon: ArrowLeft, run: moveTo(index - 1) },
      { label: "Move later", icon: ArrowRight, run: moveTo(index + 1) },
      { label: "Hide", icon: EyeOff, run: canHide ? hide : undefined },
    ],
    [{ label: "Delete the field…", icon: Trash, run: runIfEnabled(fields.delete, field) }],
  ];
}
