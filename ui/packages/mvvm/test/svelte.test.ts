import { flushSync, mount, tick } from "svelte";
import { expect, test, vi } from "vitest";
import { svelteSignals } from "../src/adapter.svelte";
import { done, open, value } from "./fake-rust";
import Form from "./Form.svelte";

test("late echoes never write to an input, so neither caret nor IME is disturbed", async () => {
  const { vm, rust } = await open({ signals: svelteSignals });
  const target = document.createElement("div");
  mount(Form, { target, props: { vm } });
  flushSync();
  const input = target.querySelector("input");
  const setValue = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.bind(
    input,
  );
  const writes = vi.spyOn(input, "value", "set");
  const type = async (text) => {
    setValue(text);
    input.dispatchEvent(new Event("input"));
    await tick();
  };

  await type("a");
  const first = await rust.next();
  await type("ab");
  await type("abc");
  await first.answer(1, [value("text", "a"), value("length", 1)], [done(1)]);
  await tick();
  expect([input.value, target.textContent.trim()]).toEqual(["abc", "1"]);

  await (await rust.next()).answer(2, [value("text", "abc")], [done(2), done(3)]);
  await tick();
  expect(writes).not.toHaveBeenCalled();

  rust.push(3, [value("text", "from Rust")]);
  await tick();
  expect(input.value).toBe("from Rust");
});
