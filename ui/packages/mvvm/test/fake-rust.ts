import { vi } from "vitest";
import { connect } from "../src";

export const value = (name, to, vm = 1) => ({ kind: "value", vm, name, value: to, nested: false });
export const done = (call, result = null) => ({ call, outcome: { status: "done", value: result } });
const idle = { canExecute: true, isRunning: false, progress: null, error: null };

/** Connects a client to a stand-in for Rust, through which the test sends and answers each message. */
export async function open(options = {}) {
  const rust = {
    text: "",
    connections: 0,
    errors: [],
    batches: [],
    push: undefined,
    /** Waits for the next batch, which stays unanswered until `answer` is called. */
    next: () => vi.waitUntil(() => rust.batches.shift(), { interval: 1 }),
  };
  const transport = {
    async connect(onPatch) {
      rust.push = (number, changes, replies = []) => onPatch({ number, changes, replies });
      const changes = [
        {
          kind: "create",
          vm: 1,
          class: "Form",
          writable: ["text"],
          labelled: [["save", { label: "Save", icon: null, shortcut: "Mod+S" }]],
        },
        value("text", rust.text),
        value("length", 0),
        { kind: "command", vm: 1, name: "save", state: idle },
        {
          kind: "window",
          vm: 1,
          name: "rows",
          count: 9,
          start: 0,
          end: 0,
          items: [],
          nested: false,
        },
      ];
      return {
        connection: ++rust.connections,
        root: 1,
        patch: { number: 0, changes, replies: [] },
      };
    },
    send: (batch) =>
      new Promise((resolve, reject) => {
        const answer = (number, changes, replies = []) => {
          resolve(number === undefined ? null : { number, changes, replies });
          return new Promise(queueMicrotask);
        };
        rust.batches.push({ ...batch, answer, reject });
      }),
  };
  const vm = await connect({ transport, onError: (error) => rust.errors.push(error), ...options });
  return { vm, rust };
}
