import type { Component } from "svelte";
import type { ViewModel } from "./types.js";

/**
 * A component for each view-model type in a union, by the type's name. Each component gets its
 * view-model as the prop `vm`, and the props in `Shared`.
 */
export type Views<Union extends ViewModel, Shared = object> = {
  [Name in Union["$type"]]: Component<{ vm: Extract<Union, ViewModel<Name>> } & Shared>;
};
