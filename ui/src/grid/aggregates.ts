import type { Aggregate } from "../bindings.generated";

/** What each kind of total is called: `label` in menus, and `short` in front of its figure. */
export const aggregateNames: Record<Aggregate, { label: string; short: string }> = {
  count: { label: "Count of values", short: "Count" },
  sum: { label: "Sum", short: "Sum" },
  average: { label: "Average", short: "Avg" },
  minimum: { label: "Minimum", short: "Min" },
  maximum: { label: "Maximum", short: "Max" },
};
