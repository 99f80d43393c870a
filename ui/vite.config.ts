import { svelte } from "@sveltejs/vite-plugin-svelte";
import icons from "unplugin-icons/vite";
import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [
    svelte({ configFile: false }),
    // As static markup. Icons that are built at run time took a tenth of the launch.
    icons({
      compiler: "svelte",
      iconCustomizer(_set, _name, attributes) {
        Object.assign(attributes, { "aria-hidden": "true", "data-icon": "" });
      },
    }),
  ],
  // Tests mount components, which only the browser build of Svelte can.
  resolve: process.env.VITEST ? { conditions: ["browser"] } : {},
  test: { environment: "jsdom" },
});
