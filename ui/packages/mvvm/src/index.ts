// The client of the toolkit, which works with any UI framework and any transport.
//
// `client.ts` talks to Rust, and passes each patch to `replica.ts`. The replica has a proxy for each
// view-model, whose properties and commands are in `members/`. `types.ts` has the public types.
// The package's other two entry points are `svelte.ts` and `tauri.ts`.

export { connect, type ConnectOptions } from "./client.js";
export type { Batch, Patch, Refusal, Snapshot } from "./bridge.generated.js";
export type {
  Command,
  CommandStatus,
  Errors,
  Execution,
  Labelled,
  ObservableList,
  Outcome,
  Signal,
  SignalFactory,
  Transport,
  ViewModel,
  VirtualList,
} from "./types.js";
export { listenForBackButtons } from "./back-buttons.js";
export { chordLabel, dispatchKey, type Keymap, shortcutsOf } from "./keys.js";
