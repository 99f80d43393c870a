import type { Component } from "svelte";
import type { SVGAttributes } from "svelte/elements";

export type IconComponent = Component<SVGAttributes<SVGSVGElement>>;

/**
 * The attributes for an icon that has a meaning of its own, with no text beside it. Without them,
 * an icon is hidden from screen readers.
 */
export function accessibleIcon(label: string): SVGAttributes<SVGSVGElement> {
  return { role: "img", "aria-hidden": false, "aria-label": label };
}
