import type { SignalFactory } from "./types.js";

/** Makes proxies reactive in Svelte, so that `{vm.name}` and `bind:value={vm.name}` just work. */
export const svelteSignals: SignalFactory = (initial) => {
  let current = $state.raw(initial);
  return {
    get value() {
      return current;
    },
    set value(next) {
      current = next;
    },
  };
};
