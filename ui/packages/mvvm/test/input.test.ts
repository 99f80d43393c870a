import { expect, test, vi } from "vitest";
import { dispatchKey, listenForBackButtons, shortcutsOf } from "../src";
import { open } from "./fake-rust";

test("a command's label and shortcut come from Rust, and an IME keeps its keys", async () => {
  const { vm, rust } = await open();
  for (const init of [{}, { ctrlKey: true, isComposing: true }, { ctrlKey: true }]) {
    dispatchKey(new KeyboardEvent("keydown", { key: "s", ...init }), shortcutsOf(vm));
  }
  expect(vm.save.label).toBe("Save");
  expect((await rust.next()).calls).toMatchObject([{ name: "save" }]);
});

test("the mouse's back button closes a popup before it goes back", () => {
  const navigator = { systemBack: vi.fn(), forward: vi.fn() };
  const closePopup = vi.fn(() => false).mockReturnValueOnce(true);
  const stop = listenForBackButtons(navigator, closePopup);
  for (const button of [3, 3, 4, 0]) dispatchEvent(new MouseEvent("mouseup", { button }));
  stop();
  expect(navigator.systemBack).toHaveBeenCalledTimes(1);
  expect(navigator.forward).toHaveBeenCalledTimes(1);
});
