// The page of tests/probe. Tests and the benchmark reach it through `window.probe`.
import { connect } from "@kartei/mvvm";
import { tauriTransport } from "@kartei/mvvm/tauri";
import { invoke } from "@tauri-apps/api/core";

requestAnimationFrame(() => requestAnimationFrame(() => performance.mark("painted")));

const seen = { patches: 0, answer: null, refusals: [] };
const vm = await connect({
  transport: {
    ...tauriTransport,
    send: async (batch) => (seen.answer = await tauriTransport.send(batch)),
  },
  onPatch: () => seen.patches++,
  onError: (error) => seen.refusals.push(error.cause?.code ?? String(error)),
});
if (vm.$type === "Twin") vm.shelf.count += 7;

/** Milliseconds per call: medians over rounds, which take turns so that noise hits all alike. */
async function time(...calls) {
  const rounds = calls.map(() => []);
  for (let round = 0; round < 21; round++) {
    for (const [index, call] of calls.entries()) {
      const start = performance.now();
      for (let repeat = 0; repeat < 100; repeat++) await call();
      rounds[index].push((performance.now() - start) / 100);
    }
  }
  return rounds.map((times) => times.sort((a, b) => a - b)[10]);
}

async function roundTrips(length) {
  await vm.shelf.fill(length);
  const commands = [vm.shelf.bumpCount, vm.shelf.bumpItem];
  const [bare, ...times] = await time(() => invoke("bare"), ...commands);
  const cells = [length, `${bare.toFixed(2)} ms`];
  for (const [index, command] of commands.entries()) {
    await command();
    cells.push(`${(times[index] / bare).toFixed(2)}x, ${JSON.stringify(seen.answer).length} bytes`);
  }
  return `| ${cells.join(" | ")} |`;
}

async function flood() {
  const [patches, count, start] = [seen.patches, vm.shelf.count, performance.now()];
  await vm.shelf.flood();
  const elapsed = performance.now() - start;
  return `${vm.shelf.count - count} updates in ${Math.round(elapsed)} ms (${Math.round(elapsed * 0.06)} frames at 60 Hz) came as ${seen.patches - patches} patches.`;
}

window.probe = { vm, seen, invoke, roundTrips, flood };
