// A member is one property or command of a view-model's proxy. Each kind of member has a class in
// this folder, which keeps the member's state in signals and receives its changes from Rust.

import type { Action, Outcome, Presentation } from "../bridge.generated.js";
import type { SignalFactory } from "../types.js";

export type OnOutcome = (outcome: Outcome<unknown>) => void;

export interface Member {
  /** How the member is defined on its proxy. */
  descriptor(): PropertyDescriptor;
}

/** What a member is created with. */
export interface MemberContext {
  createSignal: SignalFactory;
  /** Whether the member is a two-way property. */
  isWritable: boolean;
  /** The label, icon and shortcut, if the member is a command that has a label. */
  presentation: Presentation | undefined;
  /** Sends a call to this member in Rust. */
  send: (action: Action, onOutcome?: OnOutcome) => void;
}
