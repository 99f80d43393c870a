import { svelte } from "@sveltejs/vite-plugin-svelte";
import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [svelte({ configFile: false })],
  // The content security policy allows no `data:` URLs.
  build: { assetsInlineLimit: 0 },
  resolve: { conditions: ["browser"] },
  test: { environment: "jsdom" },
});
