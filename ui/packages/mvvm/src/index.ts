export { connect, type ConnectOptions } from "./client";
export type { Batch, Patch, Refusal, Snapshot } from "./bridge.generated";
export type {
  Command,
  CommandStatus,
  Execution,
  Outcome,
  Signal,
  SignalFactory,
  Transport,
  ViewModel,
  VirtualList,
} from "./types";
