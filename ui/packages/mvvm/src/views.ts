import type { Component } from "svelte";
import type { ViewModel } from "./types.js";

/** A component for each view-model of a union. Each gets its view-model as `vm`, and `Shared`. */
export type Views<Union extends ViewModel, Shared = object> = {
  [Name in Union["$type"]]: Component<{ vm: Extract<Union, ViewModel<Name>> } & Shared>;
};
