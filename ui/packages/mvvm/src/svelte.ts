// The entry point `@kartei/mvvm/svelte`: the adapter for Svelte, and the `View` component.

export { svelteSignals } from "./adapter.svelte.js";
export { default as View } from "./View.svelte";
export type { Views } from "./views.js";
