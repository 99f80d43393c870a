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
export { listenForBackButtons } from "./back.js";
export { chordLabel, dispatchKey, type Keymap, shortcutsOf } from "./keys.js";
