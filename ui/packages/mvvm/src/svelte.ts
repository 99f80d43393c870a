export { svelteSignals } from "./adapter.svelte.js";
export { default as View } from "./View.svelte";
export type { Views } from "./views.js";
