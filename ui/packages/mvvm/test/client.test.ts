import { afterEach, expect, test, vi } from "vitest";
import { done, open, value } from "./fake-rust";

afterEach(() => vi.useRealTimers());

test("patches apply in the order of their numbers, and pushed ones are acknowledged", async () => {
  const { vm, rust } = await open();
  rust.push(2, [value("length", 2)]);
  expect(vm.length).toBe(0);
  rust.push(1, [value("length", 1)]);
  expect(vm.length).toBe(2);
  expect(await rust.next()).toMatchObject({ applied: 2, calls: [] });
});

test("a gap that stays open reconnects, keeping proxies and windows", async () => {
  const { vm, rust } = await open();
  vm.rows.show(2, 4);
  const saving = vm.save();
  const batch = await rust.next();
  vi.useFakeTimers();
  rust.text = "fresh";
  await batch.answer(2, [value("text", "after the gap")]);
  await vi.runAllTimersAsync();

  expect(vm.text).toBe("fresh");
  expect(rust.connections).toBe(2);
  expect(rust.errors).toHaveLength(1);
  expect(await saving).toEqual({ status: "refused", value: { code: "disconnected" } });
  expect(await rust.next()).toMatchObject({
    connection: 2,
    calls: [{ action: { kind: "show", with: [2, 4] } }],
  });
});

test("a batch that fails reconnects, and later calls still go out", async () => {
  const { vm, rust } = await open();
  vm.text = "lost";
  const batch = await rust.next();
  void vm.save();
  batch.reject({ code: "disconnected" });
  expect(await rust.next()).toMatchObject({ connection: 2, calls: [{ name: "save" }] });
  expect(vm.text).toBe("");
});

test("calls go out in order, one batch at a time", async () => {
  const { vm, rust } = await open();
  vm.text = "a";
  const first = await rust.next();
  void vm.save(1, "two");
  vm.save.cancel();
  await new Promise(queueMicrotask);
  expect(rust.batches).toEqual([]);

  await first.answer();
  const actions = (await rust.next()).calls.map((call) => call.action);
  expect(actions).toEqual([{ kind: "execute", with: [1, "two"] }, { kind: "cancel" }]);
});

test("an awaited command's changes are visible even if its answer overtakes a patch", async () => {
  const { vm, rust } = await open();
  const seen = vm.save().then((outcome) => [outcome.value, vm.text, vm.length]);
  await (await rust.next()).answer(2, [value("length", 5)], [done(1, "saved")]);
  rust.push(1, [value("text", "early")]);
  expect(await seen).toEqual(["saved", "early", 5]);
});

test("a refused write goes back to Rust's value, and a read-only property throws", async () => {
  const { vm, rust } = await open();
  vm.text = 7;
  const outcome = { status: "refused", value: { code: "wrongType", detail: "" } };
  await (await rust.next()).answer(1, [], [{ call: 1, outcome }]);
  expect(vm.text).toBe("");
  expect(rust.errors).toHaveLength(1);
  expect(() => (vm.length = 1)).toThrow(TypeError);
});

test("references become proxies, but only where Rust says there are some", async () => {
  const { vm, rust } = await open();
  rust.push(1, [
    { kind: "create", vm: 2, class: "Child", writable: [], labelled: [] },
    { ...value("length", [{ child: { $vm: 2 } }]), nested: true },
    value("name", { $vm: 1 }, 2),
  ]);
  expect(vm.length[0].child).toMatchObject({ $type: "Child", name: { $vm: 1 } });
});

test("a virtual list keeps only its window", async () => {
  const { vm, rust } = await open();
  const window = (start, end, items) => [
    { kind: "window", vm: 1, name: "rows", count: 9, start, end, items, nested: false },
  ];
  rust.push(
    1,
    window(0, 2, [
      [0, "a"],
      [1, "b"],
    ]),
  );
  rust.push(2, window(1, 3, [[2, "c"]]));
  expect([0, 1, 2].map((index) => vm.rows.at(index))).toEqual([undefined, "b", "c"]);
});
