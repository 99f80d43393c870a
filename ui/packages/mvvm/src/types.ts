// The types that the generated bindings and an app's views refer to.

import type { Batch, Outcome as WireOutcome, Patch, Snapshot } from "./bridge.generated.js";

/** The proxy of a view-model. `$type` is the name of the Rust type, and tells a union's types apart. */
export interface ViewModel<Name extends string = string> {
  readonly $type: Name;
}

/** How a call ended: done, cancelled, failed or refused. */
export type Outcome<Result> = WireOutcome<Result>;

/**
 * The promise that running a command returns. It need not be awaited, because it never rejects, and
 * a failure reaches the failure handler in Rust.
 *
 * `isExecution` is never set. It only lets a linter tell this type from other promises.
 */
export type Execution<Result> = Promise<Outcome<Result>> & { readonly isExecution?: true };

/** What a view can see of any command, including an internal command that only Rust can start. */
export interface CommandStatus {
  readonly canExecute: boolean;
  readonly isRunning: boolean;
  /** The progress from 0 to 1, if the running command reports any. */
  readonly progress: number | null;
  /** The message of the last failure, until the next run starts. */
  readonly error: string | null;
  readonly cancel: () => void;
}

/** A command, which a view runs by calling it. When the call resolves, its changes are visible. */
export interface Command<Arguments extends unknown[] = [], Result = unknown> extends CommandStatus {
  (...parameters: Arguments): Execution<Result>;
}

/** The further properties of a command that has a `label`. */
export interface Labelled<Icon extends string | null = string | null> {
  readonly label: string;
  readonly icon: Icon;
  readonly shortcut: string | null;
}

/** The error that each validated field is showing. */
export type Errors<Field extends string> = Readonly<Record<Field, string | null>>;

/** A list of which the view has all items, and is sent only the edits. */
export interface ObservableList<Item> extends Iterable<Item> {
  readonly length: number;
  /** An entry for each item. An item keeps its entry when it moves or changes, so use it as a key. */
  readonly entries: readonly Readonly<Signal<Item>>[];
  at(index: number): Item | undefined;
}

/** A list of which the view has only a *window*: the range of items that it has asked for. */
export interface VirtualList<Item> {
  readonly count: number;
  /** The item at `index`. It is undefined outside the window, and until it has arrived. */
  at(index: number): Item | undefined;
  /** Moves the window to the items from `start` up to `end`. */
  show(start: number, end: number): void;
}

/** A reactive value of a UI framework. Each value that a proxy shows is kept in a signal. */
export interface Signal<Value> {
  value: Value;
}

/** Creates a signal. This function is all that an adapter for a UI framework has to supply. */
export type SignalFactory = <Value>(initial: Value) => Signal<Value>;

/** Carries the messages between the client and Rust. */
export interface Transport {
  /** Starts a connection. `onPatch` is called with each patch that Rust pushes. */
  connect(onPatch: (patch: Patch) => void): Promise<Snapshot>;
  /** Sends calls, and resolves to the patch that they have caused so far, if there is one. */
  send(batch: Batch): Promise<Patch | null>;
}
