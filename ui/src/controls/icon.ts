import type { Component } from "svelte";
import type { SVGAttributes } from "svelte/elements";

export type IconComponent = Component<SVGAttributes<SVGSVGElement>>;
