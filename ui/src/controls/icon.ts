import type { Component } from "svelte";
import type { SVGAttributes } from "svelte/elements";

export type IconComponent = Component<SVGAttributes<SVGSVGElement>>;

/** The attributes of an icon that says something by itself. Others are hidden from screen readers. */
export function accessibleIcon(label: string): SVGAttributes<SVGSVGElement> {
  return { role: "img", "aria-hidden": false, "aria-label": label };
}
