// Applies the patches that tests/suite/replay.rs has recorded, and compares the state after each.
import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { argv } from "node:process";
import { connect } from "../dist/index.js";

const state = ({ number, numbers, children, total }) => ({
  number,
  numbers: [...numbers],
  children: [...children].map(state),
  total,
});

let agreeing = 0;
for (const { snapshot, steps } of JSON.parse(readFileSync(argv[2], "utf8"))) {
  let push;
  const transport = {
    async connect(onPatch) {
      push = onPatch;
      return snapshot;
    },
    send: async () => null,
  };
  const vm = await connect({ transport });
  for (const step of steps) {
    push(step.patch);
    deepStrictEqual(state(vm), step.state);
    agreeing++;
  }
}
console.log(`${agreeing} states agree`);
