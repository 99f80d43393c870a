import type { Batch, Outcome as WireOutcome, Patch, Snapshot } from "./bridge.generated.js";

/** What every proxy has. `$type` is the name of the Rust type, and tells proxies apart in a union. */
export interface ViewModel<Name extends string = string> {
  readonly $type: Name;
}

export type Outcome<Result> = WireOutcome<Result>;

/** It never rejects, and failures reach the handler in Rust, so it need not be awaited. */
export type Execution<Result> = Promise<Outcome<Result>> & { readonly isExecution?: true };

export interface CommandStatus {
  readonly canExecute: boolean;
  readonly isRunning: boolean;
  /** From 0 to 1, if the running command reports it. */
  readonly progress: number | null;
  /** The message of the last failure, until the next run starts. */
  readonly error: string | null;
  readonly cancel: () => void;
}

/** Call it to run it. When the call resolves, the command's changes are already visible. */
export interface Command<Arguments extends unknown[] = [], Result = unknown> extends CommandStatus {
  (...parameters: Arguments): Execution<Result>;
}

/** What a command with a `label` has besides. */
export interface Labelled<Icon extends string | null = string | null> {
  readonly label: string;
  readonly icon: Icon;
  readonly shortcut: string | null;
}

/** The error that each validated field is showing. */
export type Errors<Field extends string> = Readonly<Record<Field, string | null>>;

export interface ObservableList<Item> extends Iterable<Item> {
  readonly length: number;
  /** One per item, and the same one after a move or a change: the key for a keyed loop. */
  readonly entries: readonly Readonly<Signal<Item>>[];
  at(index: number): Item | undefined;
}

/** A list of which the view holds only a window. */
export interface VirtualList<Item> {
  readonly count: number;
  /** Undefined outside the window, and until the item has arrived. */
  at(index: number): Item | undefined;
  /** Moves the window to the items from `start` up to `end`. */
  show(start: number, end: number): void;
}

/** A reactive value of some UI framework. Everything that a proxy shows is kept in one of these. */
export interface Signal<Value> {
  value: Value;
}

export type SignalFactory = <Value>(initial: Value) => Signal<Value>;

/** The way to Rust. */
export interface Transport {
  connect(onPatch: (patch: Patch) => void): Promise<Snapshot>;
  send(batch: Batch): Promise<Patch | null>;
}
